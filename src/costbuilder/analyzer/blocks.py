"""Lines of text as batches of sentences, each knowing where it came from."""

from collections.abc import Iterable, Iterator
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
    whole_lines: bool = False  # each line is a sentence, even if it is blank
    # `numbered` sets these two, which tell the block's place among the others.
    first_sentence: int = 0
    documents: np.ndarray | None = None

    def document_numbers(self) -> np.ndarray:
        """Give each sentence's document, counted from 0."""
        return np.zeros(len(self.lines), np.int64) if self.documents is None else self.documents

    def own_text(self) -> tuple[str, np.ndarray, np.ndarray]:
        """Give the part of `text` that the sentences lie in, with their starts and ends in it."""
        starts, ends = self.batch.starts.astype(np.int64), self.batch.ends.astype(np.int64)
        return self.text[starts[0] : ends[-1]], starts - starts[0], ends - starts[0]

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
        places = lines[first:stop], spans.offset[first:stop]
        yield Block(text, batch, *places, (file,), file_of, whole_lines)
        first = stop


def numbered(blocks: Iterable[Block]) -> Iterator[Block]:
    """Number the sentences and documents of a run.

    A document starts with another file, or where line and offset fail to advance, as when a file
    is named twice. So document, line and offset together name one sentence.
    """
    count, document, file, line, offset = 0, -1, None, 0, 0
    for block in blocks:
        lines, offsets = np.diff(block.lines, prepend=line), np.diff(block.offsets, prepend=offset)
        starts = (lines < 0) | ((lines == 0) & (offsets <= 0))
        starts[1:] |= block.file_of[1:] != block.file_of[:-1]
        starts[0] |= not count or block.files[block.file_of[0]] != file
        documents = document + np.cumsum(starts, dtype=np.int64)
        yield block._replace(first_sentence=count, documents=documents)
        count, document, file = count + len(lines), documents[-1], block.files[block.file_of[-1]]
        line, offset = block.lines[-1], block.offsets[-1]
