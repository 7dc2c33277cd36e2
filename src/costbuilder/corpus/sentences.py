"""Cutting a corpus's running text into sentences, each knowing where it came from."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from costbuilder.corpus.documents import Block
from costbuilder.text.sentences import code_points, split_sentences

# A sentence's lattice is in memory whole, so a longer one is cut.
MAX_SENTENCE_CHARACTERS = 100_000

_SPLIT_AT_ONCE = 1 << 20


class Sentences(NamedTuple):
    """Spans of a text, none of them blank, each with its block's index, its line and its offset."""

    text: str
    codes: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    blocks: np.ndarray
    lines: np.ndarray
    offsets: np.ndarray


def sentences_of(blocks: Sequence[Block]) -> Iterator[Sentences]:
    """Split blocks together, so that small documents cost one call of the splitter."""
    for origin, text in _short_enough("".join(block.text for block in blocks)):
        codes = code_points(text)
        starts, ends = _split(text, codes)
        yield Sentences(text, codes, starts, ends, *_places_of(blocks, origin + starts))


def _places_of(blocks: Sequence[Block], starts: np.ndarray) -> tuple[np.ndarray, ...]:
    """The block, the line and the offset in it of some places in the blocks' joined text."""
    origins = [0, *accumulate(len(block.text) for block in blocks)]
    counts = [len(block.starts) for block in blocks]
    owners = np.repeat(np.arange(len(blocks)), counts)
    marks = np.array([start for block in blocks for start in block.starts], np.int64)
    carried = np.array([block.offset for block in blocks])[owners] * (marks == 0)
    marks += np.array(origins)[owners]
    lines = np.array([line for block in blocks for line in block.lines], np.int64)
    found = np.searchsorted(marks, starts, "right") - 1
    return owners[found], lines[found], starts - marks[found] + carried[found]


def _short_enough(text: str) -> Iterator[tuple[int, str]]:
    """Cut a line of megabytes at full stops, since splitting takes many times its size."""
    start = 0
    while len(text) - start > _SPLIT_AT_ONCE:
        stop = start + _SPLIT_AT_ONCE
        cut = text.rfind("\n", start, stop) + 1 or text.rfind("。", start, stop) + 1 or stop
        yield start, text[start:cut]
        start = cut
    yield start, text[start:]


def _split(text: str, codes: np.ndarray) -> np.ndarray:
    """The starts and the ends of the sentences that are not blank."""
    spans = split_sentences(codes)
    pairs = list(zip(spans.start.tolist(), spans.end.tolist(), strict=True))
    most = MAX_SENTENCE_CHARACTERS
    if (spans.end - spans.start).max(initial=0) > most:
        pairs = [
            (at, min(at + most, end)) for start, end in pairs for at in range(start, end, most)
        ]
    pairs = [(start, end) for start, end in pairs if not text[start:end].isspace()]
    return np.array(pairs, np.int64).reshape(-1, 2).T.copy()
