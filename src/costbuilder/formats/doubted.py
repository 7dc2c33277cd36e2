"""A bunsetsu of a teacher's labels, which may have a second possible head."""

from dataclasses import dataclass

from costbuilder.sentence import Bunsetsu


@dataclass(slots=True)
class Doubted(Bunsetsu):
    """A bunsetsu whose head could also be `rival`, which has `share` of the two's probability."""

    rival: int = -1
    share: float = 0.0
