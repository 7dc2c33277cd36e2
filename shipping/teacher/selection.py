"""Chooses the raw sentences from which the student has most to learn, and splits them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.blocks import BATCH_CHARACTERS
from costbuilder.analyzer.engine import Engine
from costbuilder.dependency.parser.parser import Parser
from costbuilder.lattice.build import batch_of
from costbuilder.text.batches import batched

# The teacher's time goes by length, and a longer line is often a list or a table.
MAX_CHARACTERS = 80
# A shorter sentence has one choice at most.
_MIN_BUNSETSU = 4


class Split(NamedTuple):
    """A sentence, and where its bunsetsu end in one convention or in both."""

    text: str
    ends: dict[str, list[int]]


def choose(parser: Parser, texts: Sequence[str], count: int) -> list[str]:
    """Draw up to `count` sentences, favouring short ones with many doubtful heads.

    Taking only the most doubtful would give little but lists of names.
    """
    texts = [text for text in texts if len(text) <= MAX_CHARACTERS]
    weights = _doubts(parser, texts) ** 2 / np.array(list(map(len, texts))) ** 3
    count = min(count, np.count_nonzero(weights))
    if not count:
        return []
    drawn = np.random.default_rng(0).choice(len(texts), count, False, weights / weights.sum())
    return [texts[index] for index in drawn]


def split_all(engines: Sequence[Engine], texts: Sequence[str]) -> list[Split]:
    """Find each sentence's bunsetsu with each engine."""
    splits = []
    for group in batched(texts, len, BATCH_CHARACTERS):
        made = [Split(text, {}) for text in group]
        for engine in engines:
            analysis = engine.run(batch_of(group)).analysis
            ends = [end for _, end in analysis.bunsetsu.tolist()]
            for split, (first, stop) in zip(made, pairwise(analysis.first_bunsetsu), strict=True):
                split.ends[engine.table.units] = ends[first:stop]
        splits += made
    return splits


def _doubts(parser: Parser, texts: Sequence[str]) -> np.ndarray:
    """How many of each sentence's heads the parser expects to have wrong."""
    doubts = [np.empty(0)]
    for group in batched(texts, len, BATCH_CHARACTERS):
        parse = parser.parse(parser.engine.run(batch_of(group)))
        wrong = (1 - parse.candidates["probability"].max(axis=1)) * (parse.heads >= 0)
        totals = np.append(0, wrong.cumsum(dtype=np.float64))[parse.bunsetsu.firsts]
        doubts.append(np.diff(totals) * (np.diff(parse.bunsetsu.firsts) >= _MIN_BUNSETSU))
    return np.concatenate(doubts)
