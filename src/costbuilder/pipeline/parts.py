"""Dividing a corpus's files into parts, each read by one job.

A part that an earlier run read is kept for as long as all its files are unchanged. So files that
are added to a corpus make parts and shards of their own, wherever their names sort.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from costbuilder.corpus.containers import PACKED_SUFFIXES
from costbuilder.corpus.documents import ReadOptions
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.digests import digest
from costbuilder.pipeline.fingerprints import stamp
from costbuilder.pipeline.plan import PART, PART_FILES, SENTENCES

# Each job takes a second to start, so a larger corpus gets larger shards.
_SHARD_SIZES = (3_000_000, 6_000_000, 12_000_000, 24_000_000)
_MIN_SHARDS = 8
_MIN_PART_CHARACTERS = 16_000_000
_BYTES_A_CHARACTER = 3


class Part(NamedTuple):
    """`recipe` is a digest of the code and the settings that read the files."""

    recipe: str
    options: ReadOptions
    shard_size: int
    stamps: dict[str, str]  # by file

    @property
    def name(self) -> str:
        return digest(self.to_json())

    def to_json(self) -> str:
        return json.dumps(self)

    @classmethod
    def read(cls, path: Path) -> "Part":
        recipe, options, *rest = json.loads(path.read_bytes())
        return cls(recipe, ReadOptions(*options), *rest)


def divide(
    files: list[Path], recipe: str, options: ReadOptions, shard_size: int | None, results: Path
) -> tuple[list[Part], bool]:
    """The parts in the files' order, and whether those already read are known to have text."""
    waiting = {str(file): stamp(file) for file in files}
    order = {file: index for index, file in enumerate(waiting)}
    sizes = {str(file): _characters(file) for file in files}
    fitting = [size for size in _SHARD_SIZES if size * _MIN_SHARDS <= sum(sizes.values())]
    shard_size = shard_size or max(fitting, default=_SHARD_SIZES[0])

    parts, has_text = [], False
    for part, manifest in _finished_parts(results):
        if part.recipe == recipe and part.stamps.items() <= waiting.items():
            parts.append(part)
            has_text |= bool(manifest.shards)
            for file in part.stamps:
                del waiting[file]
    room = 0
    for file, file_stamp in waiting.items():
        if room <= 0:
            parts.append(Part(recipe, options, shard_size, {}))
            room = max(_MIN_PART_CHARACTERS, shard_size * 7 // 4)
        parts[-1].stamps[file] = file_stamp
        room -= sizes[file]
    return sorted(parts, key=lambda part: order[next(iter(part.stamps))]), has_text


def _characters(file: Path) -> int:
    """A guess. A packed file has about a byte for each."""
    packed = file.suffix.lower() in (*PACKED_SUFFIXES, ".parquet")
    return file.stat().st_size // (1 if packed else _BYTES_A_CHARACTER)


def _finished_parts(results: Path) -> Iterator[tuple[Part, CorpusManifest]]:
    """Snakemake knows a part's manifest alone, so that goes if a shard has been deleted."""
    for path in sorted(results.glob(PART.format(part="[0-9a-f]*"))):
        try:
            part, manifest = (
                Part.read(results / PART_FILES.format(part=path.stem)),
                CorpusManifest.read(path),
            )
            for shard in manifest.shards:
                (results / SENTENCES.format(shard=shard.name)).stat()
        except (OSError, ValueError, KeyError, TypeError):
            path.unlink()
        else:
            yield part, manifest
