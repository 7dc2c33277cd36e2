"""The files that a run leaves for its user, and the words that it ends with."""

import json
import os
import shlex
import shutil
import sys
from pathlib import Path

from costbuilder.atomic import atomic_path
from costbuilder.costs.table import CostTable, read_table, write_sqlite

SUMMARY_VERSION = 1
_TOP_ROWS = 10


def export(
    table_path: Path, manifest_path: Path, parquet: Path, sqlite: Path, summary: Path
) -> None:
    """Replace the three files only when all three are written."""
    table = read_table(table_path)
    manifest = json.loads(manifest_path.read_bytes())
    with (
        atomic_path(summary) as summary_draft,
        atomic_path(sqlite) as sqlite_draft,
        atomic_path(parquet) as parquet_draft,
    ):
        shutil.copyfile(table_path, parquet_draft)
        write_sqlite(table, sqlite_draft)
        totals = {
            "format_version": SUMMARY_VERSION,
            "units": table.units,
            "documents": manifest["documents"],
            "skipped_files": len(manifest["skipped"]),
            **table.meta,
            "levels": _level_totals(table),
        }
        summary_draft.write_text(json.dumps(totals, indent=2) + "\n", "utf-8")


def _level_totals(table: CostTable) -> list[dict[str, int]]:
    totals = {
        level.level: {"level": level.level, "cost": level.cost, "patterns": 0, "bunsetsu": 0}
        for level in table.level_definitions
    }
    for level, frequency in zip(table.levels[:-1], table.frequencies[:-1], strict=True):
        totals[level]["patterns"] += 1
        totals[level]["bunsetsu"] += frequency
    return list(totals.values())


def describe(results: Path) -> str:
    """The totals, the top of the table, and a command that uses it."""
    database = _short(results / "costs.sqlite")
    table = read_table(database)
    rows = zip(table.frequencies[:_TOP_ROWS], table.costs, table.patterns, strict=False)
    totals = "{patterns:,} patterns from {agreed_bunsetsu:,} bunsetsu in {sentences:,} sentences"
    command = shlex.join([_program(), "analyze", "--db", str(database)])
    return "\n".join(
        [
            f"{database}: {totals.format_map(table.meta)}\n",
            "  frequency  cost  pattern",
            *(f"{frequency:11,}{cost:6}  {pattern}" for frequency, cost, pattern in rows),
            "\nAnalyze text with this table:",
            f"  echo '雨が降ったので試合は延期された。' | {command}",
        ]
    )


def _program() -> str:
    program = Path(sys.executable).with_name("costbuilder")
    on_path = shutil.which(program.name) == str(program)
    return program.name if on_path or not program.exists() else str(_short(program))


def _short(path: Path) -> Path:
    return Path(os.path.relpath(path)) if path.is_relative_to(Path.cwd()) else path
