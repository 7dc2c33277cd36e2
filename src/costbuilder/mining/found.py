"""How often the parse finds each pattern, agreed on or not, and with which words."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from costbuilder.mining.columns import to_arrow, to_numpy

MAX_TOP_WORDS = 5

_MIN_WAITING_ROWS = 1 << 20


class Found(NamedTuple):
    """A pattern's count in the annotated corpus, and its commonest words with theirs."""

    frequency: int
    words: list[tuple[str, int]]


class FoundCounter:
    """Counts pairs of a pattern and a word. Memory grows with the distinct pairs only."""

    def __init__(self) -> None:
        self._parts: list[tuple[Any, Any, np.ndarray]] = []  # the first has been summed
        self._waiting = 0

    def add(self, patterns: Any, words: Any) -> None:
        """Count some bunsetsu, given as two Arrow arrays."""
        self._parts.append((patterns, words, np.ones(len(words), np.int64)))
        self._waiting += len(words)
        if self._waiting > max(_MIN_WAITING_ROWS, len(self._parts[0][2])):
            names, of_pair, words, counts = self._summed()
            self._parts, self._waiting = [(names.take(to_arrow(of_pair)), words, counts)], 0

    def by_pattern(self) -> dict[str, Found]:
        """Each pattern's totals. Of words with equal counts, the first in code order leads."""
        import pyarrow.compute as pc

        names, of_pair, words, counts = self._summed()
        totals = np.bincount(of_pair, counts).astype(np.int64).tolist()
        found = [Found(total, []) for total in totals]
        encoded = words.dictionary_encode()
        ranks = np.argsort(to_numpy(pc.sort_indices(encoded.dictionary)))
        order = np.lexsort((ranks[to_numpy(encoded.indices)], -counts, of_pair))
        owners = of_pair[order]
        top = order[np.arange(len(order)) - np.searchsorted(owners, owners) < MAX_TOP_WORDS]
        rows = of_pair[top].tolist(), words.take(to_arrow(top)).to_pylist(), counts[top].tolist()
        for pattern, word, count in zip(*rows, strict=True):
            if word:  # a bunsetsu of white space has none
                found[pattern].words.append((word, count))
        return dict(zip(names.to_pylist(), found, strict=True))

    def _summed(self) -> tuple[Any, np.ndarray, Any, np.ndarray]:
        """The distinct patterns; and of each distinct pair, its pattern, word and count."""
        *texts, weights = zip(*self._parts, strict=True)
        patterns, words = (pa.concat_arrays(list(one)).dictionary_encode("encode") for one in texts)
        keys = (to_numpy(patterns.indices).astype(np.int64) << 32) | to_numpy(words.indices)
        pairs = to_arrow(keys).dictionary_encode()
        keys = to_numpy(pairs.dictionary)
        counts = np.bincount(to_numpy(pairs.indices), np.concatenate(weights)).astype(np.int64)
        own_words = words.dictionary.take(to_arrow(keys & 0xFFFFFFFF))
        return patterns.dictionary, keys >> 32, own_words, counts
