"""A hash index from keys to rows, for kernels."""

from typing import NamedTuple

import numpy as np

from costbuilder.kernels import inline

MISSING = -1
_ODD, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)


class Index(NamedTuple):
    """A read-only map from 64-bit keys to lists of rows."""

    buckets: np.ndarray  # where the keys of each range of values start
    keys: np.ndarray  # each once, in order
    firsts: np.ndarray  # where each key's rows start, and one more to close the last
    rows: np.ndarray


def index_of(keys: np.ndarray, rows: np.ndarray) -> Index:
    """Index each row under its key. `keys` must be spread evenly, as those of `join` are."""
    order = np.argsort(keys, kind="stable")
    distinct, firsts = np.unique(keys[order], return_index=True)
    size = len(distinct) + 1
    buckets = np.searchsorted(
        ((distinct >> _HALF) * np.uint64(size)) >> _HALF, np.arange(size + 1, dtype=np.uint64)
    )
    firsts = np.append(firsts, len(keys))
    return Index(
        buckets.astype(np.int32), distinct, firsts.astype(np.int32), rows[order].astype(np.int32)
    )


@inline
def join(key: int | np.uint64, value: int | np.uint64) -> np.uint64:
    """Hash a value into a key. Stored fingerprints depend on this formula."""
    state = ((np.uint64(key) * _ODD) ^ np.uint64(value)) * _ODD
    return (state ^ (state >> _HALF)) * _ODD


@inline
def place_of(index: Index, key: np.uint64) -> int:
    """The key's position in `index.keys`, or MISSING."""
    bucket = np.int64(((key >> _HALF) * np.uint64(len(index.buckets) - 1)) >> _HALF)
    for place in range(index.buckets[bucket], index.buckets[bucket + 1]):
        if index.keys[place] == key:
            return place
    return MISSING


@inline
def rows_of(index: Index, key: np.uint64) -> tuple[int, int]:
    """Where the key's rows start and stop in `index.rows`."""
    place = place_of(index, key)
    if place == MISSING:
        return 0, 0
    return index.firsts[place], index.firsts[place + 1]
