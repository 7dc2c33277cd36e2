"""Bunsetsu as columns, in memory and in Parquet. docs/workflow.md describes the files."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.errors import InputError
from costbuilder.lexicon.arrays import pack_strings
from costbuilder.lexicon.store import lexicon_digest
from costbuilder.mining.columns import text_to_arrow, to_arrow, to_numpy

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


def positions_of(rows: Rows) -> np.ndarray:
    """Where each row starts in the rows' joined text. Rows that cover the same text share these."""
    return offsets_of(rows.end - rows.start)


def segments_of(results: Sequence[Rows]) -> list[np.ndarray]:
    """Cut the text at the boundaries that all results have, and give each row its segment."""
    positions = [positions_of(rows) for rows in results]
    votes = np.zeros(positions[0][-1] + 1, np.int8)
    for starts in positions:
        votes[starts] += 1
    return [np.cumsum(votes[starts[:-1]] == len(results)) - 1 for starts in positions]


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
                yield Rows(*map(to_numpy, [*places, words.offsets, words.values]))


def read_results(path: Path) -> Iterator[tuple[Rows, ...]]:
    """A batch's results are consecutive row groups, one for each method."""
    return zip(*[read_rows(path)] * len(METHODS), strict=True)


def _header() -> bytes:
    return json.dumps({"format_version": FORMAT_VERSION, "lexicon": lexicon_digest()}).encode()
