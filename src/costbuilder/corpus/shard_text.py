"""Looking up the sentences of a shard by their number."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from costbuilder.corpus.shard_names import row_groups_of

_CONTEXT_CHARACTERS = 12


class ShardText:
    """The sentences of a shard, by their number.

    Holds one row group at a time, so it is quick when asked in order.
    """

    def __init__(self, path: str | Path, shard: str) -> None:
        self._file = pq.ParquetFile(pa.OSFile(bytes(Path(path))))
        self._groups = row_groups_of(shard, self._file.num_row_groups)
        groups = map(self._file.metadata.row_group, self._groups)
        self._firsts = [0, *accumulate(group.num_rows for group in groups)]
        self._first, self._data = 0, b""
        self._offsets: list[int] = [0]

    def __len__(self) -> int:
        return self._firsts[-1]

    def __iter__(self) -> Iterator[str]:
        for group in range(len(self._groups)):
            yield from self._read(group).to_pylist()

    def __getitem__(self, number: int) -> str:
        if not 0 <= number - self._first < len(self._offsets) - 1:
            self._load(bisect_right(self._firsts, number) - 1)
        row = number - self._first
        return self._data[self._offsets[row] : self._offsets[row + 1]].decode()

    def batches(self) -> Iterator[pa.RecordBatch]:
        """The sentences a row group at a time: `text`, `document`, `line` and `offset`."""
        for group in self._groups:
            rows = self._file.read_row_group(group, use_threads=False)
            yield from rows.combine_chunks().to_batches()

    def in_context(self, number: int, start: int, end: int) -> list[str]:
        """What comes before a span, the span, and what comes after it."""
        text, reach = self[number], _CONTEXT_CHARACTERS
        before = "…" * (start > reach) + text[max(start - reach, 0) : start].lstrip()
        after = text[end : end + reach].rstrip() + "…" * (end + reach < len(text))
        return [before, text[start:end], after]

    def _load(self, group: int) -> None:
        column = self._read(group)
        _, offsets, data = column.buffers()
        self._first, self._data = self._firsts[group], data.to_pybytes()
        self._offsets = np.frombuffer(offsets, np.int32, len(column) + 1).tolist()

    def _read(self, group: int) -> pa.Array:
        rows = self._file.read_row_group(self._groups[group], ["text"], use_threads=False)
        return rows["text"].combine_chunks()
