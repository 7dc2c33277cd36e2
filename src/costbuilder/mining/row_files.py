"""A shard's bunsetsu in Parquet. docs/workflow.md describes the files."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.errors import InputError
from costbuilder.lattice.rows import MATCHES, Rows
from costbuilder.lexicon.store import lexicon_digest
from costbuilder.mining.columns import text_to_arrow, to_arrow, to_numpy
from costbuilder.text.strings import pack_strings

FORMAT_VERSION = 1

_KEY = b"costbuilder"
_PLACE_COLUMNS = ("sentence", "start", "end")


@contextmanager
def rows_writer(path: Path) -> Iterator[Callable[[Rows, str], None]]:
    """Give a function that writes one method's rows as a row group."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    number = pa.field("element", pa.int32(), nullable=False)
    columns = dict.fromkeys(_PLACE_COLUMNS, pa.int32())
    columns |= {"words": pa.list_(number), "method": pa.dictionary(pa.int8(), pa.string())}
    fields = [pa.field(name, kind, nullable=False) for name, kind in columns.items()]
    schema = pa.schema(fields, {_KEY: _header()})
    options = {"use_dictionary": ["method"], "write_statistics": False, "compression": "lz4"}
    with (
        atomic_path(path) as draft,
        draft.open("wb") as stream,
        pq.ParquetWriter(stream, schema, **options) as writer,
    ):

        def write(rows: Rows, method: str) -> None:
            if count := len(rows.start):
                *places, firsts, entries = (to_arrow(np.asarray(c, np.int32)) for c in rows)
                words = pa.ListArray.from_arrays(firsts, entries, columns["words"])
                zeros, name = to_arrow(np.zeros(count, np.int8)), pack_strings([method])
                methods = pa.DictionaryArray.from_arrays(zeros, text_to_arrow(name))
                group = pa.Table.from_arrays([*places, words, methods], schema=schema)
                writer.write_table(group, count)

        yield write


def read_rows(path: Path) -> Iterator[Rows]:
    """Yield each row group of a file, which must have been written with this lexicon."""
    import pyarrow.parquet as pq

    with path.open("rb") as stream:
        file = pq.ParquetFile(stream)
        if (file.schema_arrow.metadata or {}).get(_KEY) != _header():
            cause = "was made with another grammar or another version; run the workflow again"
            raise InputError(cause, path)
        for index in range(file.num_row_groups):
            group = file.read_row_group(index, [*_PLACE_COLUMNS, "words"], use_threads=False)
            if group.num_rows:
                *places, words = (column.chunk(0) for column in group.combine_chunks().columns)
                yield Rows(*map(to_numpy, [*places, words.offsets, words.values]))


def read_results(path: Path) -> Iterator[tuple[Rows, ...]]:
    """Yield the three matches' rows for each batch. They are consecutive row groups."""
    return zip(*[read_rows(path)] * len(MATCHES), strict=True)


def _header() -> bytes:
    return json.dumps({"format_version": FORMAT_VERSION, "lexicon": lexicon_digest()}).encode()
