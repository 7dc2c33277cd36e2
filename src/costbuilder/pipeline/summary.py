"""The words that a run ends with."""

import os
import shlex
import shutil
import sys
from pathlib import Path

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.corpus.tables import FOLDER
from costbuilder.costs.new_words import read_new_words
from costbuilder.costs.table import read_table
from costbuilder.mining.new_words.sheet import SHEET
from costbuilder.pipeline.plan import Plan
from costbuilder.pipeline.published import REPORT, REVIEW, SQLITE
from costbuilder.text.cells import printable

_TOP_ROWS = 10


def describe(results: Path, manifest_file: Path, plan: Plan) -> str:
    """Say what was read and skipped, the top of the table, and what to do next."""
    manifest, table = CorpusManifest.read(manifest_file), read_table(results / SQLITE)
    database, review = (_short(results / name, plan) for name in (SQLITE, REVIEW))
    rows = zip(table.frequencies[:_TOP_ROWS], table.costs, table.patterns, strict=False)
    totals = "{patterns:,} patterns from {agreed_bunsetsu:,} bunsetsu in {sentences:,} sentences"
    skipped = "; ".join(f"{count:,} ({why})" for why, count in manifest.reasons.most_common())
    command = shlex.join([_program(plan), "analyze", "--db", database])
    lines = [
        f"Read {_counted(manifest.documents, 'document')}, {manifest.characters:,} characters.",
        f"Skipped files: {skipped or 'none'}.",
        f"{database}: {totals.format_map(table.meta)}",
        "",
        "  frequency  cost  pattern",
        *(f"{frequency:11,}{cost:6}  {pattern}" for frequency, cost, pattern in rows),
        "",
    ]
    if plan.review != REVIEW:
        lines.append(f"{review} has your edits, and is kept. The new queue is {plan.review}.")
        if plan.settings.corrections != str(results / REVIEW):
            lines.append(f"To apply your splits, add --config corrections={shlex.quote(review)}")
    if plan.settings.annotate:
        lines.append(f"The parsed sentences, as Parquet tables: {_short(results / FOLDER, plan)}")
        words = _counted(len(read_new_words(results / SQLITE)), "new word")
        lines.append(f"{words}: {_short(results / SHEET, plan)} (delete a row to reject its word)")
    lines += [
        "Analyze text with this table:",
        f"  echo '雨が降ったので試合は延期された。' | {command}",
        f"Open the report in a browser: {_short(results / REPORT, plan)}",
    ]
    return "\n".join(map(printable, lines))


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _program(plan: Plan) -> str:
    program = Path(sys.executable).with_name("costbuilder")
    on_path = shutil.which(program.name) == str(program)
    return program.name if on_path or not program.exists() else _short(program, plan)


def _short(path: Path, plan: Plan) -> str:
    return os.path.relpath(path, plan.origin) if path.is_relative_to(plan.origin) else str(path)
