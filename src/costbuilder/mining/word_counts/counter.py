"""Counting the words and pairs of a shard, batch by batch."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from costbuilder.analyzer.count_index import CountIndex
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.atomic import atomic_path
from costbuilder.costs.word_counts import COUNT
from costbuilder.dependency.parser.parser import Parse
from costbuilder.dependency.parser.vocabulary import hashes_of, relation_of_tag
from costbuilder.mining.word_counts.files import Names, write_names, write_rows
from costbuilder.mining.word_counts.kernels import (
    SITUATIONS,
    VACANT,
    WORD,
    Parsed,
    Sums,
    count_batch,
    hash_unknown,
    most_rows,
)
from costbuilder.mining.word_counts.spelling import Speller, Text
from costbuilder.text.strings import pack_strings, unpack_strings

_ROWS = 1 << 21  # 75 MB


@contextmanager
def counting(engine: Engine, rates: CountIndex, path: Path) -> Iterator["WordCounter"]:
    """Give a counter whose counts go to a shard's file.

    `rates` has the chance of each kind of arc. With NO_COUNTS, those chances are what is counted.
    """
    with atomic_path(path) as draft, draft.open("wb") as file:
        counter = WordCounter(engine, rates, file)
        yield counter
        counter.flush()


class WordCounter:
    """Counts in a table of bounded size, which is written out whenever it fills."""

    def __init__(self, engine: Engine, rates: CountIndex, file: BinaryIO) -> None:
        self._engine, self._rates, self._file = engine, rates, file
        self._speller, self._sums = Speller(engine.details), _empty_sums(0)
        tags = unpack_strings(engine.details.tags)
        fixed = {*SITUATIONS, *map(relation_of_tag, tags), *(tag.partition(",")[0] for tag in tags)}
        write_names(file, Names(hashes_of(sorted(fixed)), pack_strings(sorted(fixed))))

    def add(self, result: Result, parse: Parse) -> None:
        """Count a parsed batch."""
        lexicon, (codes, starts, _) = self._engine.lexicon, result.batch
        text = Text(codes, lexicon.characters["folded"][codes].astype(codes.dtype), starts)
        entries = result.analysis.tokens["entry"]
        words = np.empty(len(entries), WORD)
        words["lemma"] = self._engine.details.features["lemma"][entries]
        words["role"] = lexicon.entries["role"][entries]
        hash_unknown(result.analysis, text.folded, starts, words)
        parsed = Parsed(result.analysis, words, parse.bunsetsu, parse.heads)
        self._make_room(most_rows(parsed))
        count_batch(parsed, self._rates.pairs, self._sums)
        write_names(self._file, self._speller.new_names(parsed, text))

    def flush(self) -> None:
        """Write out what is in the table, and empty it."""
        rows, (used,) = self._sums
        if used:
            places = np.flatnonzero(rows["table"] != VACANT)
            write_rows(self._file, rows.view((np.void, COUNT.itemsize))[places].view(COUNT))
        self._sums = _empty_sums(0)

    def _make_room(self, more: int) -> None:
        rows, (used,) = self._sums
        if used + more >= len(rows):  # far fewer are ever added, so the table stays quick
            small = not used and more < _ROWS // 16  # a small corpus needs no large table
            del rows
            self.flush()
            self._sums = _empty_sums(max(1 << (2 * more).bit_length(), 0 if small else _ROWS))


def _empty_sums(size: int) -> Sums:
    rows = np.zeros(size, COUNT)
    rows["table"] = VACANT
    return Sums(rows, np.zeros(1, np.int64))
