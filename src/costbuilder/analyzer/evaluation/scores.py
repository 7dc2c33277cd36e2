"""Scores of predicted sentences against gold ones.

A bunsetsu or a word counts when both its ends are right, white space trimmed. An arc counts when
its dependent and its head both are; roots have no arc.
"""

from collections.abc import Callable, Hashable, Iterable, Set
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

Span = tuple[int, int]

RESAMPLES = 1000


class Counts(NamedTuple):
    """How many items were right, were predicted, and are in the gold."""

    right: int
    predicted: int
    gold: int


@dataclass(frozen=True)
class Score:
    """One measure over a set of sentences. Rates run from 0 to 1, and are 0 of nothing."""

    by_sentence: np.ndarray  # a row of Counts for each sentence

    @property
    def total(self) -> Counts:
        """The counts summed over all sentences."""
        return Counts(*self.by_sentence.sum(axis=0).tolist())

    @property
    def precision(self) -> float:
        """The share of predicted items that are right."""
        return self.total.right / max(self.total.predicted, 1)

    @property
    def recall(self) -> float:
        """The share of gold items that were found."""
        return self.total.right / max(self.total.gold, 1)

    @property
    def f1(self) -> float:
        """The harmonic mean of precision and recall."""
        return _f1(self.by_sentence)

    @property
    def exact(self) -> float:
        """The share of sentences with nothing wrong and nothing missing."""
        right, predicted, gold = self.by_sentence.T
        return int(((right == predicted) & (right == gold)).sum()) / max(len(right), 1)

    def interval(self, seed: int = 0) -> tuple[float, float]:
        """The 95% percentile bootstrap interval of F1, over sentences."""
        random = np.random.default_rng(seed)
        rows = self.by_sentence
        draws = (random.integers(len(rows), size=len(rows)) for _ in range(RESAMPLES))
        low, high = np.percentile([_f1(rows[draw]) for draw in draws], [2.5, 97.5])
        return float(low), float(high)

    def gain_interval(self, before: "Score") -> tuple[float, float]:
        """The same for the gain over another score of these sentences, resampled in pairs."""
        random, new, old = np.random.default_rng(0), self.by_sentence, before.by_sentence
        draws = (random.integers(len(new), size=len(new)) for _ in range(RESAMPLES))
        low, high = np.percentile([_f1(new[draw]) - _f1(old[draw]) for draw in draws], [2.5, 97.5])
        return float(low), float(high)


class Scores(NamedTuple):
    """The score of each measure."""

    spans: Score
    arcs: Score
    words: Score
    tagged_words: Score  # with `pos`, so only of use where both sides have one tag set


def score(gold: Iterable[Sentence], predicted: Iterable[Sentence]) -> Scores:
    """Score sentences pair by pair. Each pair must have the same text."""
    rows: list[list[Counts]] = []
    for expected, found in zip(gold, predicted, strict=True):
        if expected.text != found.text:
            raise ValueError(f"sentence {len(rows) + 1} differs from its gold text")
        rows.append([_count(items(expected), items(found)) for items in _MEASURES])
    table = np.array(rows, np.int64).reshape(len(rows), len(_MEASURES), len(Counts._fields))
    return Scores(*(Score(counts) for counts in table.swapaxes(0, 1)))


def bunsetsu_spans(sentence: Sentence) -> set[Span]:
    """Give the spans of a sentence's bunsetsu, with white space trimmed."""
    return {span for bunsetsu in sentence.bunsetsu if (span := _trimmed(sentence, bunsetsu))}


def _arcs(sentence: Sentence) -> set[tuple[Span, Span | None]]:
    spans = [_trimmed(sentence, bunsetsu) for bunsetsu in sentence.bunsetsu]
    return {
        (span, spans[bunsetsu.head])
        for span, bunsetsu in zip(spans, sentence.bunsetsu, strict=True)
        if span and bunsetsu.head is not None and bunsetsu.head >= 0
    }


def _words(sentence: Sentence) -> set[Span]:
    return {span for span, _ in _tagged_words(sentence)}


def _tagged_words(sentence: Sentence) -> set[tuple[Span, str]]:
    words = (word for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes)
    return {(span, word.pos) for word in words if (span := _trimmed(sentence, word))}


# In the order of the fields of Scores.
_MEASURES: tuple[Callable[[Sentence], Set[Hashable]], ...] = (
    bunsetsu_spans,
    _arcs,
    _words,
    _tagged_words,
)


def _trimmed(sentence: Sentence, item: Bunsetsu | Morpheme) -> Span | None:
    rest = sentence.text[item.start : item.end].lstrip()
    start = item.end - len(rest)
    return (start, start + len(rest.rstrip())) if rest else None


def _count(gold: Set[Hashable], predicted: Set[Hashable]) -> Counts:
    return Counts(len(gold & predicted), len(predicted), len(gold))


def _f1(rows: np.ndarray) -> float:
    right, predicted, gold = rows.sum(axis=0).tolist()
    return 2 * right / max(predicted + gold, 1)
