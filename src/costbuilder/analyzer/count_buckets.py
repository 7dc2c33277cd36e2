"""From word counts to the small numbers that features are made of.

Stored models depend on these buckets. They are of ratios, and of sizes on a coarse scale, so that
weights learned with one corpus's counts hold for another's.
"""

import numpy as np

from costbuilder.analyzer.count_index import SIZE_BITS
from costbuilder.costs.word_counts import (
    HUNDREDTHS,
    NEIGHBOURS,
    PAIRS,
    RATES,
    WORDS,
)

# A row's buckets are packed in one number, in which 0 means that nothing is known.
_SHARES = (0.004, 0.015, 0.05, 0.12, 0.25, 0.45, 0.7)
_FREQUENCIES = (4, 10, 30, 100, 400, 2000, 10000)
_RATIOS = (-2.0, -1.2, -0.7, -0.3, 0.0, 0.3, 0.6, 1.0, 1.5)
_CHANCE_RATIOS = (-2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.5)
_SIZES = (1, 3, 10)
_MIN_FREQUENCY = 3


def bucketed(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Give each row's packed buckets, and its two figures for `--explain`: seen and expected."""
    values, figures = np.zeros(len(rows), np.uint32), np.zeros((len(rows), 2), np.float32)
    table, words = rows["table"], rows[rows["table"] == WORDS]
    total = max(float(words["numbers"][:, 0].sum()), 1)
    order = np.argsort(words["texts"][:, 0])
    hashes, frequencies = words["texts"][order, 0], words["numbers"][order, 0]

    def frequency_of(wanted: np.ndarray) -> np.ndarray:
        places = np.searchsorted(hashes, wanted)
        return np.where(
            np.append(hashes, 0)[places] == wanted, np.append(frequencies, 1)[places], 1.0
        )

    values[table == WORDS] = _word_buckets(words["numbers"].T.astype(np.float64))

    some = rows[table == NEIGHBOURS]
    joined, split, with_particle = some["numbers"].T[:3].astype(np.float64)
    chance = frequency_of(some["texts"][:, 0]) * frequency_of(some["texts"][:, 1]) / total
    values[table == NEIGHBOURS] = _packed(
        _against(joined + split, chance, _CHANCE_RATIOS),
        _against(with_particle, joined + split, _CHANCE_RATIOS),
        _against(joined, split, _CHANCE_RATIOS),
    )
    figures[table == NEIGHBOURS] = np.stack([joined + split, chance], axis=1)

    arcs = (table >= PAIRS) & (table < RATES)
    observed, expected = rows["numbers"][arcs, 0], rows["numbers"][arcs, 1] / HUNDREDTHS
    values[arcs] = _against(observed, expected, _RATIOS)
    figures[arcs] = np.stack([observed, expected], axis=1)

    arcs, pairs = rows["numbers"][table == RATES].T[:2]
    values[table == RATES] = np.rint(HUNDREDTHS * (arcs + 0.2) / (pairs + 1.0))
    return values, figures


def _word_buckets(numbers: np.ndarray) -> np.ndarray:
    """A bucket of the word's frequency, and one of the share of each of its uses."""
    frequency, bare, before_comma, to_next, to_previous = numbers
    packed = 1 + np.digitize(frequency, _FREQUENCIES)
    for place, uses in enumerate((bare + before_comma, before_comma, to_next, to_previous), 1):
        share = 1 + np.digitize((uses + 0.1) / (frequency + 1), _SHARES)
        packed |= (share * (frequency >= _MIN_FREQUENCY)) << (4 * place)
    return packed


def _against(seen: np.ndarray, expected: np.ndarray, bounds: tuple[float, ...]) -> np.ndarray:
    """A bucket of the logarithm of the ratio, with one of the size of `seen` in its low bits."""
    ratio = 1 + np.digitize(np.log((seen + 0.5) / (expected + 0.5)), bounds)
    return (ratio << SIZE_BITS) | np.digitize(seen, _SIZES)


def _packed(*buckets: np.ndarray) -> np.ndarray:
    return np.bitwise_or.reduce([bucket << (8 * place) for place, bucket in enumerate(buckets)])
