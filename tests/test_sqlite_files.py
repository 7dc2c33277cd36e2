"""A table, a bank or a file of cases is refused if it is cut short, and only then."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from costbuilder.analyzer.pattern_index import load_table
from costbuilder.costs.table import read_table
from costbuilder.dependency.cases.store import open_store
from costbuilder.errors import InputError
from costbuilder.treebank.store.bank import open_for_reading, open_for_writing

RELEASE = Path(__file__).parent / "released/39abcba"
TABLE = "results/costs.sqlite"


def entering(opener, **options):
    def enter(path):
        with opener(path, **options):
            pass

    return enter


OPENERS = {
    "table": (TABLE, read_table),
    "compiled table": (TABLE, load_table),
    "bank": ("trees.bank", entering(open_for_reading)),
    "bank to edit": ("trees.bank", entering(open_for_writing)),
    "cases": ("cases.sqlite", entering(open_store)),
    "cases to add to": ("cases.sqlite", entering(open_store, write=True, create_for="long")),
}


@pytest.fixture(params=OPENERS)
def stored(request, tmp_path):
    name, opener = OPENERS[request.param]
    return Path(shutil.copyfile(RELEASE / name, tmp_path / "file")), opener


def grow(database):
    database.executescript(
        "PRAGMA cache_size = 1; BEGIN; CREATE TABLE more AS SELECT zeroblob(200000)"
    )


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_a_file_cut_short_is_refused_and_left_alone(stored, journal):
    path, opener = stored
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"PRAGMA journal_mode = {journal}")
    opener(path)
    whole = path.read_bytes()
    for lost in (1, 2, 100, 4095, 4096, 4097, len(whole) // 2):
        path.write_bytes(whole[:-lost])
        with pytest.raises(InputError, match="file: damaged"):
            opener(path)
        assert path.read_bytes() == whole[:-lost]


def test_pages_may_still_be_in_the_log(stored):
    path, opener = stored
    with closing(sqlite3.connect(path)) as writer:
        writer.execute("PRAGMA journal_mode = WAL")
        grow(writer)
        writer.commit()
        expected = writer.execute("PRAGMA page_count").fetchone()[0] * 4096
        os.truncate(path, expected - 1)  # as while the log is being copied in
        opener(path)


def test_a_killed_writer_is_not_taken_for_damage(stored):
    path, opener = stored
    left, whole = path.with_name("left"), path.read_bytes()
    with closing(sqlite3.connect(path)) as writer:
        grow(writer)
        left.write_bytes(path.read_bytes()[:-1])
        shutil.copyfile(f"{path}-journal", f"{left}-journal")
    assert left.stat().st_size > len(whole)
    if opener in (read_table, load_table):  # which never write
        with pytest.raises(InputError, match="half done"):
            opener(left)
    else:
        opener(left)
        assert left.read_bytes() == whole


def test_the_analyzer_sees_an_edit_that_is_still_in_the_log(tmp_path):
    path = shutil.copyfile(RELEASE / TABLE, tmp_path / "table")
    with closing(sqlite3.connect(path, isolation_level=None)) as editor:
        editor.execute("PRAGMA journal_mode = WAL")
        load_table(path)
        editor.execute("UPDATE costs SET cost = 77")
        assert set(load_table(path).patterns.rows["cost"]) == {77}


def test_a_table_that_is_still_being_copied_is_not_cached(tmp_path, monkeypatch):
    path, whole = tmp_path / "table", (RELEASE / TABLE).read_bytes()
    path.write_bytes(whole[:-7])

    def read_when_whole(path):
        path.write_bytes(whole)
        return read_table(path)

    monkeypatch.setattr("costbuilder.costs.table.read_table", read_when_whole)
    with pytest.raises(InputError, match="changed while"):
        load_table(path)
