"""How often each pattern occurs, over all shards."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from tqdm import tqdm

from costbuilder.atomic import atomic_path


class ShardCounts(NamedTuple):
    """A shard's file of pattern counts, and which of its sentences are repeats."""

    path: Path
    sentences: int  # without the repeats
    repeats: np.ndarray | None


def count_patterns(shards: Iterable[ShardCounts], out_path: Path) -> None:
    """Write `pattern, frequency, first`, where `first` is how many sentences precede its first.

    Only one shard is in memory at a time.
    """
    total: list[pd.DataFrame] = []
    before = 0
    for path, sentences, repeats in tqdm(shards, "count", unit=" shards", delay=1, disable=None):
        counts = pd.read_parquet(path, use_threads=False).astype({"first": "int64"})
        if repeats is not None:
            counts["first"] -= np.cumsum(repeats)[counts["first"]]
        counts["first"] += before
        before += sentences
        grouped = pd.concat([*total, counts]).groupby("pattern", as_index=False, sort=False)
        total = [grouped.agg({"frequency": "sum", "first": "min"})]
    with atomic_path(out_path) as draft:
        total[0].to_parquet(draft, index=False)
