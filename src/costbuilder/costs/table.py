"""The cost table, and its two files. docs/table-format.md describes them."""

import json
import shutil
import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from costbuilder.atomic import atomic_path, final_name
from costbuilder.choices import CONVENTIONS
from costbuilder.costs.levels import (
    DEFAULT_THRESHOLDS,
    UNSEEN_LEVEL,
    Level,
    assign_levels,
    define_levels,
)
from costbuilder.errors import InputError
from costbuilder.sqlite_files import is_cut_short

FORMAT_VERSION = 1
UNSEEN = "<unseen>"
COLUMNS = ("pattern", "frequency", "level", "cost")
MAX_ROWS = 50_000_000
MAX_COST = 30_000

_PARQUET_KEY = b"costbuilder"
_NOT_A_TABLE = "not a cost table; give a costs.sqlite or costs.parquet that the workflow wrote"
_UNSETTLED = {
    sqlite3.SQLITE_BUSY: "another program is changing this table; try again when it is done",
    sqlite3.SQLITE_READONLY_ROLLBACK: "a change to this table was left half done; "
    "read it once with sqlite3, which undoes that",
}
_SQLITE_SCHEMA = f"""
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    PRAGMA user_version = {FORMAT_VERSION};
    CREATE TABLE levels (level INTEGER PRIMARY KEY, cost INTEGER NOT NULL, min_share REAL);
    CREATE TABLE costs (
        pattern TEXT NOT NULL UNIQUE,
        frequency INTEGER NOT NULL,
        level INTEGER NOT NULL REFERENCES levels,
        cost INTEGER NOT NULL
    );
    CREATE TABLE corrected (pattern TEXT PRIMARY KEY, earned_level INTEGER NOT NULL);
    CREATE TABLE meta (key TEXT PRIMARY KEY, value NOT NULL);
"""


@dataclass(frozen=True, slots=True)
class CostTable:
    """Four parallel columns, most frequent first and `<unseen>` last.

    `rules` is the pattern rules' YAML in full. `meta` holds all else that is known about the
    table, such as the dictionary version and corpus totals; any key survives a write and a read.
    `corrected` has the patterns of a user's corrections, each with the level of its frequency.
    """

    patterns: list[str]
    frequencies: list[int]
    levels: list[int]
    costs: list[int]
    units: str
    rules: str
    meta: dict[str, str | int] = field(default_factory=dict)
    level_definitions: list[Level] = field(default_factory=define_levels)
    corrected: dict[str, int] = field(default_factory=dict)


def build_table(
    counts: Mapping[str, int],
    units: str,
    rules: str,
    meta: Mapping[str, str | int] | None = None,
    thresholds: Sequence[float] = DEFAULT_THRESHOLDS,
) -> CostTable:
    """Bin pattern counts into levels. Equal counts are ordered by pattern."""
    definitions = define_levels(thresholds)
    patterns = sorted(counts, key=lambda pattern: (-counts[pattern], pattern))
    frequencies = [*(counts[pattern] for pattern in patterns), 0]
    earned = assign_levels(frequencies, sum(frequencies), definitions)
    return CostTable(
        patterns=[*patterns, UNSEEN],
        frequencies=frequencies,
        levels=[level.level for level in earned],
        costs=[level.cost for level in earned],
        units=units,
        rules=rules,
        meta=dict(meta or {}),
        level_definitions=definitions,
    )


def level_totals(table: CostTable) -> list[dict[str, int]]:
    """Count the patterns and the bunsetsu at each level."""
    totals = {
        level.level: {"level": level.level, "cost": level.cost, "patterns": 0, "bunsetsu": 0}
        for level in table.level_definitions
    }
    for level, frequency in zip(table.levels[:-1], table.frequencies[:-1], strict=True):
        totals[level]["patterns"] += 1
        totals[level]["bunsetsu"] += frequency
    return list(totals.values())


def read_table(path: str | PathLike[str]) -> CostTable:
    """Read and check a cost table in SQLite or Parquet, whatever the file is named."""
    try:
        with open(path, "rb") as stream:
            magic = stream.read(16)
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", path) from None
    if magic == b"SQLite format 3\0":
        return _read_sqlite(Path(path))
    if magic.startswith(b"PAR1"):
        return _read_parquet(Path(path))
    raise InputError(_NOT_A_TABLE, path)


def is_table_file(path: Path) -> bool:
    """Whether this is a cost table, even if it is damaged or of a later version."""
    try:
        read_table(path)
    except InputError as error:
        return path.is_file() and not str(error).endswith(_NOT_A_TABLE)
    return True


def write_parquet(table: CostTable, path: str | PathLike[str]) -> None:
    """Write a table as Parquet, atomically."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    header = {
        "format_version": FORMAT_VERSION,
        "meta": _stored_meta(table),
        "levels": [level._asdict() for level in table.level_definitions],
        "corrected": table.corrected,
    }
    schema = pa.schema(
        zip(COLUMNS, (pa.string(), pa.int64(), pa.int32(), pa.int32()), strict=True),
        metadata={_PARQUET_KEY: json.dumps(header, ensure_ascii=False)},
    )
    with atomic_path(path) as draft, draft.open("wb") as stream:
        rows = pa.table(_columns(table), schema=schema)
        pq.write_table(rows, stream, compression="zstd", write_page_checksum=True)


def write_sqlite(table: CostTable, path: str | PathLike[str], base: str | None = None) -> None:
    """Write a table as SQLite, atomically, beside any other tables that the database `base` has."""
    rows = zip(*_columns(table), strict=True)
    try:
        with atomic_path(path) as draft, closing(sqlite3.connect(draft)) as database:
            if base:
                shutil.copyfile(base, draft)
            database.executescript(_SQLITE_SCHEMA)
            database.executemany("INSERT INTO levels VALUES (?, ?, ?)", table.level_definitions)
            database.executemany("INSERT INTO costs VALUES (?, ?, ?, ?)", rows)
            database.executemany("INSERT INTO meta VALUES (?, ?)", _stored_meta(table).items())
            database.executemany("INSERT INTO corrected VALUES (?, ?)", table.corrected.items())
            database.commit()
    except sqlite3.OperationalError as error:
        raise InputError(f"cannot be written: {error}", final_name(path)) from None


def _columns(table: CostTable) -> list[list[Any]]:
    return [table.patterns, table.frequencies, table.levels, table.costs]


def _stored_meta(table: CostTable) -> dict[str, str | int]:
    return dict(sorted({**table.meta, "units": table.units, "pattern_rules": table.rules}.items()))


def _read_sqlite(path: Path) -> CostTable:
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            query = database.execute
            query("BEGIN")
            _check_version(query("PRAGMA user_version").fetchone()[0], path)
            tables = {
                name for (name,) in query("SELECT name FROM sqlite_master WHERE type='table'")
            }
            if not tables >= {"costs", "levels", "meta"}:
                raise InputError(_NOT_A_TABLE, path)
            if is_cut_short(database, path):
                raise InputError("damaged cost table: it is cut short", path)
            _check_size(query("SELECT count(*) FROM costs").fetchone()[0], path)
            # A row that someone added by hand comes after <unseen> in the file.
            rows = query(
                f"SELECT {', '.join(COLUMNS)} FROM costs ORDER BY pattern = ?, rowid", [UNSEEN]
            ).fetchall()
            meta = dict(query("SELECT key, value FROM meta"))
            levels = query("SELECT level, cost, min_share FROM levels ORDER BY level").fetchall()
            statement = "SELECT pattern, earned_level FROM corrected"
            corrected = dict(query(statement)) if "corrected" in tables else {}
    except sqlite3.Error as error:
        cause = _UNSETTLED.get(getattr(error, "sqlite_errorcode", 0))
        raise InputError(cause or f"damaged cost table: {error}", path) from None
    columns = [[row[index] for row in rows] for index in range(len(COLUMNS))]
    table = _checked(columns, meta, [Level(*row) for row in levels], path)
    return replace(table, corrected=corrected)


def _read_parquet(path: Path) -> CostTable:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        with path.open("rb") as stream:
            file = pq.ParquetFile(stream, page_checksum_verification=True)
            stored = (file.schema_arrow.metadata or {}).get(_PARQUET_KEY)
            if stored is None or not set(file.schema_arrow.names) >= set(COLUMNS):
                raise InputError(_NOT_A_TABLE, path)
            header = json.loads(stored)
            _check_version(header["format_version"], path)
            _check_size(file.metadata.num_rows, path)
            rows = file.read(list(COLUMNS), use_threads=False)
        columns = [rows[name].to_pylist() for name in COLUMNS]
        meta = dict(header["meta"])
        levels = [Level(*(level[key] for key in Level._fields)) for level in header["levels"]]
        corrected = dict(header.get("corrected", {}))
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError):
        raise InputError("damaged cost table: this Parquet file cannot be read", path) from None
    return replace(_checked(columns, meta, levels, path), corrected=corrected)


def _check_version(version: int, path: Path) -> None:
    if version < 1:
        raise InputError(_NOT_A_TABLE, path)
    if version > FORMAT_VERSION:
        cause = f"table format {version} is newer than this costbuilder reads ({FORMAT_VERSION})"
        raise InputError(f"{cause}; upgrade costbuilder", path)


def _check_size(rows: int, path: Path) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"more than {MAX_ROWS:,} patterns", path)


def _checked(
    columns: list[list[Any]], meta: dict[str, Any], levels: list[Level], path: Path
) -> CostTable:
    units, rules = meta.pop("units", None), meta.pop("pattern_rules", None)
    if units not in CONVENTIONS:
        fault = "its units must be long or kyoto"
    elif not isinstance(rules, str):
        fault = "its pattern rules are missing"
    elif [level.level for level in levels] != list(range(1, UNSEEN_LEVEL + 1)):
        fault = f"it must define levels 1 to {UNSEEN_LEVEL}"
    elif not (fault := _fault_in_rows(*columns)):
        patterns, frequencies, row_levels, costs = columns
        return CostTable(patterns, frequencies, row_levels, costs, units, rules, meta, levels)
    raise InputError(f"damaged cost table: {fault}", path)


def _fault_in_rows(*columns: list[Any]) -> str:
    patterns, frequencies, levels, costs = columns
    if set(map(type, patterns)) - {str}:
        return "a pattern is not text"
    if patterns[-1:] != [UNSEEN]:
        return f"its last row must be {UNSEEN}"
    if len(set(patterns)) < len(patterns):
        return "a pattern is listed twice"
    for name, values, least, most in (
        ("frequency", frequencies, 0, 2**63 - 1),
        ("level", levels, 1, UNSEEN_LEVEL),
        ("cost", costs, 0, MAX_COST),
    ):
        for pattern, value in zip(patterns, values, strict=True):
            if type(value) is not int or not least <= value <= most:
                wanted = f"a whole number from {least} to {most}"
                return f"the {name} of {pattern} is {value!r}, not {wanted}"
    return ""
