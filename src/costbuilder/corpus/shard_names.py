"""A shard's name, PART-2of5, says which share of its part's sentences it is."""

from collections.abc import Iterable
from pathlib import Path

# The file of a shard's part, and the shard's name.
ShardFile = tuple[str | Path, str]


def shard_names(part: str, count: int) -> list[str]:
    """The names of a part's shards, in order."""
    return [f"{part}-{number}of{count}" for number in range(1, count + 1)]


def part_of(shard: str) -> str:
    """The name of the part that a shard belongs to."""
    return shard.partition("-")[0]


def row_groups_of(shard: str, total: int) -> range:
    """Which of the `total` row groups of its part's file a shard has. It may have none."""
    number, count = map(int, shard.partition("-")[2].split("of"))
    return range((number - 1) * total // count, number * total // count)


def shard_files(files: Iterable[str], shards: Iterable[str]) -> list[ShardFile]:
    """Pair each shard with its part's file, which is named after the part."""
    by_part = {Path(file).stem: file for file in files}
    return [(by_part[part_of(shard)], shard) for shard in shards]
