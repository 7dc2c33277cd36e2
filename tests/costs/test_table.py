import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pandas as pd
import pyarrow.parquet as pq
import pytest

from costbuilder.atomic import atomic_path
from costbuilder.costs.levels import assign_levels, define_levels
from costbuilder.costs.table import build_table, read_table, write_parquet, write_sqlite
from costbuilder.errors import InputError

PAPER_TOTAL = 1_862_456
PAPER_TABLE_1 = {
    "Nの": (75931, 10),
    "F": (21965, 20),
    "Vた": (13168, 30),
    "Nでの": (1112, 60),
    "Nをも": (104, 70),
    "Vないう": (50, 80),
    "Nかどうか": (20, 80),
    "Vつつあるという": (5, 200),
    "Nではありません": (2, 200),
    "Nにさいしての": (1, 200),
}
TABLE = build_table(
    {"Vた": 1, "Nを": 1, "Nの": 998}, "kyoto", "# 規則\n", {"sentences": 7, "a": "1"}
)


@pytest.mark.parametrize("scale", [1, 1000])
def test_default_thresholds_give_the_papers_costs(scale):
    counts = {pattern: count * scale for pattern, (count, _) in PAPER_TABLE_1.items()}
    counts["others"] = PAPER_TOTAL * scale - sum(counts.values())
    table = build_table(counts, "long", "")
    costs = dict(zip(table.patterns, table.costs, strict=True))
    assert [costs[pattern] for pattern in PAPER_TABLE_1] == [c for _, c in PAPER_TABLE_1.values()]


def test_a_share_on_a_threshold_reaches_it():
    levels = assign_levels([20_000, 19_999, 50, 49, 5, 4, 0], 1_000_000, define_levels())
    assert [level.cost for level in levels] == [10, 20, 70, 80, 80, 200, 500]


@pytest.mark.parametrize("shares", [[], [0.1] * 8, [8, 7, 6, 5, 4, 3, 2, 1]])
def test_bad_thresholds_are_refused(shares):
    with pytest.raises(InputError, match="thresholds must be 8 shares"):
        define_levels(shares)


@pytest.mark.parametrize("write", [write_parquet, write_sqlite])
def test_round_trip_under_any_name(write, tmp_path):
    path = tmp_path / "表 {1}?#%20.db"
    write(TABLE, path)
    assert read_table(path) == TABLE
    assert list(tmp_path.iterdir()) == [path]


def test_other_programs_see_the_documented_rows(tmp_path):
    rows = [("Nの", 998, 1, 10), ("Nを", 1, 5, 50), ("Vた", 1, 5, 50), ("<unseen>", 0, 10, 500)]
    write_parquet(TABLE, tmp_path / "p")
    write_sqlite(TABLE, tmp_path / "s")
    frame = pd.read_parquet(tmp_path / "p")
    assert list(frame) == ["pattern", "frequency", "level", "cost"]
    assert list(frame.itertuples(index=False, name=None)) == rows
    with closing(sqlite3.connect(tmp_path / "s")) as database:
        assert database.execute("SELECT * FROM costs").fetchall() == rows
        assert database.execute("PRAGMA user_version").fetchone() == (1,)


def test_sqlite_is_read_without_heavy_imports(tmp_path):
    write_sqlite(TABLE, tmp_path / "s")
    code = (
        "import sys; from costbuilder.costs.table import read_table; read_table(sys.argv[1]);"
        "assert not {'pandas', 'pyarrow'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "s"], check=True)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ("PRAGMA user_version = 2", "format 2 is newer"),
        ("PRAGMA user_version = 0", "not a cost table"),
        ("DROP TABLE meta", "not a cost table"),
        ("DELETE FROM costs", "last row must be <unseen>"),
        ("DELETE FROM levels WHERE level = 3", "levels 1 to 10"),
        ("DELETE FROM meta WHERE key = 'pattern_rules'", "rules are missing"),
        ("UPDATE meta SET value = 'short' WHERE key = 'units'", "long or kyoto"),
        ("UPDATE costs SET cost = 'low' WHERE pattern = 'Vた'", "the cost of Vた is 'low'"),
        ("UPDATE costs SET level = 11 WHERE pattern = 'Vた'", "the level of Vた is 11"),
    ],
)
def test_a_wrongly_edited_table_is_refused(edit, message, tmp_path):
    write_sqlite(TABLE, tmp_path / "s")
    with closing(sqlite3.connect(tmp_path / "s")) as database:
        database.executescript(edit)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "s")


def test_a_newer_or_foreign_parquet_file_is_refused(tmp_path):
    path = tmp_path / "p"
    write_parquet(TABLE, path)
    rows = pq.read_table(path)
    newer = {"costbuilder": json.dumps({"format_version": 2})}
    for metadata, message in ((newer, "format 2 is newer"), (None, "not a cost table")):
        pq.write_table(rows.replace_schema_metadata(metadata), path)
        with pytest.raises(InputError, match=message):
            read_table(path)


@pytest.mark.parametrize("write", [write_parquet, write_sqlite])
@pytest.mark.parametrize("kept", [0, 0.1, 0.6])
def test_a_cut_file_is_refused(write, kept, tmp_path):
    path = tmp_path / "t"
    write(TABLE, path)
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * kept)])
    with pytest.raises(InputError, match="cost table"):
        read_table(path)


def test_a_failed_write_leaves_the_former_file(tmp_path):
    path = tmp_path / "t"
    path.write_text("former")
    with (
        pytest.raises(InputError, match="t: cannot be written: No space"),
        atomic_path(path) as new,
    ):
        new.write_text("half")
        raise OSError(28, "full")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["former"]
