"""Cutting a part of a corpus into sentences, and those into shards."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from costbuilder.atomic import atomic_path
from costbuilder.corpus.documents import ReadOptions, read_corpus
from costbuilder.corpus.manifest import CorpusManifest, Shard, note_skip, noting_warnings
from costbuilder.corpus.shard_names import row_groups_of
from costbuilder.corpus.sources import Skip
from costbuilder.text.batches import batched
from costbuilder.text.decoding import BLOCK_BYTES
from costbuilder.text.sentences import code_points, split_sentences

# A sentence's lattice is in memory whole, so a longer one is cut.
MAX_SENTENCE_CHARACTERS = 100_000

_SPLIT_AT_ONCE = 1 << 20
# A shard is a run of row groups, so more of them make the shards more even.
_GROUPS_IN_SHARD = 16
_SCHEMA = pa.schema({"text": pa.string()})


def write_sentences(
    files: Iterable[Path], options: ReadOptions, shards: Sequence[str], shard_size: int, path: Path
) -> CorpusManifest:
    """Write the files' sentences to one Parquet file, which the named shards share evenly."""
    manifest, sizes = CorpusManifest(), []
    with (
        noting_warnings(manifest),
        atomic_path(path) as draft,
        draft.open("wb") as stream,
        pq.ParquetWriter(stream, _SCHEMA, use_dictionary=False, write_statistics=False) as writer,
    ):
        texts = _texts(files, options, path.parent, manifest)
        sentences = chain.from_iterable(map(_sentences, texts))
        for group in batched(sentences, len, shard_size // _GROUPS_IN_SHARD):
            writer.write_table(_table(group), len(group))
            sizes.append((len(group), sum(map(len, group))))
    for name in shards:
        own = [sizes[group] for group in row_groups_of(name, len(sizes))]
        manifest.shards.append(Shard(name, sum(n for n, _ in own), sum(n for _, n in own)))
    return manifest


def _texts(
    files: Iterable[Path], options: ReadOptions, scratch: Path, manifest: CorpusManifest
) -> Iterator[str]:
    """Join small documents, so that the splitter is called seldom."""
    texts: list[str] = []
    size = 0
    for item in read_corpus(files, options, scratch):
        if isinstance(item, Skip):
            note_skip(item, manifest)
            continue
        characters = len(item.text) - item.text.count("\n")
        layout = f"{item.layout}\t{item.encoding}"
        manifest.note_read(str(item.file), layout, item.documents, characters)
        texts.append(item.text)
        size += len(item.text)
        if size >= BLOCK_BYTES:
            yield from _short_enough("".join(texts))
            texts, size = [], 0
    yield from _short_enough("".join(texts))


def _short_enough(text: str) -> Iterator[str]:
    """Cut a line of megabytes at full stops, since splitting takes many times its size."""
    start = 0
    while len(text) - start > _SPLIT_AT_ONCE:
        stop = start + _SPLIT_AT_ONCE
        cut = text.rfind("\n", start, stop) + 1 or text.rfind("。", start, stop) + 1 or stop
        yield text[start:cut]
        start = cut
    yield text[start:]


def _sentences(text: str) -> list[str]:
    spans = split_sentences(code_points(text))
    pairs = zip(spans.start.tolist(), spans.end.tolist(), strict=True)
    parts = [text[start:end] for start, end in pairs]
    most = MAX_SENTENCE_CHARACTERS
    if (spans.end - spans.start).max(initial=0) > most:
        parts = [part[cut : cut + most] for part in parts for cut in range(0, len(part), most)]
    return [part for part in parts if not part.isspace()]


def _table(sentences: list[str]) -> pa.Table:
    encoded = [sentence.encode() for sentence in sentences]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    # pa.array would import pandas, which takes longer than writing the file.
    buffers = pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))
    return pa.Table.from_arrays(
        [pa.StringArray.from_buffers(len(encoded), *buffers)], schema=_SCHEMA
    )
