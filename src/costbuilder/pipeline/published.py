"""The files that a run leaves for its user, and whether those that are there may be replaced."""

import os
import re
from pathlib import Path

from costbuilder.atomic import DRAFT, owner_of
from costbuilder.corpus.sources import Skip
from costbuilder.corpus.tables import FOLDER, TABLES
from costbuilder.costs.table import is_table_file
from costbuilder.errors import InputError
from costbuilder.mining.corrections.file import COLUMN
from costbuilder.pipeline.adoption import is_as_written
from costbuilder.pipeline.receipts import RECEIPT, is_ours, receipts_for
from costbuilder.sqlite_files import has_journal
from costbuilder.text.decoding import read_text

PARQUET, SQLITE, SUMMARY = TABLE_FILES = ("costs.parquet", "costs.sqlite", "summary.json")
REPORT, SHEET, REVIEW = REPORT_FILES = ("report.html", "costs.csv", "review.tsv")
# Takes the queue while review.tsv has a user's typing in it.
NEW_REVIEW = "review.new.tsv"
PREVIOUS = "previous"


def check_published(results: Path, annotate: bool) -> None:
    """Refuse a results folder in which the run would replace something that is not ours."""
    for name in (*TABLE_FILES, REPORT, SHEET, review_name(results)):
        check_replaceable(results / name)
    if os.path.lexists(results / PREVIOUS) and not (results / PREVIOUS).is_dir():
        raise in_the_way(results / PREVIOUS)
    for name in (PARQUET, SQLITE):
        check_replaceable(results / PREVIOUS / name)
    if annotate:
        if os.path.lexists(results / FOLDER) and not (results / FOLDER).is_dir():
            raise in_the_way(results / FOLDER)
        for path in corpus_tables(results):
            check_replaceable(path)


def corpus_tables(results: Path) -> list[Path]:
    """The files of the annotated corpus."""
    return [results / FOLDER / name for name in TABLES]


def without_corpus_tables(found: list[Path | Skip], named: list[str]) -> list[Path | Skip]:
    """Leave out an annotated corpus that lies among a user's files, unless its files are `named`.

    Nor is it reported as skipped, so that a second run finds what the first did.
    """

    def is_annotation(item: Path | Skip) -> bool:
        if isinstance(item, Path):
            return item.name in TABLES and item not in map(Path, named) and is_unedited(item)
        owner = owner_of(Path(item.name), RECEIPT) or owner_of(Path(item.name), DRAFT)
        return owner is not None and owner.name in TABLES

    return [item for item in found if not is_annotation(item)]


def check_replaceable(path: Path) -> None:
    """Refuse to go on if a published file is not as we wrote it. An edited table is kept aside."""
    if path.name == SQLITE and has_journal(path):  # which would be applied to the new table
        raise InputError("another program has unsaved changes to this table; close it first", path)
    if not os.path.lexists(path) or is_unedited(path):
        return
    if path.name not in (PARQUET, SQLITE) or not is_table_file(path):
        raise in_the_way(path)


def in_the_way(path: Path) -> InputError:
    """What to tell a user whose own file has a name that the run needs."""
    whose = "has been edited" if receipts_for(path) else "was not written by costbuilder"
    return InputError(f"this file {whose}, and the run would replace it; move it away", path)


def review_name(results: Path) -> str:
    """The name under which to write the review queue."""
    path = results / REVIEW
    if not path.is_file() or is_unedited(path):
        return REVIEW
    try:
        return NEW_REVIEW if COLUMN in re.sub("[ -]", "_", read_text(path).lower()) else REVIEW
    except InputError:
        return REVIEW


def is_unedited(path: Path) -> bool:
    """Whether a published file is as we wrote it, by its receipt or else by its content."""
    return is_ours(path) or is_as_written(path)
