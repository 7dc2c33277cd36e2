"""What a reader is given, and what it gives back."""

import datetime
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple


class Source(NamedTuple):
    """A decoded file, and the settings that bear on reading it.

    `head` is enough of its start to tell the layout by. `blocks` are all its lines, each ended by
    LF; the first block is `head`. A reader takes from `blocks` only if the file is of its kind.
    """

    name: str
    suffix: str
    head: str
    blocks: Iterator[str]
    text_column: Sequence[str]
    wrapped_lines: str
    date_column: str | None = None


class Header(NamedTuple):
    """What a file says of one document: the line or row where it starts, its date, other fields."""

    line: int = 1
    date: datetime.date | None = None
    fields: Mapping[str, str] = {}


class Passage(NamedTuple):
    """Whole lines of one document's running text, each ended by LF.

    The text from `starts[n]` on is from the file's line or row `lines[n]`. The first start is 0.
    A document's first passage has its header.
    """

    text: str
    starts: Sequence[int]
    lines: Sequence[int]
    header: Header | None = None
    offset: int = 0  # of the text in its first line


class Content(NamedTuple):
    """A file's running text.

    `layout` is the name that the user is shown. It is empty for a table with no Japanese text.
    """

    layout: str
    passages: Iterable[Passage]


def passage_of(texts: Sequence[str], lines: Sequence[int]) -> Passage:
    """Join texts that have no line feed, each of which is from one of `lines`."""
    starts = [0, *accumulate(len(text) + 1 for text in texts)][:-1]
    return Passage("\n".join([*texts, ""]), starts, lines)


def line_by_line(blocks: Iterable[str], first: int = 1) -> Iterator[Passage]:
    """Give each block as a passage whose lines are the file's, from the line `first` on."""
    for block in blocks:
        texts = block.split("\n")[:-1]
        yield passage_of(texts, range(first, first + len(texts)))
        first += len(texts)


def one_document(passages: Iterable[Passage], header: Header | None = None) -> Iterator[Passage]:
    """Make the passages one document, which starts in the first that is not blank."""
    started = False
    for passage in passages:
        starts = not started and bool(passage.text.strip())
        started |= starts
        yield passage._replace(header=header or Header()) if starts else passage
