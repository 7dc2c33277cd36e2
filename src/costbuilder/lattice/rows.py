"""Bunsetsu as columns, for comparing the longest matches. Importing this loads no compiler."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from costbuilder.lattice.analysis import Analysis

MATCHES = ("forward", "backward", "corrected")


class Rows(NamedTuple):
    """One row a bunsetsu, in the text's order. `words` are entries of the lexicon."""

    sentence: np.ndarray
    start: np.ndarray
    end: np.ndarray
    first_word: np.ndarray  # of each row, and one more to close the last
    words: np.ndarray


def rows_of(analysis: "Analysis", first_sentence: int = 0) -> Rows:
    """Turn an analysis into rows, numbering its sentences from `first_sentence`."""
    counts = np.diff(analysis.first_bunsetsu)
    sentences = np.arange(first_sentence, first_sentence + len(counts), dtype=np.int32)
    return Rows(
        np.repeat(sentences, counts),
        analysis.bunsetsu["start"].copy(),
        analysis.bunsetsu["end"].copy(),
        analysis.first_token.copy(),
        analysis.tokens["entry"].copy(),
    )


def select(rows: Rows, mask: np.ndarray) -> Rows:
    """Keep the rows that `mask` flags."""
    lengths = np.diff(rows.first_word)
    words = rows.words[np.repeat(mask, lengths)]
    return Rows(
        rows.sentence[mask], rows.start[mask], rows.end[mask], offsets_of(lengths[mask]), words
    )


def concatenate(parts: Sequence[Rows]) -> Rows:
    """Join sets of rows, in order."""
    columns = Rows(*map(np.concatenate, zip(*parts, strict=True)))
    lengths = np.concatenate([np.diff(part.first_word) for part in parts])
    return columns._replace(first_word=offsets_of(lengths))


def offsets_of(lengths: np.ndarray) -> np.ndarray:
    """Where each item starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)


def positions_of(rows: Rows) -> np.ndarray:
    """Where each row starts in the rows' joined text. Rows that cover the same text share these."""
    return offsets_of(rows.end - rows.start)


def segments_of(results: Sequence[Rows]) -> list[np.ndarray]:
    """Cut the text at the boundaries that all results have, and give each row its segment."""
    positions = [positions_of(rows) for rows in results]
    votes = np.zeros(positions[0][-1] + 1, np.int8)
    for starts in positions:
        votes[starts] += 1
    return [np.cumsum(votes[starts[:-1]] == len(results)) - 1 for starts in positions]


def agreed_mask(forward: "Analysis", backward: "Analysis", corrected: "Analysis") -> np.ndarray:
    """Flag each bunsetsu of `forward` that all three matches have."""
    rows = rows_of(forward)
    return found_in(rows, rows_of(backward)) & found_in(rows, rows_of(corrected))


def found_in(rows: Rows, other: Rows) -> np.ndarray:
    """Flag each row that `other` has too, with the same span and the same entries."""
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
    return (rows.sentence.astype(np.int64) << 32) | rows.start
