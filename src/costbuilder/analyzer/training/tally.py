"""Counts of feature hashes, in bounded memory."""

import numpy as np

_MAX_KEYS = 8_000_000
_MAX_WAITING = 4_000_000


class Tally:
    """Counts hashes other than 0. When there are too many, the rarest are forgotten."""

    def __init__(self) -> None:
        # The first of each list is what has been summed so far.
        self._keys, self._counts = [np.empty(0, np.uint32)], [np.empty(0, np.uint32)]

    def add(self, hashes: np.ndarray) -> None:
        """Count each of the hashes."""
        keys, counts = np.unique(hashes[hashes != 0], return_counts=True)
        self._keys.append(keys)
        self._counts.append(counts.astype(np.uint32))
        if sum(map(len, self._keys[1:])) > _MAX_WAITING:
            self._sum(_MAX_KEYS, 1)

    def commonest(self, most: int, min_count: int) -> np.ndarray:
        """At most so many hashes, each seen at least `min_count` times, in ascending order."""
        self._sum(most, min_count)
        return self._keys[0]

    def _sum(self, most: int, min_count: int) -> None:
        keys, places = np.unique(np.concatenate(self._keys), return_inverse=True)
        counts = np.bincount(places, np.concatenate(self._counts)).astype(np.uint32)
        if len(counts) > most:
            min_count = max(min_count, np.partition(counts, -most - 1)[-most - 1] + 1)
        self._keys, self._counts = [keys[counts >= min_count]], [counts[counts >= min_count]]
