"""The words that were mined from a corpus, as the table `new_words` of costs.sqlite."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from costbuilder.atomic import final_name
from costbuilder.errors import InputError
from costbuilder.sqlite_files import cause_of

VERSION = 1
MAX_WORDS = 1_000_000

_SCHEMA = f"""
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    CREATE TABLE new_words (
        word TEXT NOT NULL, pos TEXT, reading TEXT, lemma TEXT, frequency INTEGER, example TEXT
    );
    CREATE TABLE new_words_version (version INTEGER NOT NULL);
    INSERT INTO new_words_version VALUES ({VERSION});
"""


class NewWord(NamedTuple):
    """A row of a user dictionary, with how often the corpus uses the word, and one use."""

    word: str
    pos: str
    reading: str
    lemma: str
    frequency: int
    example: str


def add_new_words(words: Iterable[NewWord], draft: Path) -> None:
    """Add the table to a SQLite file that is still being written, or make one of it alone."""
    try:
        with closing(sqlite3.connect(draft)) as database:
            database.executescript(_SCHEMA)
            database.executemany("INSERT INTO new_words VALUES (?, ?, ?, ?, ?, ?)", words)
            database.commit()
    except sqlite3.OperationalError as error:
        raise InputError(cause_of(error), final_name(draft)) from None


def read_new_words(path: str | PathLike[str]) -> list[NewWord]:
    """Read a table's new words. costs.parquet has none, nor has what is no table at all."""
    if not _is_sqlite(path):
        return []
    columns = [
        f"CAST(coalesce({name}, '') AS {'INTEGER' if name == 'frequency' else 'TEXT'})"
        for name in NewWord._fields
    ]
    try:
        with closing(sqlite3.connect(f"{Path(path).resolve().as_uri()}?mode=ro", uri=True)) as base:
            query = base.execute
            tables = {
                name for (name,) in query("SELECT name FROM sqlite_master WHERE type='table'")
            }
            if not tables >= {"new_words", "new_words_version"}:
                return []
            if query("SELECT 1 FROM new_words_version WHERE version > ?", [VERSION]).fetchone():
                raise InputError("its new words are of a later costbuilder; upgrade", path)
            rows = query(f"SELECT {', '.join(columns)} FROM new_words LIMIT {MAX_WORDS + 1}")
            words = list(map(NewWord._make, rows))
    except sqlite3.Error as error:
        raise InputError(f"damaged cost table: {error}", path) from None
    if len(words) > MAX_WORDS:
        raise InputError(f"more than {MAX_WORDS:,} new words", path)
    return words


def _is_sqlite(path: str | PathLike[str]) -> bool:
    if not Path(path).is_file():
        return False
    try:
        with open(path, "rb") as stream:
            return stream.read(16) == b"SQLite format 3\0"
    except OSError:
        return False
