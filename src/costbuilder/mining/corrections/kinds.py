"""Applying the corrections that a user widened to every disagreement of their kind.

A kind is made of patterns, so these apply after the pattern rules, and the others before them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from costbuilder.corpus.shard_text import ShardText
from costbuilder.lattice.rows import MATCHES, Rows, segments_of, select
from costbuilder.mining.corrections.contexts import CorrectionContext, choose_contexts, context_at
from costbuilder.mining.corrections.file import Correction


class KindCorrector:
    """Gives each disagreement of a widened kind the bunsetsu of the match that the user chose.

    `counts` and `contexts` are by a correction's split, and `rows` has the bunsetsu to count.
    `counted` are the shard's other counted bunsetsu, with those of the other corrections.
    """

    def __init__(
        self, corrections: Sequence[Correction], text: ShardText, counted: Iterable[Rows]
    ) -> None:
        self.counts: Counter[str] = Counter()
        self.contexts: dict[str, list[CorrectionContext]] = defaultdict(list)
        self.rows: list[Rows] = []
        self._by_kind = {kind: (one.split, way) for one in corrections for kind, way in one.kinds}
        self._text = text
        spans = [_spans(rows) for rows in counted] if self._by_kind else []
        self._starts, self._ends = np.sort(np.hstack([np.zeros((2, 0), np.int64), *spans]))

    def apply(self, results: Sequence[Rows], kinds: dict[int, str]) -> set[int]:
        """Decide those of a batch's disagreements that it can, and give them.

        `kinds` names the kind of each, by its place among the batch's segments.
        """
        if not self._by_kind:
            return set()
        segments = [np.unique(numbers, return_inverse=True)[1] for numbers in segments_of(results)]
        chosen = [np.zeros(len(numbers), np.bool_) for numbers in segments]
        decided = set()
        for segment, split, match in self._widened(kinds):
            rows = results[match]
            first, stop = np.searchsorted(segments[match], [segment, segment + 1]).tolist()
            number = int(rows.sentence[first])
            bounds = [*rows.start[first:stop].tolist(), int(rows.end[stop - 1])]
            if self._is_free(number, bounds):
                chosen[match][first:stop] = True
                decided.add(segment)
                self.counts[split] += 1
                self.contexts[split].append(context_at(self._text[number], bounds)[1])
        for split, contexts in self.contexts.items():
            self.contexts[split] = choose_contexts(contexts)
        self.rows += [select(r, own) for r, own in zip(results, chosen, strict=True) if own.any()]
        return decided

    def _widened(self, kinds: dict[int, str]) -> Iterator[tuple[int, str, int]]:
        for segment, kind in kinds.items():
            if found := self._by_kind.get(kind):
                yield segment, found[0], MATCHES.index(found[1])

    def _is_free(self, number: int, bounds: list[int]) -> bool:
        """Whether no correction of a text covers part of this span, which would count twice."""
        after = np.searchsorted(self._ends, (number << 32) | bounds[0], "right")
        return after == len(self._ends) or bool(self._starts[after] >= (number << 32) | bounds[-1])


def _spans(rows: Rows) -> np.ndarray:
    return (rows.sentence.astype(np.int64) << 32) | np.array([rows.start, rows.end])
