"""The bank: one SQLite file, one row a node."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from os import PathLike
from pathlib import Path

from costbuilder.atomic import atomic_path
from costbuilder.errors import InputError
from costbuilder.sqlite_files import cause_of, has_journal, is_cut_short

VERSION = 1
APPLICATION_ID = int.from_bytes(b"cbTB")
# A node's key is its sentence's id, shifted by this, plus its own id in preorder.
ID_BITS = 16
MAX_NODES = (1 << ID_BITS) - 1
BRACKETS = "brackets"

Bank = sqlite3.Connection
File = str | PathLike[str]

_CAUSES = {
    sqlite3.SQLITE_NOTADB: "not a treebank made by `costbuilder treebank import`",
    sqlite3.SQLITE_BUSY: "in use by an import, or by a search or export that is open in a pager",
    sqlite3.SQLITE_READONLY: "cannot be changed: it or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check its permissions and its folder's",
    sqlite3.SQLITE_CORRUPT: "damaged or cut short; restore it from a copy, or import again",
}
_WAIT_SECONDS = 30
_MAPPED_BYTES = 1 << 31
# The first holds every column that a relation reads, so most searches never touch the table.
_INDEXES = (
    "CREATE INDEX by_label ON node"
    " (label, key, parent, parent_label, last, place, later, start, stop, depth, unit, head)",
    "CREATE INDEX by_parent ON node (parent, label)",
    "CREATE INDEX by_lemma ON node (lemma) WHERE lemma IS NOT NULL",
)


@contextmanager
def open_for_reading(path: File) -> Iterator[Bank]:
    """Open a bank to read it as it is at one moment."""
    with _opened(path, f"PRAGMA mmap_size = {_MAPPED_BYTES}", "BEGIN") as bank:
        yield bank


@contextmanager
def open_for_writing(path: File) -> Iterator[Bank]:
    """Open a bank to change it. Changes are kept only if the block succeeds."""
    with _opened(path, "BEGIN IMMEDIATE") as bank:
        yield bank
        bank.execute("COMMIT")


@contextmanager
def create_bank(path: File) -> Iterator[Bank]:
    """Make a new bank to fill. The file appears only if the block succeeds."""
    if os.path.islink(path):
        raise InputError("is a link to a file that does not exist", path)
    if has_journal(path):
        raise InputError("a former file's -journal or -wal lies beside it; move that away", path)
    with (
        atomic_path(path) as draft,
        _explained(path),
        closing(sqlite3.connect(draft, isolation_level=None)) as bank,
    ):
        bank.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
            f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {VERSION};"
            + Path(__file__).with_name("schema.sql").read_text("utf-8")
        )
        bank.execute("BEGIN")
        yield bank
        # Sorting once is quicker than keeping the indexes in order row by row.
        for index in _INDEXES:
            bank.execute(index)
        bank.execute("COMMIT")
        if os.path.lexists(path):
            raise InputError("was made by another command meanwhile; import again", path)


def key_range(sentence: int) -> tuple[int, int]:
    """The lowest and highest key that a sentence's nodes can have."""
    return sentence << ID_BITS, (sentence << ID_BITS) + MAX_NODES


def count_sentences(bank: Bank) -> int:
    """How many sentences the bank holds. They are numbered from 1."""
    return bank.execute("SELECT coalesce(max(id), 0) FROM sentence").fetchone()[0]


@contextmanager
def _opened(path: File, *opening: str) -> Iterator[Bank]:
    if not Path(path).is_file():
        raise InputError("no such treebank; `costbuilder treebank import` makes one", path)
    address = f"{Path(path).resolve().as_uri()}?mode=rw"
    with (
        _explained(path),
        closing(
            sqlite3.connect(address, timeout=_WAIT_SECONDS, isolation_level=None, uri=True)
        ) as bank,
    ):
        for statement in opening:
            bank.execute(statement)
        if bank.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise InputError(_CAUSES[sqlite3.SQLITE_NOTADB], path)
        if (version := bank.execute("PRAGMA user_version").fetchone()[0]) > VERSION:
            cause = f"treebank format {version} is newer than {VERSION}; upgrade costbuilder"
            raise InputError(cause, path)
        if is_cut_short(bank, path):
            raise InputError(_CAUSES[sqlite3.SQLITE_CORRUPT], path)
        yield bank


@contextmanager
def _explained(path: File) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        # The higher bits only refine the code.
        cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, cause_of(error))
        raise InputError(cause, path) from None
