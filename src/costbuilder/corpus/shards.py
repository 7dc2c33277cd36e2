"""Cutting a corpus into shards of sentences.

A shard is named by a digest of its sentences, so the work done on it holds for as long as a shard
of that name is in the corpus.
"""

import json
import logging
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from tqdm import tqdm

from costbuilder.atomic import atomic_path, write_text
from costbuilder.cache import digest
from costbuilder.corpus.decoding import BLOCK_BYTES
from costbuilder.corpus.documents import read_corpus
from costbuilder.corpus.sentences import code_points, split_sentences
from costbuilder.corpus.sources import Skip

# A sentence's lattice is in memory whole, so a longer one is cut.
MAX_SENTENCE_CHARACTERS = 100_000

_ROW_GROUP_SENTENCES = 16_384
_log = logging.getLogger("costbuilder")


@dataclass
class Manifest:
    """What a corpus came to. Blank sentences are in none of the totals."""

    shards: list[str] = field(default_factory=list)
    documents: int = 0
    sentences: int = 0
    characters: int = 0
    skipped: dict[str, str] = field(default_factory=dict)


def write_shards(files: Iterable[Path | Skip], shard_size: int, manifest_path: Path) -> None:
    """Write shards of about `shard_size` characters beside the manifest, and that last."""
    manifest = Manifest()
    shard: list[bytes] = []
    room = shard_size
    with tqdm(desc="sentences", unit=" sentences", unit_scale=True, disable=None) as progress:
        for batch in _batches(files, manifest):
            sentences = _sentences(batch)
            for sentence in sentences:
                shard.append(sentence.encode())
                room -= len(sentence)
                if room <= 0:
                    _write_shard(shard, manifest, manifest_path.parent)
                    shard, room = [], shard_size
            manifest.sentences += len(sentences)
            manifest.characters += sum(map(len, sentences))
            progress.update(len(sentences))
    if shard:
        _write_shard(shard, manifest, manifest_path.parent)
    write_text(manifest_path, json.dumps(asdict(manifest), indent=1))


def _batches(files: Iterable[Path | Skip], manifest: Manifest) -> Iterator[str]:
    """Join small documents, so that the splitter is called seldom."""
    texts: list[str] = []
    size, document = 0, None
    for item in read_corpus(files):
        if isinstance(item, Skip):
            _log.log(item.level, "%s: skipped: %s", item.name, item.reason)
            manifest.skipped[item.name] = item.reason
            continue
        manifest.documents += item.document != document
        document = item.document
        texts.append(item.text)
        size += len(item.text)
        if size >= BLOCK_BYTES:
            yield "".join(texts)
            texts, size = [], 0
    yield "".join(texts)


def _sentences(text: str) -> list[str]:
    spans = split_sentences(code_points(text))
    pairs = zip(spans.start.tolist(), spans.end.tolist(), strict=True)
    parts = (
        text[cut : min(cut + MAX_SENTENCE_CHARACTERS, end)]
        for start, end in pairs
        for cut in range(start, end, MAX_SENTENCE_CHARACTERS)
    )
    return [part for part in parts if not part.isspace()]


def _write_shard(sentences: list[bytes], manifest: Manifest, folder: Path) -> None:
    data = b"".join(sentences)
    offsets = np.cumsum([0, *map(len, sentences)], dtype=np.int32).tobytes()
    name = digest(data, offsets)
    while name in manifest.shards:
        name = digest(name)
    # pa.array would import pandas, which takes longer than writing the shard.
    text = pa.StringArray.from_buffers(len(sentences), pa.py_buffer(offsets), pa.py_buffer(data))
    with atomic_path(folder / f"{name}.parquet") as draft, draft.open("wb") as stream:
        pq.write_table(
            pa.Table.from_arrays([text], ["text"]),
            stream,
            row_group_size=_ROW_GROUP_SENTENCES,
            use_dictionary=False,
        )
    manifest.shards.append(name)
