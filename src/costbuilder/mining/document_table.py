"""The table of a corpus's documents, with a column for each field that any of them has."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import chain, islice
from os.path import basename, dirname
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from costbuilder.corpus.headers import MAX_FIELDS, read_headers
from costbuilder.corpus.tables import table_writer
from costbuilder.mining.columns import optional_text, to_arrow

# Names that mean something else in a join of the tables, or in a query.
_TAKEN = {
    *("document", "file", "folder", "line", "date", "year", "month", "sentence", "text", "offset"),
    *("position", "start", "end", "pattern", "word", "pos", "head", "head_word", "cost"),
}
_GROUP_ROWS = 1 << 14
_EPOCH = date(1970, 1, 1)
_log = logging.getLogger("costbuilder")


def write_documents(header_files: Sequence[Path], path: Path) -> list[int]:
    """Write the table from each part's headers. Returns the number of each part's first."""
    names: dict[str, str] = {}  # by their lower case, since SQL does not tell Title from title
    firsts, too_many = [0], False
    for file in header_files:
        firsts.append(firsts[-1])
        for _, header in read_headers(file):
            firsts[-1] += 1
            for key, name, _ in _named(header.fields):
                if len(names) < MAX_FIELDS:
                    names.setdefault(key, name)
                too_many |= key not in names
    if too_many:
        _log.warning("the documents have over %d fields; the first are kept", MAX_FIELDS)

    documents = chain.from_iterable(map(read_headers, header_files))
    with table_writer(path, _GROUP_ROWS) as write:
        for first in range(0, firsts[-1], _GROUP_ROWS):
            files, headers = zip(*islice(documents, _GROUP_ROWS), strict=True)
            fields = [{key: value for key, _, value in _named(one.fields)} for one in headers]
            write(
                {
                    "document": to_arrow(np.arange(first, first + len(files))),
                    "file": optional_text(files),
                    "folder": optional_text([basename(dirname(file)) for file in files]),
                    "line": to_arrow(np.array([one.line for one in headers], np.int64)),
                    "date": _dates([one.date for one in headers]),
                }
                | {
                    name: optional_text([own.get(key) for own in fields])
                    for key, name in names.items()
                }
            )
    return firsts[:-1]


def _named(fields: Mapping[str, str]) -> Iterator[tuple[str, str, str]]:
    """Each field's column, in lower case and as it is spelled, and its value."""
    used: set[str] = set()
    for name, value in fields.items():
        while name.lower() in _TAKEN or name.lower() in used:
            name = f"source_{name}"
        used.add(name.lower())
        yield name.lower(), name, value


def _dates(dates: list[date | None]) -> Any:
    days = np.array([((day or _EPOCH) - _EPOCH).days for day in dates], np.int32)
    return to_arrow(days, np.array([day is not None for day in dates])).view(pa.date32())
