"""The patterns of many bunsetsu at once."""

import numpy as np

from costbuilder.costs.pieces import Pieces
from costbuilder.lattice.rows import Rows, offsets_of
from costbuilder.lexicon.arrays import CONTENT, Strings, pack_strings


def patterns_of(pieces: Pieces, roles: np.ndarray, rows: Rows) -> Strings:
    """Spell out the pattern of each row. `roles` has the role of every entry of the lexicon."""
    # Put the bare piece before each row's own, as if it were a content word.
    starts = rows.first_word[:-1]
    piece_of = np.insert(pieces.of_entry[rows.words], starts, pieces.bare)
    restarts = np.flatnonzero(np.insert(roles[rows.words] == CONTENT, starts, True))
    ends = rows.first_word[1:] + np.arange(1, len(starts) + 1)
    last_restart = restarts[np.searchsorted(restarts, ends) - 1]
    used, first_used = _ranges(last_restart, ends)

    data, offsets = pack_strings(pieces.strings)
    letters, first_letter = _ranges(offsets[piece_of[used]], offsets[piece_of[used] + 1])
    return Strings(data[letters], first_letter[first_used])


def _ranges(starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The indices of each range, joined, and where each range begins among them."""
    offsets = offsets_of(ends - starts)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], ends - starts), offsets
