"""Dividing a corpus's files into parts, each read by one job, and the parts into shards.

A part that an earlier run read is kept for as long as all its files are unchanged. So files that
are added to a corpus make parts and shards of their own, wherever their names sort.
"""

import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from costbuilder.corpus.containers import PACKED_SUFFIXES
from costbuilder.corpus.shard_names import shard_names
from costbuilder.digests import digest

# To Snakemake, {x} in a path is a wildcard, and <x> a variable.
SPECIAL = re.compile("[{}<>]")

# Each job takes a second to start, so a larger corpus gets larger shards.
_SHARD_SIZES = (3_000_000, 6_000_000, 12_000_000, 24_000_000)
_MIN_SHARDS = 8
_BYTES_A_CHARACTER = 3
# Snakemake keeps a record of each input, which takes longer than reading a small file.
_MAX_LISTED_INPUTS = 100


class Part(NamedTuple):
    """Some files of the corpus, each with a stamp that changes when it does."""

    stamps: dict[str, str]
    shard_count: int

    @property
    def name(self) -> str:
        return digest(json.dumps(self))

    @property
    def shards(self) -> list[str]:
        return shard_names(self.name, self.shard_count)

    @property
    def inputs(self) -> list[str]:
        """The files as a rule declares them. Their folder stands for a great many."""
        files = list(self.stamps)
        if len(files) > _MAX_LISTED_INPUTS:
            files = [os.path.commonpath(files)]
        return list(dict.fromkeys(map(declarable, files)))


def declarable(path: str) -> str:
    """The path, or else its nearest folder, that can be a rule's input.

    Snakemake cannot take a SPECIAL character as it is, or log a name that is not text.
    """
    while SPECIAL.search(path) or not path.replace("\u3000", " ").isprintable():
        path = os.path.dirname(path)
    return path


def stamp(file: Path) -> str:
    """Changes when the file does, and takes no reading."""
    status = file.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def divide(
    files: list[Path], urls: dict[Path, str], shard_size: int | None, folder: Path
) -> tuple[list[Part], int]:
    """Give the parts in the files' order, and the characters that a shard is meant to have.

    `urls` has the files that are downloads. `folder` has the parts that were read before.
    """
    waiting = {str(file): urls.get(file) or stamp(file) for file in files}
    order = {file: index for index, file in enumerate(waiting)}
    sizes = {str(file): _characters(file) for file in files if file not in urls}
    fitting = [size for size in _SHARD_SIZES if size * _MIN_SHARDS <= sum(sizes.values())]
    shard_size = shard_size or max(fitting, default=_SHARD_SIZES[0])

    parts = []
    for part in _finished_parts(folder):
        if part.stamps.items() <= waiting.items():
            parts.append(part)
            for file in part.stamps:
                del waiting[file]
    group: dict[str, str] = {}
    size = 0
    for left, (file, file_stamp) in zip(range(len(waiting), 0, -1), waiting.items(), strict=True):
        if file not in sizes:  # its size is not known before the run
            parts.append(Part({file: file_stamp}, _MIN_SHARDS))
        else:
            group[file], size = file_stamp, size + sizes[file]
        if group and (size >= 2 * shard_size or left == 1 or file not in sizes):
            parts.append(Part(group, max(round(size / shard_size), 1)))
            group, size = {}, 0
    return sorted(parts, key=lambda part: order[next(iter(part.stamps))]), shard_size


def _characters(file: Path) -> int:
    """A guess. A packed file has about a byte for each."""
    packed = file.suffix.lower() in (*PACKED_SUFFIXES, ".parquet", ".xlsx", ".docx")
    return file.stat().st_size // (1 if packed else _BYTES_A_CHARACTER)


def _finished_parts(folder: Path) -> Iterator[Part]:
    for path in sorted(folder.glob("*.files.json")):
        with suppress(OSError, ValueError, TypeError, RecursionError):
            part = Part(*json.loads(path.read_bytes()))
            if path.name == f"{part.name}.files.json":
                yield part
