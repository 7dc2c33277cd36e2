"""Parquet, with one document a row."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from costbuilder.corpus.readers.records import SAMPLE_RECORDS, read_records
from costbuilder.corpus.readers.source import Content
from costbuilder.errors import InputError

_PANDAS_INDEX = "__index_level_"


def read(stream: Any, name: str, text_column: Sequence[str], date_column: str | None) -> Content:
    """Read the text column of an open Parquet file, a few rows at a time."""
    rows = enumerate(_parquet_rows(stream, name), 1)
    return read_records("Parquet", rows, name, text_column, date_column)


def _parquet_rows(stream: Any, name: str) -> Iterator[dict[str, Any]]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(stream, buffer_size=1 << 20, pre_buffer=False)
        columns = [
            field.name
            for field in file.schema_arrow
            if "string" in str(field.type)
            or (pa.types.is_primitive(field.type) and not field.name.startswith(_PANDAS_INDEX))
        ]
        for batch in file.iter_batches(SAMPLE_RECORDS, columns=columns, use_threads=False):
            for index, field in reversed(list(enumerate(batch.schema))):
                if pa.types.is_temporal(field.type):  # Python's own types cannot hold them all
                    values, batch = batch.column(index), batch.remove_column(index)
                    with suppress(pa.ArrowException):
                        batch = batch.add_column(index, field.name, values.cast(pa.string()))
            yield from batch.to_pylist()
    except (pa.ArrowException, OSError, UnicodeError):
        raise InputError("this Parquet file is damaged or cut short", name) from None
