"""The plain results of analysis. Offsets count code points of the sentence's text."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class Morpheme:
    """One JUMAN word with JUMAN's tags; `*` marks a tag that does not apply."""

    start: int
    end: int
    surface: str
    lemma: str
    reading: str
    pos: str
    subpos: str = "*"
    inflection_type: str = "*"
    inflection_form: str = "*"
    unknown: bool = False


@dataclass(slots=True)
class Bunsetsu:
    """A content word with its function words. `head` is an index, -1 for the root."""

    start: int
    end: int
    pattern: str = ""
    cost: int = 0
    head: int | None = None
    morphemes: list[Morpheme] = field(default_factory=list)


@dataclass(slots=True)
class Sentence:
    """`line` counts from 1, and `offset` is where the sentence starts in that line."""

    text: str
    line: int = 1
    offset: int = 0
    bunsetsu: list[Bunsetsu] = field(default_factory=list)
    file: str | None = None
