"""Arrow arrays and small Parquet files, made from buffers and read as buffers.

pyarrow's own conversions import pandas, which takes longer than most jobs.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.text.strings import Strings, pack_strings


def to_arrow(values: np.ndarray, valid: np.ndarray | None = None) -> Any:
    """Wrap an array of numbers as an Arrow array, which is null where `valid` is false."""
    import pyarrow as pa

    data = pa.py_buffer(np.ascontiguousarray(values))
    buffers = [None if valid is None else _bits(valid), data]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def to_numpy(array: Any) -> np.ndarray:
    """View an Arrow array of numbers, with no nulls, as a NumPy array."""
    kind = np.dtype(str(array.type))
    return np.frombuffer(array.buffers()[1] or b"", kind, len(array), array.offset * kind.itemsize)


def text_to_arrow(strings: Strings) -> Any:
    """Wrap packed strings as an Arrow array."""
    import pyarrow as pa

    data, offsets = map(pa.py_buffer, strings)
    return pa.StringArray.from_buffers(len(strings.offsets) - 1, offsets, data)


def optional_text(values: Sequence[str | None]) -> Any:
    """Make an Arrow array of strings, some of which may be null."""
    import pyarrow as pa

    data, offsets = map(pa.py_buffer, pack_strings(value or "" for value in values))
    valid = _bits(np.array([value is not None for value in values], np.bool_))
    return pa.StringArray.from_buffers(len(values), offsets, data, valid)


def to_strings(array: Any) -> Strings:
    """Copy an Arrow array of strings as packed strings."""
    _, offsets, data = array.buffers()
    bounds = np.frombuffer(offsets, np.int32)[array.offset : array.offset + len(array) + 1]
    # A copy, since a kernel is compiled anew for an array that is read-only.
    return Strings(np.frombuffer(data, np.uint8)[bounds[0] : bounds[-1]].copy(), bounds - bounds[0])


def lists_of(firsts: np.ndarray, items: Any) -> Any:
    """Group an Arrow array into lists, given the first item of each and one more to close."""
    import pyarrow as pa

    return pa.ListArray.from_arrays(to_arrow(np.asarray(firsts, np.int32)), items)


def flattened(lists: Any) -> tuple[np.ndarray, Any]:
    """Undo `lists_of`."""
    firsts = to_numpy(lists.offsets)
    return firsts - firsts[0], lists.values.slice(int(firsts[0]), int(firsts[-1] - firsts[0]))


def write_columns(path: Path, columns: Mapping[str, np.ndarray | list[str]]) -> None:
    """Write a Parquet file. Each column is an array of integers or a list of strings."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    arrays = [
        text_to_arrow(pack_strings(values)) if isinstance(values, list) else to_arrow(values)
        for values in columns.values()
    ]
    with atomic_path(path) as draft, draft.open("wb") as stream:
        pq.write_table(pa.Table.from_arrays(arrays, list(columns)), stream, write_statistics=False)


def read_columns(path: Path, *names: str) -> list[Any]:
    """Read the named columns of a file that `write_columns` wrote."""
    import pyarrow.parquet as pq

    with path.open("rb") as stream:
        table = pq.ParquetFile(stream).read(list(names), use_threads=False)
    return [
        column.to_pylist()
        if "string" in str(column.type)
        else np.concatenate([np.zeros(0, str(column.type)), *map(to_numpy, column.chunks)])
        for column in map(table.column, names)
    ]


def _bits(flags: np.ndarray) -> Any:
    import pyarrow as pa

    return pa.py_buffer(np.packbits(flags, bitorder="little"))
