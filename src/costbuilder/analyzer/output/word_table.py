"""A table with a row for each word, built from the arrays: Parquet, or a pandas DataFrame."""

import base64
import re
from collections.abc import Iterable
from functools import cache
from typing import IO, TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from costbuilder.analyzer.blocks import Block
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.morphemes import morphemes_of
from costbuilder.analyzer.output.patterns import packed_patterns
from costbuilder.formats.utf8 import packed_characters
from costbuilder.lexicon.store import load_details
from costbuilder.text.strings import Strings, unpack_strings

if TYPE_CHECKING:
    import pandas as pd

_TAGS = ("pos", "subpos", "inflection_type", "inflection_form")
# Long strings that stand in many rows are kept once.
_SHARED = pa.dictionary(pa.int32(), pa.string())
SCHEMA = pa.schema(
    [
        ("document", pa.int64()),
        ("file", _SHARED),
        *((name, pa.int64()) for name in ("line", "offset", "sentence")),
        ("text", _SHARED),
        ("bunsetsu", pa.int32()),
        ("pattern", pa.string()),
        *((name, pa.int32()) for name in ("cost", "head", "start", "end")),
        *((name, pa.string()) for name in ("surface", "lemma", "reading", *_TAGS)),
        ("unknown", pa.bool_()),
    ],
    metadata={"costbuilder.words.version": "1"},
)
# As tables are built and written. Parquet would only encode these columns' strings again.
_REPEATED = ("pattern", "surface", "lemma", "reading", *_TAGS)
_BUILT = pa.schema(
    [field.with_type(_SHARED) if field.name in _REPEATED else field for field in SCHEMA]
)
_ENCODED = ["file", "text", "cost", *_REPEATED]
_NUMBERS = ("document", "line", "offset", "sentence", "bunsetsu", "head", "start", "end")
_MIN_GROUP_ROWS = 1 << 16
# Past this, Parquet would write a long sentence's text again for each of its words.
_MAX_DICTIONARY_BYTES = 1 << 28
_SURROGATE = re.compile("[\ud800-\udfff]")


def word_table(engine: Engine, block: Block, result: Result, heads: np.ndarray | None) -> pa.Table:
    """Give a block's words with SCHEMA's columns. Without `heads`, that column is null."""
    details, firsts = engine.details, result.analysis.first_bunsetsu
    rows, first_word = morphemes_of(details, result.lattice, result.analysis)
    bunsetsu = np.repeat(np.arange(firsts[-1]), np.diff(first_word))
    if not result.shown.all():
        rows, bunsetsu = rows[result.shown[bunsetsu]], bunsetsu[result.shown[bunsetsu]]
    sentence = np.repeat(np.arange(len(firsts) - 1), np.diff(firsts))[bunsetsu]
    shown_before = np.concatenate(([0], np.cumsum(result.shown)))
    text, starts, ends = block.own_text()
    characters, words = packed_characters(_encodable(text)), details.words.take(rows["word"])
    surfaces = _spans(characters, starts[sentence] + rows["start"], starts[sentence] + rows["end"])
    surfaces = surfaces.dictionary_encode()
    files = pa.array([file and _encodable(file) for file in block.files], pa.string())
    spellings, tags = _strings(details.spellings), pa.array(words["tag"])
    columns = {
        "document": block.document_numbers()[sentence],
        "file": files.dictionary_encode().take(block.file_of[sentence]),
        "line": block.lines[sentence],
        "offset": block.offsets[sentence],
        "sentence": block.first_sentence + sentence,
        "text": _spans(characters, starts, ends).dictionary_encode().take(sentence),
        "bunsetsu": shown_before[bunsetsu] - shown_before[firsts[sentence]],
        "pattern": _strings(packed_patterns(engine, result)).dictionary_encode().take(bunsetsu),
        "cost": result.rows["cost"][bunsetsu],
        "head": pa.nulls(len(rows), pa.int32()) if heads is None else heads[bunsetsu],
        "start": rows["start"],
        "end": rows["end"],
        "surface": surfaces,
        **{key: _spelled(spellings, words[key], surfaces) for key in ("lemma", "reading")},
        **{key: names.take(tags) for key, names in zip(_TAGS, _tag_names(), strict=True)},
        "unknown": words["unknown"] != 0,
    }
    return pa.table(columns, schema=_BUILT)


def write_parquet(tables: Iterable[pa.Table], file: IO[bytes]) -> None:
    """Write tables of words as one Parquet file. Small ones share a row group."""
    with pq.ParquetWriter(
        file,
        _BUILT,
        store_schema=False,
        use_dictionary=_ENCODED,
        column_encoding=dict.fromkeys(_NUMBERS, "DELTA_BINARY_PACKED"),
        dictionary_pagesize_limit=_MAX_DICTIONARY_BYTES,
        write_statistics=["document", "line", "sentence"],
    ) as writer:
        # The key under which Arrow keeps the types that a reader is to give the columns.
        schema = {b"ARROW:schema": base64.b64encode(SCHEMA.serialize())}
        writer.add_key_value_metadata(SCHEMA.metadata | schema)
        held, count = [], 0
        for table in tables:
            held.append(table)
            if (count := count + len(table)) >= _MIN_GROUP_ROWS:
                writer.write_table(pa.concat_tables(held).combine_chunks())
                held, count = [], 0
        if count:
            writer.write_table(pa.concat_tables(held).combine_chunks())


def to_frame(tables: list[pa.Table]) -> "pd.DataFrame":
    """Join tables of words into what pandas would read from their Parquet file."""
    return pa.concat_tables(tables or [_BUILT.empty_table()]).cast(SCHEMA).to_pandas()


def _spelled(spellings: pa.Array, numbers: np.ndarray, surfaces: pa.Array) -> pa.Array:
    """Each word's spelling, looked up once for all its uses. The number 0 means the surface."""
    codes = pa.array(np.where(numbers == 0, -1 - surfaces.indices.to_numpy(), numbers))
    codes = codes.dictionary_encode()
    distinct = codes.dictionary.to_numpy()
    written, own = surfaces.dictionary.take(np.maximum(-1 - distinct, 0)), np.maximum(distinct, 0)
    strings = pc.if_else(distinct < 0, written, spellings.take(own))
    return strings.dictionary_encode().take(codes.indices)


def _encodable(text: str) -> str:
    return _SURROGATE.sub("\ufffd", text)


def _strings(strings: Strings) -> pa.Array:
    buffers = map(pa.py_buffer, (strings.offsets, strings.data))
    return pa.StringArray.from_buffers(len(strings.offsets) - 1, *buffers)


def _spans(characters: Strings, starts: np.ndarray, ends: np.ndarray) -> pa.Array:
    """Spans in order, as every other string of an array that also has the gaps between them."""
    bounds = np.append(np.stack((starts, ends), axis=1), len(characters.offsets) - 1)
    with_gaps = _strings(Strings(characters.data, characters.offsets[bounds]))
    return with_gaps.take(np.arange(0, len(with_gaps), 2))


@cache
def _tag_names() -> list[pa.Array]:
    tags = (tag.split(",") for tag in unpack_strings(load_details().tags))
    return [pa.array(names).dictionary_encode() for names in zip(*tags, strict=True)]
