"""What cost tables, treebanks and files of cases share as SQLite files."""

import os
import sqlite3
from os import PathLike

_NOT_WRITTEN = {
    sqlite3.SQLITE_FULL: "cannot be written: the disk is full",
    sqlite3.SQLITE_IOERR_WRITE: "cannot be written: a quota or a size limit, or a faulty disk",
}


def is_cut_short(database: sqlite3.Connection, path: str | PathLike[str]) -> bool:
    """Whether the file ends inside its last page, whose rest SQLite would read as zeros.

    Ask inside a transaction: SQLite has then undone a killed writer's work, and holds others off.
    The header is read through SQLite, since closing the file ourselves would drop its locks.
    """
    pages, page_size = (
        database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("page_count", "page_size")
    )
    if _has_content(path, "-wal"):  # the last page may be there
        return False
    # SQLite itself refuses a file that lacks whole pages. So such a size is that of a file that is
    # being made, or that has just taken this one's name.
    return 0 < pages * page_size - os.path.getsize(path) < page_size


def has_journal(path: str | PathLike[str]) -> bool:
    """Whether changes lie beside this name, which SQLite would apply to any file that has it."""
    return _has_content(path, "-wal") or _has_content(path, "-journal")


def cause_of(error: sqlite3.Error) -> str:
    """SQLite's error for a user. Its own words for a failed write do not say what to look at."""
    return _NOT_WRITTEN.get(getattr(error, "sqlite_errorcode", 0), str(error))


def _has_content(path: str | PathLike[str], suffix: str) -> bool:
    try:
        return os.path.getsize(os.path.realpath(path) + suffix) > 0
    except OSError:
        return False
