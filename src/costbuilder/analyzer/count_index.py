"""Word counts as hash tables of buckets, which kernels look words and pairs up in."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.model_file import CLASSES, NOT_A_MODEL
from costbuilder.cache import Arrays, cached_arrays
from costbuilder.costs.word_counts import (
    WORDS,
    has_sqlite_counts,
    keys_of,
    read_parquet_counts,
    read_sqlite_counts,
    row_keys,
    summed,
)
from costbuilder.digests import SHIPPED, code_digest, digest
from costbuilder.errors import InputError
from costbuilder.kernels import inline, kernel

# The low bits of a bucket of a ratio say how often the pair was seen.
SIZE_BITS = 2
CLUSTERINGS = 4

SLOT = np.dtype([("check", "u4"), ("value", "u4")])

_MULTIPLIER, _HALF, _ONE = np.uint64(0x9E3779B97F4A7C15), np.uint64(32), np.uint64(1)
_VACANT = 0


class CountIndex(NamedTuple):
    """Tables with linear probing. Words have one of their own, which stays in the CPU's cache."""

    words: np.ndarray
    pairs: np.ndarray
    figures: np.ndarray  # for each slot of `pairs`: times seen, and times expected
    classes: np.ndarray  # by word; these come from the model


NO_COUNTS = CountIndex(
    np.zeros(1, SLOT), np.zeros(1, SLOT), np.zeros((1, 2), np.float32), np.zeros(1, SLOT)
)


def shipped_counts(units: str) -> Path:
    """The file of the counts that come with the package."""
    return SHIPPED / f"{units}.counts.parquet"


def load_counts(units: str, db: str | PathLike[str] | None = None) -> CountIndex:
    """The shipped counts, with those of a user's costs.sqlite added."""
    files = [shipped_counts(units)]
    if db is not None and has_sqlite_counts(db):
        files.append(Path(db))
    key = digest(code_digest(__name__, whole=True), *(file.read_bytes() for file in files))
    return CountIndex(**cached_arrays(f"counts-{key}", lambda: _compile(*files), keep=8))


def _compile(shipped: Path, *own: Path) -> Arrays:
    rows = read_parquet_counts(shipped).rows
    return index_of(summed([rows, *map(read_sqlite_counts, own)]) if own else rows)._asdict()


def index_of(rows: np.ndarray) -> CountIndex:
    """Index rows of counts, of which no two count the same thing."""
    from costbuilder.analyzer.count_buckets import bucketed

    # The frequent go first, so that they need no probing.
    rows = rows[np.argsort(-rows["numbers"][:, 0].astype(np.int64), kind="stable")]
    keys, is_word = row_keys(rows), rows["table"] == WORDS
    values, figures = bucketed(rows)
    words, _ = _table_of(keys[is_word], values[is_word])
    pairs, places = _table_of(keys[~is_word], values[~is_word])
    index = CountIndex(words, pairs, np.zeros((len(pairs), 2), np.float32), NO_COUNTS.classes)
    index.figures[places] = figures[~is_word]
    return index


def counts_for(
    arrays: Mapping[str, np.ndarray], mined: Callable[[], CountIndex], path: Any = None
) -> CountIndex:
    """The counts as a model sees them: with its word classes, or none if it is from before them.

    Its arrays have each word's hash, and the word's class in each of CLUSTERINGS.
    """
    words, classes = (arrays.get(CLASSES + name) for name in ("words", "numbers"))
    if words is None and classes is None:
        return NO_COUNTS
    if words is None or classes is None:
        raise InputError(NOT_A_MODEL, path)
    found = [(array.dtype, array.shape) for array in (words, classes)]
    if found != [(np.uint32, (words.size,)), (np.uint8, (words.size, CLUSTERINGS))]:
        raise InputError(NOT_A_MODEL, path)
    values = np.ascontiguousarray(classes).view("<u4").ravel()
    return mined()._replace(classes=_table_of(keys_of(WORDS, words), values)[0])


def figures_of(counts: CountIndex, keys: np.ndarray) -> np.ndarray:
    """For each pair's key, the times it was seen and expected. Both are 0 if it has no row."""
    places = np.empty(len(keys), np.int64)
    _find(keys, counts.pairs, places)
    return counts.figures[places]


@kernel
def _find(keys: np.ndarray, slots: np.ndarray, places: np.ndarray) -> None:
    for row in range(len(keys)):
        places[row] = place_of(slots, keys[row])


def _table_of(keys: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    slots, places = np.zeros(1 << (2 * len(keys)).bit_length(), SLOT), np.empty(len(keys), np.int64)
    _insert(keys, values, slots, places)
    return slots, places


@kernel
def _insert(keys: np.ndarray, values: np.ndarray, slots: np.ndarray, places: np.ndarray) -> None:
    for row in range(len(keys)):
        places[row] = at = place_of(slots, keys[row])
        slots[at].check, slots[at].value = _check_of(keys[row]), values[row]


@inline
def key_of(table: int, first: Any, second: Any, third: Any) -> np.uint64:
    """Hash what a row counts: its table, and its texts' hashes, with 0 for those it lacks."""
    key = _mixed(np.uint64(table + 1)) + np.uint64(first)
    key = _mixed(key) + np.uint64(second)
    return (_mixed(key) + np.uint64(third)) * _MULTIPLIER


@inline
def _mixed(key: np.uint64) -> np.uint64:
    key *= _MULTIPLIER
    return key ^ (key >> _HALF)


@inline
def _check_of(key: np.uint64) -> np.uint32:
    return np.uint32(key | _ONE)


@inline
def home_of(slots: np.ndarray, key: np.uint64) -> np.uint64:
    """The first slot in which to look for a key."""
    return (key >> _HALF) & np.uint64(len(slots) - 1)


@inline
def place_of(slots: np.ndarray, key: np.uint64) -> np.uint64:
    """The key's slot, or a vacant one, whose value is 0."""
    at, check = home_of(slots, key), _check_of(key)
    while slots[at].check != check and slots[at].check != _VACANT:
        at = (at + _ONE) & np.uint64(len(slots) - 1)
    return at


@inline
def value_of(slots: np.ndarray, key: np.uint64) -> np.uint32:
    """The packed buckets of a row, or 0 if it was not counted."""
    return slots[place_of(slots, key)].value


@inline
def byte_of(value: Any, place: int) -> Any:
    """One of the buckets or classes that are packed in a value."""
    return (value >> (8 * place)) & 255
