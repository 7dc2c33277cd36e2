"""The file of cases. docs/cases.md describes its tables."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError
from costbuilder.sqlite_files import cause_of, is_cut_short

if TYPE_CHECKING:
    from costbuilder.dependency.cases.nodes import Spelled

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"cbCS")
DEFAULTS = {"alpha": 3.0, "beta1": 0.0, "beta2": 0.0, "categories": ""}
MAX_ALPHA = 1000

NOT_CASES = "not a file of cases; `costbuilder cases add` makes one"
_CUT_SHORT = "damaged file of cases: it is cut short or overwritten; restore it from a copy"
_CAUSES = {sqlite3.SQLITE_NOTADB: NOT_CASES, sqlite3.SQLITE_CORRUPT: _CUT_SHORT}
_WAIT_SECONDS = 60
_SCHEMA = f"""
    PRAGMA application_id = {APPLICATION_ID};
    PRAGMA user_version = {FORMAT_VERSION};
    CREATE TABLE settings (key TEXT PRIMARY KEY, value NOT NULL);
    CREATE TABLE thesaurus (word TEXT, category TEXT, PRIMARY KEY (word, category)) WITHOUT ROWID;
    CREATE TABLE sentences (
        id INTEGER PRIMARY KEY AUTOINCREMENT, text TEXT NOT NULL UNIQUE,
        fingerprint INTEGER NOT NULL, file TEXT, line INTEGER
    );
    CREATE INDEX sentences_by_fingerprint ON sentences (fingerprint);
    CREATE TABLE nodes (
        id INTEGER PRIMARY KEY, word TEXT NOT NULL, labels TEXT NOT NULL, UNIQUE (word, labels)
    );
    CREATE TABLE bunsetsu (
        sentence INTEGER REFERENCES sentences, position INTEGER, text TEXT NOT NULL,
        node INTEGER NOT NULL REFERENCES nodes, relation TEXT NOT NULL, comma INTEGER NOT NULL,
        PRIMARY KEY (sentence, position)
    ) WITHOUT ROWID;
    CREATE TABLE links (
        id INTEGER PRIMARY KEY, dependent INTEGER NOT NULL REFERENCES nodes,
        head INTEGER NOT NULL REFERENCES nodes, relation TEXT NOT NULL,
        type TEXT NOT NULL CHECK (type IN ('A', 'B')), UNIQUE (dependent, head, relation, type)
    );
    CREATE TABLE sources (
        sentence INTEGER REFERENCES sentences, dependent INTEGER, head INTEGER,
        link INTEGER NOT NULL REFERENCES links, chance REAL NOT NULL,
        PRIMARY KEY (sentence, dependent, head)
    ) WITHOUT ROWID
"""


class Arc(NamedTuple):
    """A link within its sentence. `probability` is what the base parser gave it."""

    dependent: int
    head: int
    type: str
    probability: float


class Case(NamedTuple):
    """A corrected tree, as it is written to a file of cases."""

    text: str
    fingerprint: int
    file: str | None
    line: int
    bunsetsu: "list[tuple[str, Spelled]]"
    arcs: list[Arc]


class Store:
    """One transaction on a file of cases."""

    def __init__(self, database: sqlite3.Connection, path: str | PathLike[str]) -> None:
        self.path, self.query = path, database.execute
        self._query_each = database.executemany

    def settings(self) -> dict[str, Any]:
        """The file's settings, checked, with defaults for those that it lacks."""
        found = DEFAULTS | dict(self.query("SELECT key, value FROM settings"))
        if found.get("units") not in CONVENTIONS or not isinstance(found["categories"], str):
            raise InputError("damaged file of cases: its settings cannot be read", self.path)
        self._check_constants(found)
        return found

    def configure(self, settings: Mapping[str, Any]) -> None:
        """Check and store the given settings, leaving the others."""
        self._check_constants(settings)
        self._query_each("REPLACE INTO settings VALUES (?, ?)", settings.items())

    def _check_constants(self, settings: Mapping[str, Any]) -> None:
        for name, most in (("alpha", MAX_ALPHA), ("beta1", 1), ("beta2", 1)):
            value = settings.get(name, 0)
            if not isinstance(value, int | float) or not 0 <= value <= most:
                raise InputError(f"{name} must be from 0 to {most}, not {value!r}", self.path)

    def thesaurus(self) -> dict[str, list[str]]:
        """The categories of each word in the stored thesaurus."""
        words: dict[str, list[str]] = {}
        for word, category in self.query("SELECT word, category FROM thesaurus"):
            words.setdefault(word, []).append(category)
        return words

    def replace_thesaurus(self, words: dict[str, list[str]]) -> None:
        """Store this thesaurus in place of the present one."""
        self.query("DELETE FROM thesaurus")
        rows = ((word, name) for word, names in words.items() for name in names)
        self._query_each("INSERT INTO thesaurus VALUES (?, ?)", rows)

    def add(self, cases: Iterable[Case]) -> int:
        """Store cases. Returns how many replaced an earlier one, whose number they keep."""
        replaced = 0
        for case in cases:
            same = "SELECT id FROM sentences WHERE text = ? OR fingerprint = ?"
            former = [number for (number,) in self.query(same, case[:2])]
            self._delete(former)
            self._insert(case, min(former, default=None))
            replaced += bool(former)
        if replaced:
            self._sweep()
        return replaced

    def remove(self, names: Sequence[str]) -> int:
        """Delete cases, each named by its number or its text. Returns how many."""
        numbers = {self.number_of(name) for name in names}
        self._delete(numbers)
        self._sweep()
        return len(numbers)

    def number_of(self, name: str) -> int:
        """Find the case that a user names by its number or its text."""
        column = "id" if name.isascii() and name.isdecimal() else "text"
        text = name.encode(errors="replace").decode()
        found = self.query(f"SELECT id FROM sentences WHERE {column} = ?", [text]).fetchone()
        if not found:
            raise InputError(
                f"has no case {name[:60]!r}; `costbuilder cases list` shows them", self.path
            )
        return found[0]

    def totals(self) -> str:
        """How many cases, nodes and links the file holds, as a line for the user."""
        sentences, nodes, right, wrong = (
            self.query(f"SELECT count(*) FROM {rows}").fetchone()[0]
            for rows in ("sentences", "nodes", "links WHERE type = 'A'", "links WHERE type = 'B'")
        )
        return f"cases {sentences:,}, nodes {nodes:,}, A links {right:,}, B links {wrong:,}"

    def _insert(self, case: Case, number: int | None) -> None:
        row = (number, *case[:4])
        number = self.query("INSERT INTO sentences VALUES (?, ?, ?, ?, ?)", row).lastrowid
        nodes = []
        for position, (text, node) in enumerate(case.bunsetsu):
            nodes.append(self._id_in("nodes", word=node.word, labels=node.labels))
            values = (number, position, text, nodes[-1], node.relation, node.comma)
            self.query("INSERT INTO bunsetsu VALUES (?, ?, ?, ?, ?, ?)", values)
        for dependent, head, kind, probability in case.arcs:
            relation = case.bunsetsu[dependent][1].relation
            link = self._id_in(
                "links", dependent=nodes[dependent], head=nodes[head], relation=relation, type=kind
            )
            self.query(
                "INSERT INTO sources VALUES (?, ?, ?, ?, ?)",
                (number, dependent, head, link, probability),
            )

    def _id_in(self, table: str, **row: str | int) -> int:
        names, marks, values = ", ".join(row), ", ".join("?" * len(row)), list(row.values())
        found = self.query(f"SELECT id FROM {table} WHERE ({names}) = ({marks})", values).fetchone()
        if found:
            return found[0]
        return self.query(f"INSERT INTO {table} ({names}) VALUES ({marks})", values).lastrowid or 0

    def _delete(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            self.query("DELETE FROM sources WHERE sentence = ?", [number])
            self.query("DELETE FROM bunsetsu WHERE sentence = ?", [number])
            self.query("DELETE FROM sentences WHERE id = ?", [number])

    def _sweep(self) -> None:
        self.query("DELETE FROM links WHERE id NOT IN (SELECT link FROM sources)")
        self.query("DELETE FROM nodes WHERE id NOT IN (SELECT node FROM bunsetsu)")


@contextmanager
def open_store(
    path: str | PathLike[str], write: bool = False, create_for: str | None = None
) -> Iterator[Store]:
    """Open a file of cases for one transaction.

    All of the block's changes are kept, or none. `create_for` names a new file's convention.
    """
    file = Path(path)
    try:
        if create_for:
            file.parent.mkdir(parents=True, exist_ok=True)
        elif not file.exists():
            raise InputError("no such file; `costbuilder cases add` makes one", path)
        if file.is_dir():
            raise InputError(NOT_CASES, path)
        # Even a reader asks to write, so that it can undo what a killed writer left half done.
        address = f"{file.resolve().as_uri()}?mode={'rwc' if create_for else 'rw'}"
        connection = sqlite3.connect(address, timeout=_WAIT_SECONDS, isolation_level=None, uri=True)
        with closing(connection) as database:
            store = Store(database, path)
            store.query("BEGIN IMMEDIATE" if write else "BEGIN")
            _check_or_create(store, create_for)
            if is_cut_short(database, path):
                raise InputError(_CUT_SHORT, path)
            yield store
            store.query("COMMIT")
    except sqlite3.Error as error:
        cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0), cause_of(error))
        raise InputError(cause, path) from None


def convention_in(path: str | PathLike[str]) -> str | None:
    """The convention of a file of cases, or None if the file is yet to be made."""
    if not Path(path).exists() or not Path(path).stat().st_size:
        return None
    with open_store(path) as store:
        return store.settings()["units"]


def _check_or_create(store: Store, convention: str | None) -> None:
    is_blank = not store.query("SELECT 1 FROM sqlite_master").fetchone()
    # So is another program's database before its first table, and any file of one byte.
    if convention and is_blank and not Path(store.path).stat().st_size:
        for statement in _SCHEMA.split(";"):
            store.query(statement)
        store.configure({"units": convention, **DEFAULTS})
    if store.query("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise InputError(NOT_CASES, store.path)
    if store.query("PRAGMA user_version").fetchone()[0] > FORMAT_VERSION:
        raise InputError(
            "these cases are from a later costbuilder; upgrade to use them", store.path
        )


def check_convention(store: Store, convention: str) -> None:
    """Refuse a file of cases that was made for another convention."""
    if (own := store.settings()["units"]) != convention:
        raise InputError(f"these cases are for units {own}, not {convention}", store.path)
