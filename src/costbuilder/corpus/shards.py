"""Cutting a corpus into shards of sentences.

A shard is named by a digest of its sentences, so the work done on it holds for as long as a shard
of that name is in the corpus.
"""

import hashlib
import os
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from tqdm import tqdm

from costbuilder.atomic import atomic_path
from costbuilder.corpus.documents import ReadOptions, read_corpus
from costbuilder.corpus.manifest import CorpusManifest, Shard, note_skip, noting_warnings
from costbuilder.corpus.sources import Skip
from costbuilder.text.decoding import BLOCK_BYTES
from costbuilder.text.sentences import code_points, split_sentences

# A sentence's lattice is in memory whole, so a longer one is cut.
MAX_SENTENCE_CHARACTERS = 100_000

_SPLIT_AT_ONCE = 1 << 20
_SCHEMA = pa.schema({"text": pa.string()})


def write_shards(
    files: Iterable[Path], options: ReadOptions, size: int, folder: Path
) -> CorpusManifest:
    """Write shards of about `size` characters, a piece at a time."""
    manifest = CorpusManifest()
    folder.mkdir(parents=True, exist_ok=True)
    bar = tqdm(desc="sentences", unit=" sentences", unit_scale=True, leave=False, disable=None)
    with bar, noting_warnings(manifest):
        batches = (_sentences(text) for text in _texts(files, options, folder, manifest))
        pieces = _pieces(batches, size)
        for first in pieces:
            manifest.shards.append(_write_shard(chain([first], pieces), folder, bar))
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


def _pieces(batches: Iterable[list[str]], size: int) -> Iterator[tuple[list[str], bool]]:
    """Runs of sentences, each with whether it fills its shard."""
    room = size
    for batch in batches:
        ends = np.cumsum(list(map(len, batch)))
        first = used = 0
        while first < len(batch):
            stop = min(int(np.searchsorted(ends, used + room)) + 1, len(batch))
            room -= ends[stop - 1] - used
            yield batch[first:stop], room <= 0
            first, used, room = stop, ends[stop - 1], room if room > 0 else size


def _write_shard(pieces: Iterator[tuple[list[str], bool]], folder: Path, bar: tqdm) -> Shard:
    """Take pieces until one fills the shard. Its name is known only then."""
    unnamed = folder / f".{os.urandom(8).hex()}.draft"
    content, count, characters = hashlib.sha256(), 0, 0
    with (
        atomic_path(unnamed) as draft,
        draft.open("wb") as stream,
        pq.ParquetWriter(stream, _SCHEMA, use_dictionary=False, write_statistics=False) as writer,
    ):
        for sentences, full in pieces:
            encoded = [sentence.encode() for sentence in sentences]
            content.update(b"\n".join([*encoded, b""]))
            offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
            # pa.array would import pandas, which takes longer than writing the shard.
            buffers = pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))
            text = pa.StringArray.from_buffers(len(encoded), *buffers)
            writer.write_table(pa.Table.from_arrays([text], schema=_SCHEMA))
            count, characters = count + len(encoded), characters + sum(map(len, sentences))
            bar.update(len(encoded))
            if full:
                break
    name = content.hexdigest()[:16]
    unnamed.replace(folder / f"{name}.parquet")
    return Shard(name, count, characters)
