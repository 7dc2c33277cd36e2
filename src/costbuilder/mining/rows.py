"""Bunsetsu as columns, in memory and in Parquet. docs/workflow.md describes the files.

Arrow arrays are made from buffers and read as buffers: pyarrow's own conversions import pandas,
which takes longer than most of these jobs.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.errors import InputError
from costbuilder.lexicon.records import Strings, pack_strings
from costbuilder.lexicon.store import lexicon_digest

if TYPE_CHECKING:
    from costbuilder.lattice.analysis import Analysis

FORMAT_VERSION = 1
METHODS = ("forward", "backward", "corrected")

_KEY = b"costbuilder"
_PLACE_COLUMNS = ("sentence", "start", "end")


class Rows(NamedTuple):
    """One row a bunsetsu, in the text's order. `words` are entries of the lexicon."""

    sentence: np.ndarray
    start: np.ndarray
    end: np.ndarray
    first_word: np.ndarray  # of each row, and one more to close the last
    words: np.ndarray


def rows_of(analysis: "Analysis", first_sentence: int = 0) -> Rows:
    counts = np.diff(analysis.first_bunsetsu)
    sentences = np.arange(first_sentence, first_sentence + len(counts), dtype=np.int32)
    return Rows(
        np.repeat(sentences, counts),
        analysis.bunsetsu["start"].copy(),
        analysis.bunsetsu["end"].copy(),
        analysis.first_token.copy(),
        analysis.tokens["entry"].copy(),
    )


def select(rows: Rows, mask: np.ndarray) -> Rows:
    lengths = np.diff(rows.first_word)
    words = rows.words[np.repeat(mask, lengths)]
    return Rows(
        rows.sentence[mask], rows.start[mask], rows.end[mask], offsets_of(lengths[mask]), words
    )


def concatenate(parts: Sequence[Rows]) -> Rows:
    columns = Rows(*map(np.concatenate, zip(*parts, strict=True)))
    lengths = np.concatenate([np.diff(part.first_word) for part in parts])
    return columns._replace(first_word=offsets_of(lengths))


def offsets_of(lengths: np.ndarray) -> np.ndarray:
    """Where each item starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)


@contextmanager
def rows_writer(path: Path) -> Iterator[Callable[[Rows, str], None]]:
    """Give a function that writes one method's rows as a row group."""
    import pyarrow as pa

    columns = {"words": pa.list_(pa.int32()), "method": pa.dictionary(pa.int32(), pa.string())}
    with _writer(path, columns) as write:

        def write_rows(rows: Rows, method: str) -> None:
            words = pa.ListArray.from_arrays(_to_arrow(rows.first_word), _to_arrow(rows.words))
            zeros, name = _to_arrow(np.zeros_like(rows.start)), _text(pack_strings([method]))
            write(rows, words, pa.DictionaryArray.from_arrays(zeros, name))

        yield write_rows


@contextmanager
def patterns_writer(path: Path) -> Iterator[Callable[[Rows, Strings], None]]:
    """Give a function that writes rows with their patterns as a row group."""
    import pyarrow as pa

    with _writer(path, {"pattern": pa.string()}) as write:
        yield lambda rows, patterns: write(rows, _text(patterns))


def read_rows(path: Path) -> Iterator[Rows]:
    """Yield each row group."""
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
                yield Rows(*map(_to_numpy, [*places, words.offsets, words.values]))


def _header() -> bytes:
    return json.dumps({"format_version": FORMAT_VERSION, "lexicon": lexicon_digest()}).encode()


@contextmanager
def _writer(path: Path, columns: dict[str, Any]) -> Iterator[Callable[..., None]]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    schema = pa.schema(dict.fromkeys(_PLACE_COLUMNS, pa.int32()) | columns, {_KEY: _header()})
    options = {"use_dictionary": ["method", "pattern"], "write_statistics": False}
    with (
        atomic_path(path) as draft,
        draft.open("wb") as stream,
        pq.ParquetWriter(stream, schema, compression="zstd", **options) as writer,
    ):

        def write(rows: Rows, *arrays: Any) -> None:
            places = map(_to_arrow, (rows.sentence, rows.start, rows.end))
            if count := len(rows.start):
                writer.write_table(pa.Table.from_arrays([*places, *arrays], schema=schema), count)

        yield write


def _text(strings: Strings) -> Any:
    import pyarrow as pa

    data, offsets = map(pa.py_buffer, strings)
    return pa.StringArray.from_buffers(len(strings.offsets) - 1, offsets, data)


def _to_arrow(values: np.ndarray) -> Any:
    import pyarrow as pa

    data = pa.py_buffer(np.ascontiguousarray(values, np.int32))
    return pa.Array.from_buffers(pa.int32(), len(values), [None, data])


def _to_numpy(array: Any) -> np.ndarray:
    data = array.buffers()[1] or b""
    return np.frombuffer(data, np.int32, len(array), array.offset * 4)
