"""Knowing our files by their content, where they have no receipts.

Version 0.1.0 wrote none, and a copy of a results folder may have left the hidden files behind.
"""

import csv
import json
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

from costbuilder.corpus.tables import TABLES, is_corpus_table
from costbuilder.costs.table import COLUMNS, read_table
from costbuilder.errors import InputError
from costbuilder.mining.corrections.file import COLUMN, KIND_COLUMN
from costbuilder.pipeline.receipts import receipts_for

_UNREADABLE = (InputError, OSError, ValueError, LookupError, TypeError, AttributeError, csv.Error)
_TABLES = {"costs", "levels", "meta", "corrected"}
_TOTALS = {"format_version", "units", "agreed_bunsetsu", "patterns", "levels"}
_PAGE = re.compile(r"script-src 'sha256-[^']+'\">\n<title>Bunsetsu patterns of ")
_OLD_PLAN = "work/plan.json"
_OLD_FILE = re.compile(r"work/[a-z]+/[0-9a-f]{16}\.[\w.]+")


def is_as_written(path: Path) -> bool:
    """Whether a published file that never had a receipt is, by its content, one of ours."""
    check = is_corpus_table if path.name in TABLES else _CHECKS.get(path.name)
    if check is None or not path.is_file() or path.is_symlink() or receipts_for(path):
        return False
    try:
        return check(path)
    except (*_UNREADABLE, sqlite3.Error, RecursionError):
        return False


def old_work_files(results: Path) -> Iterator[Path]:
    """The intermediate files that the plan of a run of version 0.1.0 lists, and that plan."""
    with suppress(*_UNREADABLE):
        plan = json.loads((results / _OLD_PLAN).read_bytes())
        names = [value for value in plan.values() if str(value).startswith("work/")]
        names += [
            f"work/{kind}/{part}.json" for kind in ("parts", "inputs") for part in plan["parts"]
        ]
        names.append("work/sentences/{shard}.parquet")
        manifest = results / plan["manifest"]
        shards = json.loads(manifest.read_bytes())["shards"] if manifest.is_file() else []
        listed = {
            name.replace("{shard}", shard) for name in names for shard, *_ in shards or [[""]]
        }
        paths = (results / name for name in sorted(listed) if _OLD_FILE.fullmatch(name))
        yield from [*filter(_is_of_its_kind, paths), results / _OLD_PLAN]


def is_old_run_log(path: Path) -> bool:
    """Whether this is the logs/snakemake.log of a `build` of version 0.1.0."""
    with suppress(OSError):
        content = path.read_bytes()
        return b"work/config.json" in content and b"Building DAG of jobs" in content
    return False


def _is_of_its_kind(path: Path) -> bool:
    if not path.is_file() or path.is_symlink():
        return False
    with path.open("rb") as file:
        start = file.read(4)
    starts = {".parquet": (b"PAR1",), ".json": (b"{", b"["), ".bin": (b"\0", b"\1")}
    return start.startswith(starts[path.suffix]) if path.suffix in starts else not start


def _is_table(path: Path) -> bool:
    """An edit to either file makes the two differ."""
    sqlite = path.with_suffix(".sqlite")
    with closing(sqlite3.connect(f"{sqlite.resolve().as_uri()}?mode=ro", uri=True)) as database:
        names = {name for (name,) in database.execute("SELECT tbl_name FROM sqlite_master")}
    return names <= _TABLES and read_table(sqlite) == read_table(path.with_suffix(".parquet"))


def _is_summary(path: Path) -> bool:
    text = path.read_text("utf-8")
    totals = json.loads(text)
    return totals.keys() >= _TOTALS and text == json.dumps(totals, indent=2) + "\n"


def _is_page(path: Path) -> bool:
    return bool(_PAGE.search(path.read_text("utf-8")))


def _is_sheet(path: Path) -> bool:
    header, *rows = _rows(path, ",")
    table = read_table(path.with_suffix(".parquet"))
    numbers = zip(table.frequencies, table.levels, table.costs, strict=True)
    first = [*COLUMNS, "class", "corrected", "example_1", "example_2", "example_3"]
    return (
        header in (first, [*first, "found", "top_words"])
        and [row[1:4] for row in rows] == [list(map(str, row)) for row in numbers]
        and all(len(row) == len(header) and row[5] in ("", "yes") for row in rows)
    )


def _is_queue(path: Path) -> bool:
    header, *rows = _rows(path, "\t")
    known = ["kind", "kind_count", "count", "stretch", "forward", "backward", "corrected", COLUMN]
    first = [*known, "example_1", "example_2"]
    added = [KIND_COLUMN, "forward_can_win", "backward_can_win", "corrected_can_win"]
    typed = [at for at, name in enumerate(header) if name in (COLUMN, KIND_COLUMN)]
    return header in (first, first + added) and all(
        len(row) == len(header) and not any(row[at] for at in typed) for row in rows
    )


def _rows(path: Path, delimiter: str) -> list[list[str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


_CHECKS = {
    "costs.parquet": _is_table,
    "costs.sqlite": _is_table,
    "summary.json": _is_summary,
    "report.html": _is_page,
    "costs.csv": _is_sheet,
    "review.tsv": _is_queue,
}
