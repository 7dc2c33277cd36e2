"""news.trees: the project's own trees, model-written and model-labelled.

A line is a sentence that both conventions cut alike, with | between its bunsetsu. A bunsetsu
depends on the next, unless it ends in $, for the last, or in >N, for the Nth after it.
"""

import re
from pathlib import Path

from costbuilder.sentence import Bunsetsu, Sentence

_MARKED = re.compile(r"(.+?)(?:(\$)|>(\d+))?")


def written_trees() -> list[Sentence]:
    """All the trees."""
    lines = Path(__file__).with_name("news.trees").read_text("utf-8").splitlines()
    return [tree_of(line) for line in lines if line and not line.startswith("#")]


def tree_of(line: str) -> Sentence:
    """Read one line."""
    text, bunsetsu, parts = "", [], line.split("|")
    for index, part in enumerate(parts):
        own, to_last, distance = _MARKED.fullmatch(part).groups()
        head = len(parts) - 1 if to_last else index + int(distance or 1)
        bunsetsu.append(Bunsetsu(len(text), len(text + own), head=head))
        text += own
    bunsetsu[-1].head = -1
    return Sentence(text, bunsetsu=bunsetsu)
