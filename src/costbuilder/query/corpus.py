"""An annotated corpus, opened for SQL.

No text of a user's is ever part of a statement. Values are bound, and the documents' columns go by
their positions, since a corpus chooses their names.
"""

import glob
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

import duckdb

from costbuilder.corpus.tables import BUNSETSU, DOCUMENTS, FOLDER, FORMAT_VERSION, TABLES
from costbuilder.errors import InputError
from costbuilder.query.spelling import folded

# Past this, DuckDB works in temporary files. Each thread needs a share of it.
MAX_MEMORY = "512MiB"
MAX_THREADS = 4

_FETCHED_ROWS = 2048
_REMEMBERED = 1024
_PLACEHOLDER = re.compile(r"\$(\w+)")
_DATE_FORMATS = {"year": "%Y", "month": "%Y-%m"}


class Parameters(dict[str, Any]):
    """The values that some pieces of SQL refer to."""

    def bind(self, value: object) -> str:
        """Keep a value, and give the placeholder that stands for it."""
        name = f"p{len(self)}"
        self[name] = value
        return f"${name}"


class AnnotatedCorpus:
    """The views `documents`, `sentences`, `bunsetsu`, `words` and `vocabulary`.

    Threads can share it. It keeps reading the files that it opened, whatever a run puts there.
    """

    def __init__(self, results: str | Path) -> None:
        self.folder = _find_tables(Path(results))
        with ExitStack() as stack, self._reading():
            spill_folder = stack.enter_context(TemporaryDirectory(prefix="costbuilder-query-"))
            self._database = stack.enter_context(_connect(spill_folder))
            columns = {name: self._open(name, stack) for name in TABLES}
            self._resources = stack.pop_all()
        self._asking = Lock()
        self._answer_to: Callable[[object], tuple[Lock, list[Any]]] = lru_cache(_REMEMBERED)(
            lambda _: (Lock(), [])
        )
        names = columns[DOCUMENTS]
        #: The documents' columns, each with its SQL in `documents d`.
        self.columns = {name: f"d.c{index}" for index, name in enumerate(names)}
        #: What documents are selected and counted by, each as SQL for a text that is never null.
        self.fields = {name: f"coalesce({sql}::VARCHAR, '')" for name, sql in self.columns.items()}
        for name, form in _DATE_FORMATS.items():
            self.fields[name] = f"coalesce(strftime({self.columns['date']}, '{form}'), '')"

    def __enter__(self) -> "AnnotatedCorpus":
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def field(self, typed: str, *others: str) -> str:
        """The name of a field of the documents, or one of `others`, typed in any width or case."""
        names = [*others, *self.fields]
        alike = (name for name in names if folded(name) == folded(typed))
        if found := (typed if typed in names else next(alike, None)):
            return found
        raise InputError(f"there is no field {typed!r}; choose from {', '.join(names)}")

    def rows(self, sql: str, parameters: Mapping[str, Any] | None = None) -> Iterator[Any]:
        """Run a statement and give its rows. It need not use all the parameters."""
        return self._rows(*_positional(sql, parameters or {}))

    def value(self, sql: str, parameters: Mapping[str, Any] | None = None) -> Any:
        """The first value of a statement's first row, or None if it has no row.

        The tables of one page ask much the same at once, so each waits for the first that asked.
        """
        statement = _positional(sql, parameters or {})
        with self._asking:
            lock, rows = self._answer_to(statement)
        with lock:
            if not rows:
                rows += list(self._rows(*statement)) or [(None,)]
        return rows[0][0]

    def _rows(self, sql: str, values: tuple[Any, ...]) -> Iterator[Any]:
        with self._reading(), self._database.cursor() as cursor:
            cursor.execute(sql, values)
            while rows := cursor.fetchmany(_FETCHED_ROWS):
                yield from rows

    def _open(self, name: str, stack: ExitStack) -> list[str]:
        """Make a table's view, and give the names of its columns."""
        path = self.folder / name
        # DuckDB reads a path as a glob, and only in UTF-8. An open file's own name is plain.
        source = f"/dev/fd/{stack.enter_context(path.open('rb')).fileno()}"
        if not os.path.exists(source):
            source = glob.escape(str(path.resolve()))
        try:
            sql = "SELECT value FROM parquet_kv_metadata($path) WHERE key = 'costbuilder'"
            (header,) = self._database.execute(sql, {"path": source}).fetchall()
            version = int(json.loads(header[0])["format_version"])
        except (duckdb.Error, ValueError, LookupError, TypeError):
            raise InputError("is damaged, or not a table that `build` wrote", path) from None
        if version > FORMAT_VERSION:
            raise InputError(f"has format version {version}; upgrade costbuilder to read it", path)
        table = self._database.read_parquet(source, hive_partitioning=False)
        names = table.columns
        if name == DOCUMENTS:
            renamed = ", ".join(f"#{index + 1} AS c{index}" for index in range(len(names)))
            table = table.project(f"#1 AS document, {renamed}")
        table.create_view(path.stem)
        return names

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except duckdb.Error as error:
            cause = str(error).partition("\n")[0]
            raise InputError(f"the query failed: {cause}", self.folder) from None


def _positional(sql: str, parameters: Mapping[str, Any]) -> tuple[str, tuple[Any, ...]]:
    """A statement with its placeholders numbered in order, and just their values."""
    names = list(dict.fromkeys(_PLACEHOLDER.findall(sql)))
    numbered = _PLACEHOLDER.sub(lambda found: f"${names.index(found[1]) + 1}", sql)
    return numbered, tuple(parameters[name] for name in names)


def _find_tables(path: Path) -> Path:
    """The folder of the tables, given the results folder, that folder, or a file in either."""
    if not path.exists():
        raise InputError("no such folder; give the results folder of `costbuilder build`", path)
    results = path if path.is_dir() else path.parent
    for folder in (results / FOLDER, results):
        if (folder / BUNSETSU).exists():
            return folder
    raise InputError(
        "has no annotated corpus; make it with `costbuilder build CORPUS --out RESULTS`, "
        "with the setting `annotate` left on",
        path,
    )


def _connect(spill_folder: str) -> duckdb.DuckDBPyConnection:
    database = duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "python_enable_replacements": False,
            "memory_limit": MAX_MEMORY,
            "temp_directory": spill_folder,
            "threads": min(os.cpu_count() or 1, MAX_THREADS),
        }
    )
    database.execute("SET enable_progress_bar = false")
    return database
