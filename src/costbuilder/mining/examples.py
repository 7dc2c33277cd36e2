"""A few examples of each pattern, from all the shards."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from costbuilder.corpus.shard_names import ShardFile
from costbuilder.corpus.shard_text import ShardText
from costbuilder.mining.columns import read_columns
from costbuilder.mining.shard_counts import EXAMPLE, lowest_draws

# What comes before a bunsetsu, the bunsetsu, and what comes after it.
Example = list[str]

_STORED = ("draw", "sentence", "start", "end")


def gather_examples(shards: Sequence[tuple[Path, ShardFile]]) -> dict[str, list[Example]]:
    """Choose each pattern's examples from all shards, with the text around them.

    Each shard is the file of its examples' places, and that of its sentences.
    """
    numbers: dict[str, int] = {}
    best = np.zeros(0, EXAMPLE)
    for shard, (places, _) in enumerate(shards):
        patterns, *columns = read_columns(places, "pattern", *_STORED)
        new = np.zeros(len(patterns), EXAMPLE)
        new["pattern"] = [numbers.setdefault(pattern, len(numbers)) for pattern in patterns]
        new["shard"] = shard
        for field, column in zip(_STORED, columns, strict=True):
            new[field] = column
        best = lowest_draws(np.concatenate([best, new]))

    shown: list[Example] = [[]] * len(best)
    for shard, (_, sentences) in enumerate(shards):
        text, own = ShardText(*sentences), np.flatnonzero(best["shard"] == shard)
        own = own[np.argsort(best["sentence"][own])]
        spans = best[["sentence", "start", "end"]][own].tolist()
        for index, span in zip(own.tolist(), spans, strict=True):
            shown[index] = text.in_context(*span)
    names = list(numbers)
    examples: dict[str, list[Example]] = {name: [] for name in names}
    for number, example in zip(best["pattern"].tolist(), shown, strict=True):
        examples[names[number]].append(example)
    return examples
