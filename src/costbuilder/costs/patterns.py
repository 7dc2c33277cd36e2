"""The patterns of many bunsetsu at once."""

import numpy as np

from costbuilder.costs.pattern_rewrites import steps_of
from costbuilder.costs.pieces import Pieces
from costbuilder.lattice.rows import Rows, offsets_of
from costbuilder.lexicon.arrays import CONTENT
from costbuilder.text.strings import Strings, pack_strings


def patterns_of(
    pieces: Pieces, roles: np.ndarray, rows: Rows, hits: np.ndarray | None = None
) -> Strings:
    """Spell out the pattern of each row. `roles` has the role of every entry of the lexicon.

    `hits` has a count for each rule, which grows by the times that the rule shaped a pattern.
    """
    # Put the bare piece before each row's own, as if it were a content word.
    starts = rows.first_word[:-1]
    piece_of = joined(pieces.pairs, np.insert(pieces.of_entry[rows.words], starts, pieces.bare))
    restarts = np.flatnonzero(np.insert(roles[rows.words] == CONTENT, starts, True))
    ends = rows.first_word[1:] + np.arange(1, len(starts) + 1)
    last_restart = restarts[np.searchsorted(restarts, ends) - 1]
    used, first_used = _ranges(last_restart, ends)
    if hits is not None:
        uses = np.bincount(piece_of[used])
        for piece in np.flatnonzero(uses).tolist():
            for rule in pieces.fired[piece]:
                hits[rule] += uses[piece]

    data, offsets = pack_strings(pieces.strings)
    letters, first_letter = _ranges(offsets[piece_of[used]], offsets[piece_of[used] + 1])
    patterns = Strings(data[letters], first_letter[first_used])
    return _rewritten(pieces, patterns, hits) if pieces.rewrites and len(starts) else patterns


def joined(pairs: np.ndarray, pieces: np.ndarray) -> np.ndarray:
    """Replace each piece of a bunsetsu that ends a lemma of two words. See `Pieces`."""
    if not len(pairs):
        return pieces
    known = (pairs["stem"].astype(np.int64) << 32) | pairs["last"]
    after = np.flatnonzero(pieces[:-1] >= pairs["stem"][0]) + 1
    keys = (pieces[after - 1].astype(np.int64) << 32) | pieces[after]
    rows = np.minimum(np.searchsorted(known, keys), len(known) - 1)
    result = pieces.copy()
    result[after] = np.where(known[rows] == keys, pairs["joined"][rows], pieces[after])
    return result


def _rewritten(pieces: Pieces, patterns: Strings, hits: np.ndarray | None) -> Strings:
    import pyarrow as pa

    count = len(patterns.offsets) - 1
    buffers = map(pa.py_buffer, (patterns.offsets, patterns.data))
    encoded = pa.StringArray.from_buffers(count, *buffers).dictionary_encode()
    numbers = np.frombuffer(encoded.indices.buffers()[1], np.int32, count)
    names = encoded.dictionary.to_pylist()
    for number, uses in enumerate(np.bincount(numbers).tolist()):
        for rule, result in steps_of(pieces.rewrites, names[number]):
            names[number] = result
            if hits is not None:
                hits[rule] += uses
    data, offsets = pack_strings(names)
    letters, first_letter = _ranges(offsets[numbers], offsets[numbers + 1])
    return Strings(data[letters], first_letter)


def _ranges(starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The indices of each range, joined, and where each range begins among them."""
    offsets = offsets_of(ends - starts)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], ends - starts), offsets
