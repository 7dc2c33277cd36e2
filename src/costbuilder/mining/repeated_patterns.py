"""How much of each pattern's frequency comes from sentences that the corpus has had before."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np

from costbuilder.atomic import scratch_folder
from costbuilder.corpus.partitions import grouped
from costbuilder.corpus.shard_names import ShardFile
from costbuilder.corpus.shard_text import ShardText
from costbuilder.mining.columns import read_columns

_RECORD = np.dtype([("key", "u8"), ("number", "i8")])


class Repeats(TypedDict):
    """What `drop_repeats` would leave out: sentences, and agreed bunsetsu by their pattern."""

    sentences: int
    patterns: dict[str, int]


class CountedShard(NamedTuple):
    """A shard's sentences, and the files of `count_shard` that say which patterns each has."""

    sentences: ShardFile
    counts: Path
    uses: Path


def count_repeats(shards: Sequence[CountedShard], scratch: Path) -> Repeats:
    """Count the patterns of each sentence that is not the first with its text."""
    firsts = [0, *accumulate(len(ShardText(*shard.sentences)) for shard in shards)]
    repeats = Repeats(sentences=0, patterns=(totals := Counter[str]()))
    with scratch_folder(scratch) as folder:
        files = [Path(folder, str(number)) for number in range(len(shards))]
        for records, first_of_key in grouped(_records(shards, firsts), firsts[-1], scratch):
            numbers = np.sort(np.delete(records["number"], first_of_key))
            repeats["sentences"] += len(numbers)
            parts = np.split(numbers, np.searchsorted(numbers, firsts[1:-1]))
            for path, first, own in zip(files, firsts, parts, strict=False):
                with path.open("ab") as file:
                    file.write((own - first).tobytes())
        for shard, path in zip(shards, files, strict=True):
            if len(numbers := np.fromfile(path, np.int64)):
                (names,) = read_columns(shard.counts, "pattern")
                sentences, patterns = read_columns(shard.uses, "sentence", "pattern")
                counts = np.bincount(patterns[np.isin(sentences, numbers)]).tolist()
                totals.update({name: n for name, n in zip(names, counts, strict=False) if n})
    return repeats


def _records(shards: Sequence[CountedShard], firsts: list[int]) -> Iterator[np.ndarray]:
    for shard, first in zip(shards, firsts, strict=False):
        text = ShardText(*shard.sentences)
        records = np.empty(len(text), _RECORD)
        # Python's own hash is the quickest, and these keys never leave the process.
        records["key"] = np.fromiter(map(hash, map(str.strip, text)), np.int64).view(np.uint64)
        records["number"] = np.arange(first, first + len(text))
        yield records
