"""A table with a row for each word, built from the arrays: Parquet, or a pandas DataFrame."""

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
from costbuilder.formats.utf8 import Packed, packed_characters
from costbuilder.lexicon.arrays import unpack_strings
from costbuilder.lexicon.store import load_details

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
_MIN_GROUP_ROWS = 1 << 16
# Past this, Parquet would write a long sentence's text again for each of its words.
_MAX_DICTIONARY_BYTES = 1 << 28
_SURROGATE = re.compile("[\ud800-\udfff]")


def word_table(engine: Engine, block: Block, result: Result, heads: np.ndarray | None) -> pa.Table:
    """Give a block's words as a table of SCHEMA. Without `heads`, that column is null."""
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
    files = pa.array([file and _encodable(file) for file in block.files], pa.string())
    spellings, tags = _strings(Packed(*details.spellings)), pa.array(words["tag"])
    columns = {
        "document": block.document_numbers()[sentence],
        "file": files.dictionary_encode().take(block.file_of[sentence]),
        "line": block.lines[sentence],
        "offset": block.offsets[sentence],
        "sentence": block.first_sentence + sentence,
        "text": _spans(characters, starts, ends).dictionary_encode().take(sentence),
        "bunsetsu": shown_before[bunsetsu] - shown_before[firsts[sentence]],
        "pattern": _strings(packed_patterns(engine, result)).take(bunsetsu),
        "cost": result.rows["cost"][bunsetsu],
        "head": pa.nulls(len(rows), pa.int32()) if heads is None else heads[bunsetsu],
        "start": rows["start"],
        "end": rows["end"],
        "surface": surfaces,
        **{
            key: pc.if_else(words[key] == 0, surfaces, spellings.take(words[key]))
            for key in ("lemma", "reading")
        },
        **{key: names.take(tags) for key, names in zip(_TAGS, _tag_names(), strict=True)},
        "unknown": words["unknown"] != 0,
    }
    return pa.table(columns, schema=SCHEMA)


def write_parquet(tables: Iterable[pa.Table], file: IO[bytes]) -> None:
    """Write tables of words as one Parquet file. Small ones share a row group."""
    with pq.ParquetWriter(
        file,
        SCHEMA,
        dictionary_pagesize_limit=_MAX_DICTIONARY_BYTES,
        write_statistics=["document", "line", "sentence"],
    ) as writer:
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
    return pa.concat_tables(tables or [SCHEMA.empty_table()]).to_pandas()


def _encodable(text: str) -> str:
    return _SURROGATE.sub("\ufffd", text)


def _strings(strings: Packed) -> pa.Array:
    buffers = map(pa.py_buffer, (strings.offsets, strings.data))
    return pa.StringArray.from_buffers(len(strings.offsets) - 1, *buffers)


def _spans(characters: Packed, starts: np.ndarray, ends: np.ndarray) -> pa.Array:
    """Spans in order, as every other string of an array that also has the gaps between them."""
    bounds = np.append(np.stack((starts, ends), axis=1), len(characters.offsets) - 1)
    with_gaps = _strings(Packed(characters.data, characters.offsets[bounds]))
    return with_gaps.take(np.arange(0, len(with_gaps), 2))


@cache
def _tag_names() -> list[pa.Array]:
    tags = (tag.split(",") for tag in unpack_strings(load_details().tags))
    return [pa.array(names) for names in zip(*tags, strict=True)]
