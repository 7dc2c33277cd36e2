"""Finding the sentences that a corpus has had before: bylines, notices and reprints.

They are matched like the others, and left out when the matches are compared. So a shard's matches
do not depend on the rest of the corpus.
"""

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import numpy as np

from costbuilder.atomic import atomic_path
from costbuilder.corpus.manifest import CorpusManifest, Shard
from costbuilder.corpus.partitions import grouped, keys_of
from costbuilder.corpus.shard_text import ShardText

_RECORD = np.dtype([("key", "u8"), ("number", "i8"), ("length", "i4")])


def mark_repeats(manifest: CorpusManifest, folder: Path, template: str) -> None:
    """Flag the repeated sentences, and take them out of the manifest's totals.

    Each shard gets a file, named by `template`, with a byte for each sentence: 1 for a repeat.
    White space around a sentence makes no difference.
    """
    before = manifest.sentences
    shards = list(dict.fromkeys(manifest.shards))
    firsts = [0, *accumulate(shard.sentences for shard in shards)]
    lost = np.zeros(len(shards), np.int64)
    scratch = Path(template).parent
    with atomic_path(scratch / "all") as draft:
        with draft.open("wb") as file:  # written out, since a sparse map crashes on a full disk
            for shard in shards:
                file.write(bytes(shard.sentences))
        flags = np.memmap(draft, np.bool_, "r+")
        for records, first_of_key in grouped(_records(shards, folder), firsts[-1], scratch):
            repeats = np.delete(records, first_of_key)
            flags[repeats["number"]] = True
            np.add.at(
                lost, np.searchsorted(firsts, repeats["number"], "right") - 1, repeats["length"]
            )
        manifest.shards = []
        for shard, first, characters in zip(shards, firsts, lost.tolist(), strict=False):
            own = flags[first : first + shard.sentences]
            with atomic_path(template.format(shard=shard.name)) as path:
                path.write_bytes(own.tobytes())
            kept = shard.sentences - int(own.sum())
            manifest.shards.append(Shard(shard.name, kept, shard.characters - characters))
    (scratch / "all").unlink()
    manifest.repeats = before - manifest.sentences


def _records(shards: list[Shard], folder: Path) -> Iterator[np.ndarray]:
    first = 0
    for shard in shards:
        text = ShardText(folder / f"{shard.name}.parquet")
        records = np.empty(len(text), _RECORD)
        records["key"] = keys_of(sentence.strip() for sentence in text)
        records["length"] = np.fromiter(map(len, text), np.int32, len(text))
        records["number"] = np.arange(first, first + len(text))
        first += len(text)
        yield records
