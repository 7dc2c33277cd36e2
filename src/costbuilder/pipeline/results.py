"""The files that a run leaves for its user, and the words that it ends with."""

import json
import os
import shlex
import shutil
import sys
from pathlib import Path

from costbuilder.atomic import atomic_path, write_text
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.changes import rows_by_pattern
from costbuilder.costs.table import CostTable, level_totals, read_table, write_parquet, write_sqlite
from costbuilder.errors import InputError
from costbuilder.pipeline.plan import PREVIOUS, TABLE_FILES, Plan

SUMMARY_VERSION = 1
_TOP_ROWS = 10


def export(plan: Plan) -> None:
    """Replace the table's files only when all are written, and the former table is kept."""
    table, manifest = read_table(plan.table), CorpusManifest.read(Path(plan.manifest))
    parquet, sqlite, summary = map(Path, TABLE_FILES)
    forget(plan.exported, plan.reported)
    with (
        atomic_path(summary) as summary_draft,
        atomic_path(parquet) as parquet_draft,
        atomic_path(sqlite) as sqlite_draft,
    ):
        write_parquet(table, parquet_draft)
        write_sqlite(table, sqlite_draft)
        totals = {
            "format_version": SUMMARY_VERSION,
            "units": table.units,
            "documents": manifest.documents,
            "skipped_files": manifest.reasons.total(),
            "repeated_sentences": manifest.repeats,
            **table.meta,
            "levels": level_totals(table),
        }
        write_text(summary_draft, json.dumps(totals, indent=2) + "\n")
        _keep_former(table, sqlite, parquet)
    write_text(plan.exported, "")


def forget(*markers: str) -> None:
    """The published files are no output of a rule, since Snakemake deletes those when a job fails.

    A marker stands for them, and none may outlive the files that it stood for.
    """
    for marker in markers:
        for path in Path(marker).parent.glob("*.done"):
            path.unlink()


def _keep_former(table: CostTable, sqlite: Path, parquet: Path) -> None:
    """The SQLite file comes first, since it may have been edited by hand."""
    for path in filter(Path.exists, (sqlite, parquet)):
        try:
            former = read_table(path)
        except InputError:  # perhaps a newer costbuilder's, so not ours to lose
            with atomic_path(PREVIOUS / path) as draft:
                shutil.copyfile(path, draft)
            continue
        if (former.units, rows_by_pattern(former)) != (table.units, rows_by_pattern(table)):
            with atomic_path(PREVIOUS / parquet) as draft:
                write_parquet(former, draft)
                write_sqlite(former, PREVIOUS / sqlite)
            return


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
            f"\nOpen the report in a browser: {_short(results / 'report.html')}",
            "Analyze text with this table:",
            f"  echo '雨が降ったので試合は延期された。' | {command}",
        ]
    )


def _program() -> str:
    program = Path(sys.executable).with_name("costbuilder")
    on_path = shutil.which(program.name) == str(program)
    return program.name if on_path or not program.exists() else str(_short(program))


def _short(path: Path) -> Path:
    return Path(os.path.relpath(path)) if path.is_relative_to(Path.cwd()) else path
