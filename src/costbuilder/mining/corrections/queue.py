"""The review queue: the disagreements between the matches, the most frequent first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from costbuilder.corpus.partitions import grouped
from costbuilder.corpus.shard_names import ShardFile
from costbuilder.corpus.shard_text import ShardText
from costbuilder.mining.columns import read_columns
from costbuilder.mining.corrections.disagreements import SEPARATOR
from costbuilder.mining.examples import Example

MAX_KINDS = 2000
MAX_OF_A_KIND = 20

_PLACE = np.dtype([("key", "u8"), ("kind", "i4"), ("shard", "i4"), ("row", "i4")])
_DISAGREEMENT = np.dtype([("count", "i8"), ("first", _PLACE), ("last", _PLACE)])


class Disagreement(TypedDict):
    """One text that the matches split differently, and how often they do."""

    count: int
    splits: list[str]  # one for each match
    examples: list[Example]
    can_win: list[str]  # for each split, once `add_forecasts` has been called


class Kind(TypedDict):
    """The disagreements in which each match gives the same patterns."""

    count: int
    patterns: list[str]  # one string for each match
    disagreements: list[Disagreement]


class Queue(TypedDict):
    """The most frequent kinds of disagreement, and how many places and kinds there are in all."""

    places: int
    kinds: int
    listed: list[Kind]


def gather_queue(shards: Sequence[tuple[Path, ShardFile]], scratch: Path) -> Queue:
    """Count the disagreements of all shards, and keep the most frequent.

    Each shard is the file of its disagreements, and that of its sentences. Counts are exact.
    """
    totals: Counter[str] = Counter()
    for disagreements, _ in shards:
        totals.update(*read_columns(disagreements, "kind"))
    kinds = sorted(totals, key=lambda kind: (-totals[kind], kind))[:MAX_KINDS]

    best: np.ndarray = np.zeros(0, _DISAGREEMENT)
    for places, firsts in grouped(_places(shards, kinds), totals.total(), scratch):
        stops = np.append(firsts[1:], len(places))
        new = np.zeros(len(firsts), _DISAGREEMENT)
        new["count"], new["first"], new["last"] = stops - firsts, places[firsts], places[stops - 1]
        best = _most_frequent(np.concatenate([best, new]))

    listed = [
        Kind(count=totals[kind], patterns=kind.split(SEPARATOR), disagreements=[]) for kind in kinds
    ]
    shown = _look_up(np.concatenate([best["first"], best["last"]]), shards)
    for count, (_, kind, *first), (_, _, *last) in best.tolist():
        (splits, example), (_, other) = shown[tuple(first)], shown[tuple(last)]
        examples = [example] if other == example else [example, other]
        listed[kind]["disagreements"].append(
            Disagreement(count=count, splits=splits, examples=examples, can_win=[])
        )
    return Queue(places=totals.total(), kinds=len(totals), listed=listed)


def _places(shards: Sequence[tuple[Path, ShardFile]], kinds: list[str]) -> Iterator[np.ndarray]:
    numbers = {kind: number for number, kind in enumerate(kinds)}
    for shard, (disagreements, _) in enumerate(shards):
        names, keys = read_columns(disagreements, "kind", "key")
        places = np.zeros(len(keys), _PLACE)
        places["key"], places["shard"], places["row"] = keys, shard, np.arange(len(keys))
        places["kind"] = [numbers.get(name, -1) for name in names]
        yield places[places["kind"] >= 0]


def _most_frequent(disagreements: np.ndarray) -> np.ndarray:
    first = disagreements["first"]
    disagreements = disagreements[
        np.lexsort((first["key"], -disagreements["count"], first["kind"]))
    ]
    kinds = disagreements["first"]["kind"]
    return disagreements[np.arange(len(kinds)) - np.searchsorted(kinds, kinds) < MAX_OF_A_KIND]


def _look_up(places: np.ndarray, shards: Sequence[tuple[Path, ShardFile]]) -> dict[Any, Any]:
    """The splits and the example at each (shard, row)."""
    shown = {}
    for shard, (disagreements, sentences) in enumerate(shards):
        splits, *spans = read_columns(disagreements, "splits", "sentence", "start", "end")
        text, rows = ShardText(*sentences), np.unique(places["row"][places["shard"] == shard])
        for row, span in zip(rows.tolist(), np.array(spans).T[rows].tolist(), strict=True):
            shown[shard, row] = splits[row].split(SEPARATOR), text.in_context(*span)
    return shown
