"""The bunsetsu on which the three longest matches agree: the same span and the same entries."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from costbuilder.mining.rows import METHODS, Rows, read_rows, rows_of, rows_writer, select

if TYPE_CHECKING:
    from costbuilder.lattice.analysis import Analysis


def agreed_mask(forward: "Analysis", backward: "Analysis", corrected: "Analysis") -> np.ndarray:
    """One flag for each bunsetsu of `forward`."""
    return _agreed(rows_of(forward), rows_of(backward), rows_of(corrected))


def agree_shard(matches_path: Path, out_path: Path) -> None:
    groups = read_rows(matches_path)
    with rows_writer(out_path) as write:
        # A batch's results are consecutive row groups, one for each method.
        for results in zip(*[groups] * len(METHODS), strict=True):
            write(select(results[0], _agreed(*results)), "agreed")


def _agreed(first: Rows, *others: Rows) -> np.ndarray:
    return np.logical_and.reduce([_found_in(first, other) for other in others])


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
