"""Applying a user's corrections to a shard, and keeping some places to check them on later."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

import numpy as np

from costbuilder.corpus.shard_text import ShardText
from costbuilder.lattice.analysis import Analysis
from costbuilder.lattice.rows import Rows, concatenate, positions_of, rows_of, select
from costbuilder.lexicon.store import Lexicon
from costbuilder.mining.corrections.analyses import (
    forced_analyses,
    nearest_analyses,
    rows_of_splits,
)
from costbuilder.mining.corrections.contexts import CorrectionContext, choose_contexts, context_at
from costbuilder.mining.corrections.file import Correction, Finder

_PLACES_IN_LATTICE = 300

# A place: its sentence, where in that the context's text starts, and the context.
_Found = tuple[int, int, CorrectionContext]


class Corrector:
    """Finds a user's corrections in a shard, and gives the bunsetsu that they call for.

    `counts` and `contexts` are by a correction's split, and grow with each call of `apply`.
    """

    def __init__(
        self, corrections: Sequence[Correction], lexicon: Lexicon, text: ShardText
    ) -> None:
        self.counts: Counter[str] = Counter()
        self.contexts: dict[str, list[CorrectionContext]] = defaultdict(list)
        self._splits = [correction.split for correction in corrections]
        self._finder, self._lexicon, self._text = Finder(corrections), lexicon, text

    def apply(self, results: Sequence[Rows]) -> tuple[Rows, np.ndarray]:
        """The corrected bunsetsu, and how many corrected characters precede each position."""
        base = results[0]
        positions, firsts = positions_of(base), np.flatnonzero(base.start == 0)
        known, covered = np.zeros((2, positions[-1] + 1), np.bool_)
        for rows in results:
            known[positions_of(rows)] = True

        found: list[_Found] = []
        numbers, origins = base.sentence[firsts].tolist(), positions[firsts].tolist()
        for number, origin in zip(numbers, origins, strict=True):
            text = self._text[number]
            boundaries = partial(_set_of, known[origin : origin + len(text) + 1])
            for index, bounds in self._finder.places(text, boundaries):
                covered[origin + bounds[0] : origin + bounds[-1]] = True
                shift, context = context_at(text, bounds)
                found.append((number, shift, context))
                split = self._splits[index]
                self.counts[split] += 1
                self.contexts[split] = choose_contexts([*self.contexts[split], context])
        parts = [select(base, np.zeros(len(base.start), np.bool_))]
        for first in range(0, len(found), _PLACES_IN_LATTICE):
            parts += self._analyze(found[first : first + _PLACES_IN_LATTICE])
        return concatenate(parts), np.append(0, np.cumsum(covered))

    def _analyze(self, found: list[_Found]) -> Iterator[Rows]:
        contexts = [context for _, _, context in found]
        analysis = nearest_analyses(self._lexicon, contexts, paper_only=False)
        splits = rows_of_splits(analysis, contexts)
        yield _placed(analysis, splits, found)
        if rest := [one for one, rows in zip(found, splits, strict=True) if not rows]:
            contexts = [context for _, _, context in rest]
            analysis = forced_analyses(self._lexicon, contexts)
            yield _placed(analysis, rows_of_splits(analysis, contexts), rest)


def _placed(analysis: Analysis, splits: list[list[int]], found: list[_Found]) -> Rows:
    """The splits' bunsetsu, as rows of the shard."""
    rows = rows_of(analysis)
    rows = select(rows, np.isin(np.arange(len(rows.start)), list(chain(*splits))))
    numbers, shifts = np.array([one[:2] for one in found], np.int32)[rows.sentence].T
    return rows._replace(sentence=numbers, start=rows.start + shifts, end=rows.end + shifts)


def _set_of(flags: np.ndarray) -> set[int]:
    return set(np.flatnonzero(flags).tolist())
