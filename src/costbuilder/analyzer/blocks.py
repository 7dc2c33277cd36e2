"""Lines of text as batches of sentences, each knowing where it came from."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from costbuilder.errors import InputError
from costbuilder.lattice.arrays import Batch
from costbuilder.sentence import Sentence
from costbuilder.text.sentences import code_points, split_sentences

# Each stage has tables of its own, so it should run long enough to repay loading them into the CPU.
BATCH_CHARACTERS = 1 << 17
# A lattice takes about 400 bytes a character.
MAX_SENTENCE_CHARACTERS = 5_000_000


class Block(NamedTuple):
    """A batch of sentences, with its text and each sentence's file, line and offset."""

    text: str
    batch: Batch
    lines: np.ndarray
    offsets: np.ndarray
    files: tuple[str | None, ...]  # None is text that came from no named file
    file_of: np.ndarray  # by sentence: an index of `files`, as int32

    def sentences(self) -> list[Sentence]:
        """Make a `Sentence` for each, with no bunsetsu yet."""
        columns = (self.batch.starts, self.batch.ends, self.lines, self.offsets, self.file_of)
        return [
            Sentence(self.text[start:end], line, offset, [], self.files[file])
            for start, end, line, offset, file in zip(*(c.tolist() for c in columns), strict=True)
        ]


def blocks_of(
    text: str, whole_lines: bool, first_line: int = 1, file: str | None = None
) -> Iterator[Block]:
    """Cut text into sentences, and group them into blocks of about BATCH_CHARACTERS.

    Lines of `text` end in a line feed, but perhaps the last.
    """
    codes = code_points(text)
    spans = split_sentences(codes, whole_lines)
    first, lines = 0, spans.line + first_line
    if (too_long := np.flatnonzero(spans.end - spans.start > MAX_SENTENCE_CHARACTERS)).size:
        cause = f"a sentence is longer than {MAX_SENTENCE_CHARACTERS:,} characters"
        raise InputError(cause, file or "input", int(lines[too_long[0]]))
    while first < len(lines):
        stop = int(np.searchsorted(spans.start, spans.start[first] + BATCH_CHARACTERS))
        batch = Batch(codes, spans.start[first:stop], spans.end[first:stop])
        file_of = np.zeros(stop - first, np.int32)
        yield Block(text, batch, lines[first:stop], spans.offset[first:stop], (file,), file_of)
        first = stop
