"""Grouping more records than memory should hold, by way of the disk."""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from costbuilder.atomic import scratch_folder

RECORDS_IN_MEMORY = 1 << 20


class Groups(NamedTuple):
    """Records sorted by key, otherwise in their former order, and where each key starts."""

    records: np.ndarray
    firsts: np.ndarray


def keys_of(texts: Iterable[str]) -> np.ndarray:
    """Hash texts to keys for grouping.

    64 bits each: among a billion texts, the chance that any two share a key is 3%.
    """
    digests = (hashlib.blake2b(text.encode(), digest_size=8).digest() for text in texts)
    return np.frombuffer(b"".join(digests), "<u8")


def grouped(batches: Iterable[np.ndarray], total: int, scratch: Path) -> Iterator[Groups]:
    """Yield all of about `total` records, those with the same `key` field together."""
    count = total // RECORDS_IN_MEMORY + 1
    with scratch_folder(scratch) as folder:
        for batch in batches:
            layout, partition_of = batch.dtype, batch["key"] % np.uint64(count)
            order = np.argsort(partition_of, kind="stable")
            cuts = np.searchsorted(partition_of[order], np.arange(1, count, dtype=np.uint64))
            for number, records in enumerate(np.split(batch[order], cuts)):
                with Path(folder, str(number)).open("ab") as file:
                    file.write(records.tobytes())
        for path in Path(folder).iterdir():
            records = np.fromfile(path, layout)
            if len(records):
                records = records[np.argsort(records["key"], kind="stable")]
                changes = records["key"][1:] != records["key"][:-1]
                yield Groups(records, np.flatnonzero(np.append(True, changes)))
