"""Finding the sentences that a corpus has had before: bylines, notices and reprints.

They are matched like the others, and left out when the matches are compared. So a shard's matches
do not depend on the rest of the corpus.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.corpus.manifest import CorpusManifest, Shard
from costbuilder.corpus.partitions import grouped, keys_of
from costbuilder.corpus.shard_names import ShardFile, shard_files

_RECORD = np.dtype([("key", "u8"), ("number", "i8"), ("length", "i4")])


def flag_repeats(manifest: CorpusManifest, files: Iterable[str], path: Path) -> None:
    """Write a byte for each sentence, 1 for a repeat, and take those out of the manifest's totals.

    `files` are the parts' sentences. White space around a sentence makes no difference.
    """
    shards = manifest.shards
    firsts = [0, *accumulate(shard.sentences for shard in shards)]
    lost = np.zeros(len(shards), np.int64)
    with atomic_path(path) as draft:
        with draft.open("wb") as file:  # written out, since a sparse map crashes on a full disk
            for shard in shards:
                file.write(bytes(shard.sentences))
        flags = np.memmap(draft, np.bool_, "r+")
        records_of_shards = _records(shard_files(files, (shard.name for shard in shards)))
        for records, first_of_key in grouped(records_of_shards, firsts[-1], path.parent):
            repeats = np.delete(records, first_of_key)
            flags[repeats["number"]] = True
            owners = np.searchsorted(firsts, repeats["number"], "right") - 1
            np.add.at(lost, owners, repeats["length"])
        flags.flush()
    manifest.shards = []
    for shard, first, characters in zip(shards, firsts, lost.tolist(), strict=False):
        count = int(flags[first : first + shard.sentences].sum())
        kept = Shard(shard.name, shard.sentences - count, shard.characters - characters, count)
        manifest.shards.append(kept)
        manifest.repeats += count


def repeats_of(manifest: CorpusManifest, name: str, path: str) -> np.ndarray:
    """The flags of one shard's sentences, from the file that `flag_repeats` wrote."""
    sizes = [shard.sentences + shard.repeats for shard in manifest.shards]
    index = [shard.name for shard in manifest.shards].index(name)
    return np.fromfile(path, np.bool_, sizes[index], offset=sum(sizes[:index]))


def _records(shards: list[ShardFile]) -> Iterator[np.ndarray]:
    from costbuilder.corpus.shard_text import ShardText

    first = 0
    for shard in shards:
        text = ShardText(*shard)
        records = np.empty(len(text), _RECORD)
        records["key"] = keys_of(sentence.strip() for sentence in text)
        records["length"] = np.fromiter(map(len, text), np.int32, len(text))
        records["number"] = np.arange(first, first + len(text))
        first += len(text)
        yield records
