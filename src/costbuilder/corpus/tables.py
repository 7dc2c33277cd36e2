"""The files of an annotated corpus. docs/annotated-corpus.md describes them."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from costbuilder.atomic import atomic_path

FORMAT_VERSION = 1
FOLDER = "corpus"
DOCUMENTS, SENTENCES, BUNSETSU, WORDS, VOCABULARY = TABLES = (
    "documents.parquet",
    "sentences.parquet",
    "bunsetsu.parquet",
    "words.parquet",
    "vocabulary.parquet",
)

_KEY = b"costbuilder"
# Columns with few values, and columns that rise by small steps.
_REPEATING = ("file", "folder", "pattern", "word", "pos", "head_word", "cost", "head")
_RISING = ("document", "sentence", "line", "position", "start", "end")
_MAX_WAITING_BYTES = 1 << 27


@contextmanager
def table_writer(path: Path, group_rows: int, **about: str) -> Iterator[Callable[..., None]]:
    """Give a function that adds rows, as a dict of Arrow arrays. It must be called at least once.

    A row group has `group_rows` rows, however they came. `about` goes into the metadata.
    """
    import pyarrow as pa

    with atomic_path(path) as draft, draft.open("wb") as stream:
        waiting: list[Any] = []
        writer: Any = None
        total = 0

        def flush(whole: bool) -> None:
            table = pa.concat_tables(waiting)
            count = len(table) if whole else len(table) - len(table) % group_rows
            for start in range(0, count, group_rows):
                writer.write_table(table.slice(start, group_rows).combine_chunks(), group_rows)
            waiting[:] = [table.slice(count)]

        def write(columns: dict[str, Any]) -> None:
            nonlocal writer, total
            waiting.append(pa.Table.from_arrays(list(columns.values()), list(columns)))
            writer, total = writer or _open(stream, waiting[0].schema), total + len(waiting[-1])
            too_large = sum(table.nbytes for table in waiting) > _MAX_WAITING_BYTES
            if too_large or sum(map(len, waiting)) >= group_rows:
                flush(too_large)
            elif len(waiting) > 64:
                waiting[:] = [pa.concat_tables(waiting).combine_chunks()]

        try:
            yield write
            flush(True)
            shape = {"rows": total, "columns": writer.schema.names}
            header = {"format_version": FORMAT_VERSION, **about, **shape}
            writer.add_key_value_metadata({_KEY: json.dumps(header)})
        finally:
            if writer:
                writer.close()


def is_corpus_table(path: Path) -> bool:
    """Whether a Parquet file has our metadata, and still the rows and columns that it names."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        with path.open("rb") as stream:
            metadata = pq.read_metadata(stream)
        header = json.loads((metadata.metadata or {})[_KEY])
        # A table that was read and saved again keeps our metadata, but gains more.
        same = (header["rows"], header["columns"]) == (metadata.num_rows, metadata.schema.names)
        return same and len(metadata.metadata) == 1
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError):
        return False


def _open(stream: Any, schema: Any) -> Any:
    import pyarrow.parquet as pq

    return pq.ParquetWriter(
        stream,
        schema,
        compression="zstd",
        compression_level=1,
        use_dictionary=[name for name in schema.names if name in _REPEATING],
        column_encoding={name: "DELTA_BINARY_PACKED" for name in schema.names if name in _RISING},
        write_statistics=[name for name in schema.names if name in ("document", "sentence")],
        store_schema=False,
    )
