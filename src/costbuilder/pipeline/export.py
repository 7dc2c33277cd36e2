"""Publishing a table, and keeping the one that it replaces."""

import json
import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from costbuilder.atomic import atomic_path, draft_of, final_name, write_text
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.changes import rows_by_pattern
from costbuilder.costs.table import CostTable, level_totals, read_table, write_parquet, write_sqlite
from costbuilder.errors import InputError
from costbuilder.pipeline.job import file_digest
from costbuilder.pipeline.published import PREVIOUS, check_replaceable
from costbuilder.pipeline.receipts import commit, is_ours, remove_ours

SUMMARY_VERSION = 1


def write_summary(table: CostTable, manifest: CorpusManifest, path: Path) -> None:
    """Write summary.json."""
    totals = {
        "format_version": SUMMARY_VERSION,
        "units": table.units,
        "documents": manifest.documents,
        "skipped_files": manifest.reasons.total(),
        "repeated_sentences": manifest.repeats,
        **table.meta,
        "levels": level_totals(table),
    }
    write_text(path, json.dumps(totals, indent=2) + "\n")


def begin_publishing(done: Path, *drafts: Path) -> None:
    """Call when all drafts are written. `done` says which settings the published files are of.

    None of its kind may outlive the files that it stood for.
    """
    for draft in drafts:  # the user may have been at work during the run
        check_replaceable(final_name(draft))
    write_text(done, "")
    for folder in done.parents[1].glob("*/"):
        remove_ours(folder)


def keep_former(table: CostTable, sqlite: Path, parquet: Path) -> None:
    """Put the published table in previous/, if its rows differ from `table`'s or it was edited."""
    present = [path for path in (sqlite, parquet) if path.exists()]
    edited = [path for path in present if not is_ours(path)]
    source = None
    for source in edited or present:
        with suppress(InputError):  # damaged, or a newer costbuilder's
            former = read_table(source)
            break
    else:
        former = table
    changed = (former.units, rows_by_pattern(former)) != (table.units, rows_by_pattern(table))
    for path, write in ((sqlite, write_sqlite), (parquet, write_parquet)):
        if path in edited:
            _keep(path, partial(shutil.copyfile, path), ours=False)
        elif changed and path == source:  # with its word counts
            _keep(path, partial(shutil.copyfile, path), ours=True)
        elif changed:
            _keep(path, partial(write, former), ours=True)


def _keep(path: Path, write: Callable[[Path], object], ours: bool) -> None:
    target = path.parent / PREVIOUS / path.name
    check_replaceable(target)
    with atomic_path(draft := draft_of(target)) as copy:
        write(copy)
    if target.exists() and not is_ours(target):
        # An edited table that was kept before. Its content names it, so no other is replaced.
        aside = target.with_stem(f"{target.stem}.edited-{file_digest(target)}")
        if aside.exists() and aside.read_bytes() != target.read_bytes():
            raise InputError("is in the way of an edited table; move it away", aside)
        target.replace(aside)
    commit(draft, target) if ours else draft.replace(target)
