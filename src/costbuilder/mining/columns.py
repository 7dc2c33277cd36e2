"""Arrow arrays and small Parquet files, made from buffers and read as buffers.

pyarrow's own conversions import pandas, which takes longer than most jobs.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.lexicon.arrays import Strings, pack_strings


def to_arrow(values: np.ndarray) -> Any:
    """Wrap an array of numbers as an Arrow array."""
    import pyarrow as pa

    data = pa.py_buffer(np.ascontiguousarray(values))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, data])


def to_numpy(array: Any) -> np.ndarray:
    """View an Arrow array of numbers, with no nulls, as a NumPy array."""
    kind = np.dtype(str(array.type))
    return np.frombuffer(array.buffers()[1] or b"", kind, len(array), array.offset * kind.itemsize)


def text_to_arrow(strings: Strings) -> Any:
    """Wrap packed strings as an Arrow array."""
    import pyarrow as pa

    data, offsets = map(pa.py_buffer, strings)
    return pa.StringArray.from_buffers(len(strings.offsets) - 1, offsets, data)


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
