"""The bunsetsu on which the three longest matches agree: the same span and the same entries."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.mining.row_files import METHODS, Rows, rows_of, segments_of, select

if TYPE_CHECKING:
    from costbuilder.lattice.analysis import Analysis


class Comparison(NamedTuple):
    """`counts` has the bunsetsu of each method, and those that each pair and `all` share."""

    agreed: np.ndarray  # for each row of the forward match
    segments: list[np.ndarray]  # for each row of each match
    disputed: np.ndarray  # for each segment: whether the matches split it differently
    counts: dict[str, int]


def agreed_mask(forward: "Analysis", backward: "Analysis", corrected: "Analysis") -> np.ndarray:
    """One flag for each bunsetsu of `forward`."""
    rows = rows_of(forward)
    return _found_in(rows, rows_of(backward)) & _found_in(rows, rows_of(corrected))


def compare(results: Sequence[Rows]) -> Comparison:
    forward, backward, corrected = results
    with_backward, with_corrected = _found_in(forward, backward), _found_in(forward, corrected)
    agreed = with_backward & with_corrected

    segments = segments_of(results)
    settled = np.zeros(len(segments[0]), np.bool_)
    settled[segments[0][agreed]] = True
    cut = np.zeros(len(segments[0]), np.bool_)
    for numbers in segments:
        cut[numbers[1:][numbers[1:] == numbers[:-1]]] = True

    without_forward = _found_in(select(backward, ~settled[segments[1]]), corrected)
    counts = {method: len(rows.start) for method, rows in zip(METHODS, results, strict=True)}
    counts["forward backward"] = int(with_backward.sum())
    counts["forward corrected"] = int(with_corrected.sum())
    counts["backward corrected"] = int(agreed.sum() + without_forward.sum())
    counts["all"] = int(agreed.sum())
    counts["words differ"] = int((~agreed & ~cut[segments[0]]).sum())
    return Comparison(agreed, segments, cut, counts)


def _found_in(rows: Rows, other: Rows) -> np.ndarray:
    if not len(rows.start) or not len(other.start):
        return np.zeros(len(rows.start), np.bool_)
    places, other_places = _places(rows), _places(other)
    twin = np.minimum(np.searchsorted(other_places, places), len(other_places) - 1)
    lengths = np.diff(rows.first_word)
    same = (other_places[twin] == places) & (other.end[twin] == rows.end)
    same &= np.diff(other.first_word)[twin] == lengths

    owner = np.repeat(np.arange(len(same)), lengths)
    compared = np.flatnonzero(same[owner])
    shift = other.first_word[twin] - rows.first_word[:-1]
    differs = rows.words[compared] != other.words[compared + shift[owner[compared]]]
    same[owner[compared[differs]]] = False
    return same


def _places(rows: Rows) -> np.ndarray:
    return rows.sentence.astype(np.int64) << 32 | rows.start
