"""A shard's patterns: how often each occurs, where first, and a few places to show."""

from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from costbuilder.lattice.rows import Rows
from costbuilder.mining.columns import text_to_arrow, to_numpy, write_columns
from costbuilder.text.strings import Strings

MAX_EXAMPLES = 3

# The examples with the lowest draws are shown. A draw is a hash of the words and their place in
# the sentence, so it is the same in any shard, and a reprinted sentence is not shown twice.
EXAMPLE = np.dtype(
    [(name, "i4") for name in ("pattern", "draw", "shard", "sentence", "start", "end")]
)

_NEVER = np.iinfo(np.int32).max
_MIX = np.uint64(0x9E3779B97F4A7C15)


def count_shard(
    agreed: Iterable[Rows],
    patterns_of: Callable[[Rows], Strings],
    counts_path: Path,
    examples_path: Path,
    uses_path: Path,
) -> None:
    """Count the patterns of a shard's agreed bunsetsu, and choose places to show as examples.

    The file of uses has each bunsetsu's sentence, and its pattern as a row of the counts.
    """
    uses = [np.zeros((2, 0), np.int32)]
    numbers: dict[str, int] = {}
    frequencies, firsts = np.zeros(0, np.int64), np.zeros(0, np.int32)
    examples = np.zeros(0, EXAMPLE)
    for rows in agreed:
        encoded = text_to_arrow(patterns_of(rows)).dictionary_encode()
        known = [numbers.setdefault(name, len(numbers)) for name in encoded.dictionary.to_pylist()]
        patterns = np.array(known, np.int32)[to_numpy(encoded.indices)]
        uses.append(np.array([rows.sentence, patterns]))
        added = len(numbers) - len(frequencies)
        frequencies = np.pad(frequencies, (0, added)) + np.bincount(
            patterns, minlength=len(numbers)
        )
        firsts = np.pad(firsts, (0, added), constant_values=_NEVER)
        np.minimum.at(firsts, patterns, rows.sentence)
        examples = _with_new_examples(examples, rows, patterns, len(numbers))
    names = list(numbers)
    write_columns(uses_path, dict(zip(("sentence", "pattern"), np.hstack(uses), strict=True)))
    write_columns(counts_path, {"pattern": names, "frequency": frequencies, "first": firsts})
    places = {field: examples[field] for field in ("draw", "sentence", "start", "end")}
    write_columns(examples_path, {"pattern": [names[n] for n in examples["pattern"]], **places})


def lowest_draws(examples: np.ndarray) -> np.ndarray:
    """Keep each pattern's lowest draws, sorted by pattern. Of equal draws, the first stays."""
    keys = (examples["pattern"].astype(np.int64) << 32) | examples["draw"]
    examples = examples[np.unique(keys, return_index=True)[1]]
    keep = np.ones(len(examples), np.bool_)
    keep[MAX_EXAMPLES:] = examples["pattern"][MAX_EXAMPLES:] != examples["pattern"][:-MAX_EXAMPLES]
    return examples[keep]


def _with_new_examples(
    examples: np.ndarray, rows: Rows, patterns: np.ndarray, count: int
) -> np.ndarray:
    sums = np.append(np.uint64(0), np.cumsum(_mixed(rows.words), dtype=np.uint64))
    hashes = np.diff(sums[rows.first_word]) + _mixed((rows.start << 8) ^ rows.end)
    draws = (_mixed(hashes) >> np.uint64(34)).astype(np.int32)

    # Few rows can beat those that a pattern already has.
    worst = np.zeros(count, np.int32)
    np.maximum.at(worst, examples["pattern"], examples["draw"])
    worst[np.bincount(examples["pattern"], minlength=count) < MAX_EXAMPLES] = _NEVER
    chosen = np.flatnonzero(draws < worst[patterns])
    new = np.zeros(len(chosen), EXAMPLE)
    new["pattern"], new["draw"] = patterns[chosen], draws[chosen]
    for field in ("sentence", "start", "end"):
        new[field] = getattr(rows, field)[chosen]
    return lowest_draws(np.concatenate([examples, new]))


def _mixed(values: np.ndarray) -> np.ndarray:
    product = (values.astype(np.uint64) + np.uint64(1)) * _MIX
    return (product ^ (product >> np.uint64(29))) * _MIX
