"""What a reader is given, and what it gives back."""

from collections.abc import Iterable, Iterator, Sequence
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


class Content(NamedTuple):
    """A file's running text, in blocks of whole lines, each with how many documents start in it.

    `layout` is the name that the user is shown. It is empty for a table with no Japanese text.
    """

    layout: str
    texts: Iterable[tuple[str, int]]


def one_document(blocks: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Count the blocks as one document, which starts in the first that is not blank."""
    started = False
    for text in blocks:
        starts = not started and bool(text.strip())
        started |= starts
        yield text, int(starts)
