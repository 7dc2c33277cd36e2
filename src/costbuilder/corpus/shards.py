"""Cutting a part of a corpus into sentences, and those into shards."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from costbuilder.atomic import atomic_path
from costbuilder.corpus.documents import Block, ReadOptions, read_corpus
from costbuilder.corpus.headers import header_line
from costbuilder.corpus.manifest import CorpusManifest, Shard, note_skip, noting_warnings
from costbuilder.corpus.sentences import sentences_of
from costbuilder.corpus.shard_names import row_groups_of
from costbuilder.corpus.sources import Skip
from costbuilder.text.batches import batched
from costbuilder.text.decoding import BLOCK_BYTES

# A shard is a run of row groups, so more of them make the shards more even.
_GROUPS_IN_SHARD = 16
# `document` counts from the part's first.
_PLACES = ("document", "line", "offset")
_SCHEMA = pa.schema({"text": pa.string(), **dict.fromkeys(_PLACES, pa.int64())})

# A sentence's text, and its _PLACES.
_Sentence = tuple[str, int, int, int]


def write_sentences(
    files: Iterable[Path],
    options: ReadOptions,
    shards: Sequence[str],
    shard_size: int,
    path: Path,
    headers_path: Path,
) -> CorpusManifest:
    """Write the files' sentences to one Parquet file, which the named shards share evenly.

    The documents' headers go to `headers_path`.
    """
    manifest, sizes = CorpusManifest(), []
    with (
        noting_warnings(manifest),
        atomic_path(path) as draft,
        draft.open("wb") as stream,
        atomic_path(headers_path) as headers_draft,
        headers_draft.open("wb") as headers,
        pq.ParquetWriter(stream, _SCHEMA, use_dictionary=False, write_statistics=False) as writer,
    ):
        sentences = _sentences(_blocks(files, options, path.parent, manifest, headers))
        for group in batched(sentences, lambda one: len(one[0]), shard_size // _GROUPS_IN_SHARD):
            texts, *places = zip(*group, strict=True)
            writer.write_table(_table(texts, places), len(group))
            sizes.append((len(group), sum(map(len, texts))))
    for name in shards:
        own = [sizes[group] for group in row_groups_of(name, len(sizes))]
        manifest.shards.append(Shard(name, sum(n for n, _ in own), sum(n for _, n in own)))
    return manifest


def _blocks(
    files: Iterable[Path],
    options: ReadOptions,
    scratch: Path,
    manifest: CorpusManifest,
    headers: BinaryIO,
) -> Iterator[Block]:
    for item in read_corpus(files, options, scratch):
        if isinstance(item, Skip):
            note_skip(item, manifest)
            continue
        characters = len(item.text) - item.text.count("\n")
        layout = f"{item.layout}\t{item.encoding}"
        manifest.note_read(str(item.file), layout, int(bool(item.header)), characters)
        if item.header:
            headers.write(header_line(item.name, item.header))
        yield item


def _sentences(blocks: Iterable[Block]) -> Iterator[_Sentence]:
    document = -1
    for group in batched(blocks, lambda block: len(block.text), BLOCK_BYTES):
        documents = document + np.cumsum([bool(block.header) for block in group])
        document = int(documents[-1])
        for text, _, starts, ends, owners, lines, offsets in sentences_of(group):
            texts = [text[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
            places = documents[owners].tolist(), lines.tolist(), offsets.tolist()
            yield from zip(texts, *places, strict=True)


def _table(sentences: Sequence[str], places: Sequence[Sequence[int]]) -> pa.Table:
    encoded = [sentence.encode() for sentence in sentences]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    # pa.array would import pandas, which takes longer than writing the file.
    buffers = pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))
    numbers = (
        pa.Array.from_buffers(pa.int64(), len(one), [None, pa.py_buffer(np.array(one, np.int64))])
        for one in places
    )
    texts = pa.StringArray.from_buffers(len(encoded), *buffers)
    return pa.Table.from_arrays([texts, *numbers], schema=_SCHEMA)
