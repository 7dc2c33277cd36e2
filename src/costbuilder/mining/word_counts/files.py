"""A shard's counts on disk, and their sum over all shards in bounded memory.

A file is a run of NumPy arrays: pieces of rows, each sorted into the same partitions by key, and
the texts of their hashes. So the sum can be made one partition at a time.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from costbuilder.costs.word_counts import (
    COUNT,
    HUNDREDTHS,
    NEIGHBOURS,
    RATES,
    WORDS,
    WordCounts,
    row_keys,
    summed,
)
from costbuilder.text.strings import Strings

# A row is kept if it was seen or expected this often. Rarer ones tell a model nothing.
MIN_SEEN, MIN_EXPECTED = 2, 1.5
# And only so many of the most frequent, so that memory and the table's size have a bound.
MAX_KEPT = 3_000_000

_PARTITION_BITS = 10
_ROWS_AT_ONCE = 200_000
_ROWS, _NAMES = b"R", b"N"


class Names(NamedTuple):
    """Hashes, and their texts."""

    hashes: np.ndarray
    texts: Strings


class _Piece(NamedTuple):
    path: Path
    start: int  # in bytes
    firsts: np.ndarray  # the first row of each partition, and one more to close the last


def write_rows(file: BinaryIO, rows: np.ndarray) -> None:
    """Add a piece of rows to a shard's file."""
    partitions = (row_keys(rows) >> np.uint64(64 - _PARTITION_BITS)).astype(np.uint16)
    file.write(_ROWS)
    np.save(file, np.append(0, np.bincount(partitions, minlength=1 << _PARTITION_BITS).cumsum()))
    file.write(rows.view((np.void, COUNT.itemsize))[np.argsort(partitions, kind="stable")].data)


def write_names(file: BinaryIO, names: Names) -> None:
    """Add the texts of some hashes to a shard's file."""
    file.write(_NAMES)
    for array in (names.hashes, *names.texts):
        np.save(file, array)


def sum_counts(paths: Sequence[Path], *, pruned: bool = True) -> WordCounts:
    """Add up the shards' files. The result does not depend on how the text was divided."""
    pieces = [item for path in paths for item in _read(path) if isinstance(item, _Piece)]
    total = sum(int(piece.firsts[-1]) for piece in pieces)
    step = max((_ROWS_AT_ONCE << _PARTITION_BITS) // max(total, 1), 1)
    kept, size = [np.zeros(0, COUNT)], 0
    for first in range(0, 1 << _PARTITION_BITS, step):
        stop = min(first + step, 1 << _PARTITION_BITS)
        rows = summed([kept[0][:0], *(_rows_of(piece, first, stop) for piece in pieces)])
        kept.append(prune(rows) if pruned else rows)
        if pruned and (size := size + len(kept[-1])) > 3 * MAX_KEPT // 2:
            kept, size = [prune(_joined(kept))], MAX_KEPT
    rows = prune(_joined(kept)) if pruned else _joined(kept)
    return WordCounts(rows, _names_of(paths, rows))


def prune(rows: np.ndarray) -> np.ndarray:
    """Leave out the rows that are too rare, keeping the others' order."""
    table, (first, second, third, *_) = rows["table"], rows["numbers"].T.astype(np.int64)
    sizes = np.maximum(first * HUNDREDTHS, second * MIN_SEEN / MIN_EXPECTED)
    sizes = np.where(table == NEIGHBOURS, (first + second + third) * HUNDREDTHS, sizes)
    sizes = np.where(table == WORDS, first * HUNDREDTHS, np.where(table == RATES, np.inf, sizes))
    places = np.flatnonzero(sizes >= MIN_SEEN * HUNDREDTHS)
    if len(places) > MAX_KEPT:
        places = np.sort(places[np.argsort(-sizes[places], kind="stable")[:MAX_KEPT]])
    return rows.view((np.void, COUNT.itemsize))[places].view(COUNT)


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([part.view(np.uint32) for part in parts]).view(COUNT)


def _read(path: Path) -> Iterator[_Piece | Names]:
    with path.open("rb") as file:
        while kind := file.read(1):
            if kind == _NAMES:
                yield Names(np.load(file), Strings(np.load(file), np.load(file)))
            else:
                firsts = np.load(file)
                yield _Piece(path, file.tell(), firsts)
                file.seek(int(firsts[-1]) * COUNT.itemsize, 1)


def _rows_of(piece: _Piece, first: int, stop: int) -> np.ndarray:
    start, end = piece.firsts[[first, stop]].tolist()
    return np.fromfile(piece.path, COUNT, end - start, offset=piece.start + start * COUNT.itemsize)


def _names_of(paths: Sequence[Path], rows: np.ndarray) -> dict[int, str]:
    """Of two texts with one hash, the first in the corpus is taken."""
    wanted, names = np.unique(rows["texts"]), {0: ""}
    missing = wanted != 0
    for hashes, (data, offsets) in (
        one for path in paths for one in _read(path) if isinstance(one, Names)
    ):
        places = np.minimum(np.searchsorted(wanted, hashes), len(wanted) - 1)
        new = (
            np.flatnonzero((wanted[places] == hashes) & missing[places])
            if len(wanted)
            else places[:0]
        )
        missing[places[new]], text = False, data.tobytes()
        found = zip(
            hashes[new].tolist(), offsets[new].tolist(), offsets[new + 1].tolist(), strict=True
        )
        for value, start, end in found:
            names.setdefault(value, text[start:end].decode("utf-8", "replace"))
    return names
