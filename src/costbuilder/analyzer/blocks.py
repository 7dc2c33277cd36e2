"""Lines of text as batches of sentences, each knowing where it came from."""

from collections.abc import Iterable, Iterator
from itertools import chain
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

_SMALL_CHARACTERS = BATCH_CHARACTERS // 4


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
    lines = spans.line + first_line
    if (too_long := np.flatnonzero(spans.end - spans.start > MAX_SENTENCE_CHARACTERS)).size:
        cause = f"a sentence is longer than {MAX_SENTENCE_CHARACTERS:,} characters"
        raise InputError(cause, file or "input", int(lines[too_long[0]]))
    batch, file_of = Batch(codes, spans.start, spans.end), np.zeros(len(lines), np.int32)
    yield from batches_of(Block(text, batch, lines, spans.offset, (file,), file_of, whole_lines))


def batches_of(block: Block) -> Iterator[Block]:
    """Cut a block of any size into blocks of about BATCH_CHARACTERS, none of them empty."""
    first, (codes, starts, ends) = 0, block.batch
    while first < len(starts):
        some = slice(first, int(np.searchsorted(starts, starts[first] + BATCH_CHARACTERS)))
        yield block._replace(
            batch=Batch(codes, starts[some], ends[some]),
            lines=block.lines[some],
            offsets=block.offsets[some],
            file_of=block.file_of[some],
        )
        first = some.stop


def merged(blocks: Iterable[Block | None]) -> Iterator[Block]:
    """Join small blocks into one. At None, or before an error, what has gathered is passed on."""
    waiting: list[Block] = []
    size = 0
    try:
        for block in chain(blocks, [None]):
            small = block is not None and len(block.text) < _SMALL_CHARACTERS
            if waiting and (not small or size >= BATCH_CHARACTERS):
                yield _joined(waiting)
                waiting, size = [], 0
            if block is not None and small:
                waiting.append(block)
                size += len(block.text)
            elif block is not None:
                yield block
    except (InputError, OSError):
        if waiting:
            yield _joined(waiting)
        raise


def _joined(blocks: list[Block]) -> Block:
    if len(blocks) == 1:
        return blocks[0]
    counts = [len(block.lines) for block in blocks]
    origins = np.repeat(np.cumsum([0, *(len(block.text) for block in blocks[:-1])]), counts)
    codes, starts, ends = map(np.concatenate, zip(*(block.batch for block in blocks), strict=True))
    numbers: dict[str | None, int] = {}
    file_of = [
        np.array([numbers.setdefault(file, len(numbers)) for file in block.files], np.int32)[
            block.file_of
        ]
        for block in blocks
    ]
    return Block(
        "".join(block.text for block in blocks),
        Batch(codes, starts + origins, ends + origins),
        np.concatenate([block.lines for block in blocks]),
        np.concatenate([block.offsets for block in blocks]),
        tuple(numbers),
        np.concatenate(file_of),
        blocks[0].whole_lines,
    )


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
