"""How often each pattern occurs, over all shards."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from costbuilder.atomic import atomic_path


def count_patterns(shards: Sequence[Path], out_path: Path) -> None:
    """Write `pattern, frequency`. Only one shard is in memory at a time."""
    total = pd.Series(dtype="int64")
    for path in tqdm(shards, desc="count", unit=" shards", delay=1, disable=None):
        rows = pd.read_parquet(path, columns=["pattern"], read_dictionary=["pattern"])
        counts = rows["pattern"].value_counts()
        counts.index = counts.index.astype(str)
        total = total.add(counts, fill_value=0).astype("int64")
    frame = total.sort_index().rename_axis("pattern").reset_index(name="frequency")
    with atomic_path(out_path) as draft:
        frame.to_parquet(draft, index=False)


def read_counts(path: Path) -> dict[str, int]:
    frame = pd.read_parquet(path)
    return dict(zip(frame["pattern"].tolist(), frame["frequency"].tolist(), strict=True))
