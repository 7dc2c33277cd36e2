"""Adding up the uses of stems, within a shard and over all shards."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from costbuilder.analyzer.engine import Engine
from costbuilder.atomic import atomic_path
from costbuilder.lattice.analysis import Analysis
from costbuilder.lattice.arrays import Batch
from costbuilder.mining.new_words.stems import ENDING_BITS, EVIDENCE, entry_kinds, find_uses

MAX_ROWS = 1_000_000  # in memory at once


def summed(parts: Iterable[np.ndarray]) -> np.ndarray:
    """Give one row of EVIDENCE for each stem and ending, in order of stem."""
    rows = np.concatenate([np.zeros(0, EVIDENCE), *parts])
    if not len(rows):
        return rows
    keys = rows["stem"] << np.uint64(ENDING_BITS) | rows["ending"]
    order = np.argsort(keys)
    keys = keys[order]
    firsts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    total = rows.take(np.minimum.reduceat(order, firsts))
    total["count"] = np.add.reduceat(rows["count"][order], firsts)
    for name in ("contexts", "before"):
        total[name] = np.bitwise_or.reduceat(rows[name][order], firsts)
    return total


class Collector:
    """Gathers the evidence in a shard's analyses, given in order."""

    def __init__(self, engine: Engine) -> None:
        self._lexicon, self._kinds = engine.lexicon, entry_kinds(engine.details)
        self._parts: list[np.ndarray] = []
        self._sentences = self._unsummed = 0

    def add(self, batch: Batch, analysis: Analysis) -> None:
        """Note the possible stems of a batch."""
        uses = find_uses(self._lexicon, self._kinds, batch, analysis).copy()
        uses["sentence"] += self._sentences
        self._parts.append(uses)
        self._sentences += len(batch.starts)
        self._unsummed += len(uses)
        if self._unsummed > MAX_ROWS:
            self._parts, self._unsummed = [self.rows()], 0

    def rows(self) -> np.ndarray:
        """The evidence so far, summed."""
        return summed(self._parts)

    def write(self, path: Path) -> None:
        """Write the evidence as a shard's file."""
        with atomic_path(path) as draft, draft.open("wb") as file:
            np.save(file, self.rows(), allow_pickle=False)


def summed_shards(paths: Sequence[Path], firsts: Sequence[int]) -> Iterator[np.ndarray]:
    """Add up the shards' files, a range of stems at a time, so that memory stays bounded.

    `firsts` has the number in the corpus of each shard's first sentence.
    """
    ranges = 1 + sum(path.stat().st_size for path in paths) // (MAX_ROWS * EVIDENCE.itemsize)
    bounds = np.array([(n << 64 - ENDING_BITS) // ranges for n in range(1, ranges)], np.uint64)
    cuts = [[0, *np.searchsorted(np.load(path)["stem"], bounds), None] for path in paths]
    for number in range(ranges):
        parts = []
        for path, first, cut in zip(paths, firsts, cuts, strict=True):
            parts.append(np.array(np.load(path, mmap_mode="r")[cut[number] : cut[number + 1]]))
            parts[-1]["sentence"] += first
        yield summed(parts)
