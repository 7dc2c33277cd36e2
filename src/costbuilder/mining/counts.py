"""Adding up the shards: how often each pattern occurs, and how often the matches agree."""

import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from costbuilder.atomic import write_text
from costbuilder.mining.columns import read_columns, write_columns
from costbuilder.mining.corrections.contexts import CorrectionContext, choose_contexts


class ShardCounts(NamedTuple):
    """The file of one shard's pattern counts, and what is needed to number its sentences."""

    path: Path
    sentences: int  # without the repeats
    repeats: np.ndarray | None


def count_patterns(shards: Iterable[ShardCounts], out_path: Path) -> None:
    """Write `pattern, frequency, first`, where `first` is how many sentences precede its first.

    Only one shard is in memory at a time.
    """
    totals: Counter[str] = Counter()
    first_of: dict[str, int] = {}
    before = 0
    for path, sentences, repeats in shards:
        patterns, frequencies, firsts = read_columns(path, "pattern", "frequency", "first")
        if repeats is not None:
            firsts = firsts - np.cumsum(repeats)[firsts]
        for pattern, count, first in zip(
            patterns, frequencies.tolist(), firsts.tolist(), strict=True
        ):
            totals[pattern] += count
            first_of.setdefault(pattern, before + first)
        before += sentences
    frequency, first = (np.fromiter(one.values(), np.int64) for one in (totals, first_of))
    write_columns(out_path, {"pattern": list(totals), "frequency": frequency, "first": first})


def add_totals(shards: Iterable[Path], out_path: Path) -> None:
    """Add up what jobs say of their shards: agreement, corrected places, and the rules' hits."""
    sums = {name: Counter[str]() for name in ("agreement", "places", "places_of_kinds", "hits")}
    contexts: dict[str, list[CorrectionContext]] = {}
    for path in shards:
        totals = json.loads(path.read_bytes())
        for name, counts in sums.items():
            counts.update(totals.get(name, {}))
        for split, more in totals["contexts"].items():
            contexts[split] = choose_contexts([*contexts.get(split, []), *more])
    write_text(out_path, json.dumps({**sums, "contexts": contexts}))
