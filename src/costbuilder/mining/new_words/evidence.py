"""Adding up the uses of stems, within a shard and over all shards."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from costbuilder.mining.new_words.stems import EVIDENCE

MAX_ROWS = 2_000_000  # in memory at once


def summed(parts: Iterable[np.ndarray]) -> np.ndarray:
    """Give one row of EVIDENCE for each stem and ending, in order of stem."""
    rows = np.concatenate([np.zeros(0, EVIDENCE), *parts])
    if not len(rows):
        return rows
    # Endings are few, so that they change only a stem's lowest bits.
    keys = rows["stem"] >> np.uint64(10) << np.uint64(10) | rows["ending"]
    order = np.argsort(keys)
    keys = keys[order]
    firsts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    total = rows.take(np.minimum.reduceat(order, firsts))
    total["count"] = np.add.reduceat(rows["count"][order], firsts)
    for name in ("contexts", "before"):
        total[name] = np.bitwise_or.reduceat(rows[name][order], firsts)
    return total


def write_evidence(rows: np.ndarray, path: Path) -> None:
    """Write a shard's summed rows."""
    with path.open("wb") as file:
        np.save(file, rows, allow_pickle=False)


def summed_shards(paths: Sequence[Path], firsts: Sequence[int]) -> Iterator[np.ndarray]:
    """Add up the shards' files, a range of stems at a time, so that memory stays bounded.

    `firsts` has the number in the corpus of each shard's first sentence.
    """
    ranges = 1 + sum(path.stat().st_size for path in paths) // (MAX_ROWS * EVIDENCE.itemsize)
    bounds = np.array([(n << 54) // ranges << 10 for n in range(1, ranges)], np.uint64)
    cuts = [[0, *np.searchsorted(np.load(path)["stem"], bounds), None] for path in paths]
    for number in range(ranges):
        parts = []
        for path, first, cut in zip(paths, firsts, cuts, strict=True):
            parts.append(np.array(np.load(path, mmap_mode="r")[cut[number] : cut[number + 1]]))
            parts[-1]["sentence"] += first
        yield summed(parts)
