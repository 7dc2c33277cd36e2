"""Parquet, with one document a row."""

from collections.abc import Iterator, Sequence
from typing import Any

from costbuilder.corpus.readers.records import SAMPLE_RECORDS, read_records
from costbuilder.corpus.readers.source import Content
from costbuilder.errors import InputError


def read(stream: Any, name: str, text_column: Sequence[str]) -> Content:
    """Read the text column of an open Parquet file, a few rows at a time."""
    return read_records("Parquet", _parquet_rows(stream, name), name, text_column)


def _parquet_rows(stream: Any, name: str) -> Iterator[dict[str, Any]]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(stream, buffer_size=1 << 20, pre_buffer=False)
        columns = [field.name for field in file.schema_arrow if "string" in str(field.type)]
        for batch in file.iter_batches(SAMPLE_RECORDS, columns=columns, use_threads=False):
            yield from batch.to_pylist()
    except (pa.ArrowException, OSError, UnicodeError):
        raise InputError("this Parquet file is damaged or cut short", name) from None
