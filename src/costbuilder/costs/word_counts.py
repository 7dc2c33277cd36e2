"""Counts of words and pairs, in memory and on disk. docs/word-counts.md describes the tables.

A user's counts are tables of costs.sqlite. The shipped ones are one Parquet file, which is smaller.
"""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from costbuilder.atomic import atomic_path, final_name
from costbuilder.errors import InputError
from costbuilder.lexicon.arrays import string_hash

VERSION = 1
MAX_ROWS = 20_000_000
MAX_TEXTS, MAX_NUMBERS = 3, 5
# `expected` is summed in hundredths, so that the order of the sums cannot change it.
HUNDREDTHS = 100


class Layout(NamedTuple):
    """A table's name, the columns that say what was counted, and those that hold the counts."""

    name: str
    texts: tuple[str, ...]
    numbers: tuple[str, ...]


_ARCS = ("observed", "expected")
TABLES = (
    Layout(
        "word_counts",
        ("word",),
        ("frequency", "bare", "before_comma", "joined_to_next", "joined_to_previous"),
    ),
    Layout("neighbour_counts", ("word", "next_word"), ("joined", "split", "with_particle")),
    Layout("pair_counts", ("word", "relation", "head"), _ARCS),
    Layout("head_counts", ("relation", "head"), _ARCS),
    Layout("dependent_counts", ("word", "relation", "head_pos"), _ARCS),
    # Only shipped. A user's `expected` comes from these, so it does not depend on the shards.
    Layout("arc_rates", ("relation", "head_pos", "situation"), ("arcs", "pairs")),
)
WORDS, NEIGHBOURS, PAIRS, HEADS, DEPENDENTS, RATES = range(len(TABLES))

# A row of any table. Its texts are `string_hash`es, and columns that its table lacks are 0.
COUNT = np.dtype([("table", "u4"), ("texts", "u4", MAX_TEXTS), ("numbers", "u4", MAX_NUMBERS)])

_MULTIPLIER, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)
_MAX_NUMBER = np.iinfo(np.uint32).max
_VERSION_TABLE = "word_counts_version"
_KEY = b"costbuilder"
_TEXT_COLUMNS = [f"text_{number}" for number in range(MAX_TEXTS)]
_NUMBER_COLUMNS = [f"number_{number}" for number in range(MAX_NUMBERS)]


class WordCounts(NamedTuple):
    """Rows of COUNT, and the text of each hash in them."""

    rows: np.ndarray
    names: dict[int, str]


def keys_of(table: np.ndarray | int, *texts: np.ndarray) -> np.ndarray:
    """Hash what rows count into 64 bits. `key_of` in analyzer/count_index.py is the same."""
    keys = np.zeros(len(texts[0]), np.uint64) + np.asarray(table, np.uint64) + np.uint64(1)
    for column in range(MAX_TEXTS):
        keys = keys * _MULTIPLIER
        keys ^= keys >> _HALF
        keys += texts[column] if column < len(texts) else np.uint64(0)
    return keys * _MULTIPLIER


def row_keys(rows: np.ndarray) -> np.ndarray:
    """The key of each row."""
    return keys_of(rows["table"], *rows["texts"].T)


def summed(parts: Iterable[np.ndarray]) -> np.ndarray:
    """Add up the rows that count the same thing. The result is in order of key."""
    rows = np.concatenate([part.view(np.uint32) for part in parts]).view(COUNT)
    if not len(rows):
        return rows
    keys = row_keys(rows)
    order = np.argsort(keys)
    keys = keys[order]
    firsts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    matrix = rows.view(np.uint32).reshape(len(rows), -1).take(order, axis=0)  # records are slow
    total = matrix.take(firsts, axis=0)
    sums = np.add.reduceat(matrix[:, -MAX_NUMBERS:], firsts, dtype=np.uint64)
    total[:, -MAX_NUMBERS:] = np.minimum(sums, _MAX_NUMBER)
    return total.view(COUNT)[:, 0]


def write_sqlite_counts(counts: WordCounts, path: str | PathLike[str]) -> None:
    """Write the counts as a new SQLite file, each table's most frequent rows first."""
    try:
        with atomic_path(path) as draft, closing(sqlite3.connect(draft)) as database:
            database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
            database.execute(f"CREATE TABLE {_VERSION_TABLE} (version INTEGER NOT NULL)")
            database.execute(f"INSERT INTO {_VERSION_TABLE} VALUES (?)", [VERSION])
            for number, layout in enumerate(TABLES[:RATES]):
                rows = counts.rows[counts.rows["table"] == number]
                _write_table(database, layout, rows, counts.names)
            database.commit()
    except sqlite3.OperationalError as error:
        raise InputError(f"cannot be written: {error}", final_name(path)) from None


def has_sqlite_counts(path: str | PathLike[str]) -> bool:
    """Whether a table's file has word counts. costs.parquet never has."""
    try:
        with _opened(path) as database:
            return _VERSION_TABLE in _table_names(database)
    except sqlite3.Error:
        return False


def read_sqlite_counts(path: str | PathLike[str]) -> np.ndarray:
    """The rows of counts in a costs.sqlite that has them."""
    try:
        with _opened(path) as database:
            names = _table_names(database)
            if (
                database.execute(f"SELECT max(version) FROM {_VERSION_TABLE}").fetchone()[0]
                > VERSION
            ):
                raise InputError("its word counts are of a later costbuilder; upgrade", path)
            present = [number for number, one in enumerate(TABLES) if one.name in names]
            return np.concatenate(
                [np.zeros(0, COUNT), *(_read_table(database, number, path) for number in present)]
            )
    except (sqlite3.Error, TypeError) as error:
        raise InputError(f"damaged word counts: {error}", path) from None


def write_parquet_counts(counts: WordCounts, path: str | PathLike[str]) -> None:
    """Write the counts as they are shipped: sorted by their texts, which packs best."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    hashes, places, uses = np.unique(counts.rows["texts"], return_inverse=True, return_counts=True)
    order = np.argsort(-uses, kind="stable")
    ranks = np.argsort(order).astype(np.int32)[places.reshape(-1, MAX_TEXTS)]
    rows = np.lexsort((*ranks.T[::-1], counts.rows["table"]))
    columns = {"table": counts.rows["table"][rows].astype(np.int32)}
    columns |= dict(zip(_TEXT_COLUMNS, ranks[rows].T, strict=True))
    columns |= dict(zip(_NUMBER_COLUMNS, counts.rows["numbers"][rows].T, strict=True))
    # A text is its row of this column, which is shorter than the others.
    names = [counts.names.get(one, "") for one in hashes[order].tolist()]
    table = pa.table(columns | {"name": pa.array(names + [None] * (len(rows) - len(names)))})
    with atomic_path(path) as draft:
        pq.write_table(
            table.replace_schema_metadata({_KEY: f'{{"format_version": {VERSION}}}'}),
            draft,
            row_group_size=len(rows),
            use_dictionary=False,
            column_encoding=dict.fromkeys(columns, "BYTE_STREAM_SPLIT"),
            compression="zstd",
            compression_level=19,
        )


def read_parquet_counts(path: str | PathLike[str]) -> WordCounts:
    """Read what `write_parquet_counts` wrote."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    table = pq.ParquetFile(pa.OSFile(bytes(Path(path)))).read(use_threads=False).combine_chunks()

    def numbers(name: str) -> np.ndarray:  # pyarrow's own conversion would import pandas
        return np.frombuffer(table[name].chunk(0).buffers()[1], np.uint32, len(table))

    names = table["name"].slice(0, len(table) - table["name"].null_count).to_pylist()
    hashes = np.array(list(map(string_hash, names)), np.uint32)
    rows = np.empty(len(table), COUNT)
    rows["table"] = numbers("table")
    rows["texts"] = np.stack([hashes[numbers(name)] for name in _TEXT_COLUMNS], axis=1)
    rows["numbers"] = np.stack([numbers(name) for name in _NUMBER_COLUMNS], axis=1)
    return WordCounts(rows, dict(zip(hashes.tolist(), names, strict=True)))


def _opened(path: str | PathLike[str]) -> "closing[sqlite3.Connection]":
    return closing(sqlite3.connect(f"{Path(path).resolve().as_uri()}?mode=ro", uri=True))


def _table_names(database: sqlite3.Connection) -> set[str]:
    return {
        name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type='table'")
    }


def _write_table(
    database: sqlite3.Connection, layout: Layout, rows: np.ndarray, names: dict[int, str]
) -> None:
    rows = rows[np.argsort(-rows["numbers"][:, 0].astype(np.int64), kind="stable")]
    kinds = [f"{name} TEXT NOT NULL" for name in layout.texts]
    kinds += [f"{name} {'REAL' if name == 'expected' else 'INTEGER'}" for name in layout.numbers]
    database.execute(f"CREATE TABLE {layout.name} ({', '.join(kinds)})")
    texts = rows["texts"].T[: len(layout.texts)].tolist()
    numbers = [
        (column / HUNDREDTHS if name == "expected" else column).tolist()
        for name, column in zip(layout.numbers, rows["numbers"].T, strict=False)
    ]
    database.executemany(
        f"INSERT INTO {layout.name} VALUES ({', '.join('?' * len(kinds))})",
        zip(*(map(names.__getitem__, column) for column in texts), *numbers, strict=True),
    )


def _read_table(database: sqlite3.Connection, number: int, path: str | PathLike[str]) -> np.ndarray:
    layout = TABLES[number]
    wanted = [f"CAST(coalesce({name}, '') AS TEXT)" for name in layout.texts]
    wanted += [f"CAST(coalesce({name}, 0) AS REAL)" for name in layout.numbers]
    found = database.execute(f"SELECT {', '.join(wanted)} FROM {layout.name} LIMIT {MAX_ROWS + 1}")
    columns = list(zip(*found, strict=True)) or [()] * len(wanted)
    rows = np.zeros(len(columns[0]), COUNT)
    if len(rows) > MAX_ROWS:
        raise InputError(f"{layout.name} has more than {MAX_ROWS:,} rows", path)
    rows["table"] = number
    for place, texts in enumerate(columns[: len(layout.texts)]):
        hashes = {text: string_hash(text) for text in set(texts)}
        rows["texts"][:, place] = list(map(hashes.__getitem__, texts))
    for place, name in enumerate(layout.numbers):
        values = np.array(columns[len(layout.texts) + place])
        values = values * HUNDREDTHS if name == "expected" else values
        if not np.all((values >= 0) & (values <= _MAX_NUMBER)):
            raise InputError(f"damaged word counts: {layout.name} has a {name} out of range", path)
        rows["numbers"][:, place] = np.rint(values)
    return rows
