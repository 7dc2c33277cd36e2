"""Applying a user's corrections to a shard, and keeping some places to check them on later."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from costbuilder.corpus.shard_text import ShardText
from costbuilder.lattice.analysis import analysis_of
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.paths import cheapest_paths
from costbuilder.lexicon.store import Lexicon
from costbuilder.mining.corrections import Correction, Finder, Place
from costbuilder.mining.rows import Rows, concatenate, positions_of, rows_of, select
from costbuilder.mining.trials import Trial, choose_trials

_SENTENCES_IN_LATTICE = 500


class Corrector:
    """`counts` and `trials` are by a correction's split, and grow with each call of `apply`."""

    def __init__(
        self, corrections: Sequence[Correction], lexicon: Lexicon, text: ShardText
    ) -> None:
        self.counts: Counter[str] = Counter()
        self.trials: dict[str, list[Trial]] = defaultdict(list)
        self._splits = [correction.split for correction in corrections]
        self._finder, self._lexicon, self._text = Finder(corrections), lexicon, text

    def apply(self, results: Sequence[Rows]) -> tuple[Rows, np.ndarray]:
        """The corrected bunsetsu, and how many corrected characters precede each position."""
        base = results[-1]
        positions, firsts = positions_of(base), np.flatnonzero(base.start == 0)
        known, cuts = np.zeros((2, positions[-1] + 1), np.bool_)
        for rows in results:
            known[positions_of(rows)] = True
        cuts[positions] = True
        covered = np.zeros_like(cuts)

        found = []
        for number, origin in zip(
            base.sentence[firsts].tolist(), positions[firsts].tolist(), strict=True
        ):
            text = self._text[number]
            flags = known[origin : origin + len(text) + 1]
            places = self._finder.places(text, partial(_set_of, flags))
            for place in places:
                self._note(text, place)
                bounds = origin + np.array(place.bounds)
                covered[bounds[0] : bounds[-1]], cuts[bounds[0] : bounds[-1]] = True, False
                cuts[bounds] = True
            if places:
                found.append((number, text, origin))
        parts = [select(base, np.zeros(len(base.start), np.bool_))]
        for first in range(0, len(found), _SENTENCES_IN_LATTICE):
            parts.append(self._analyze(found[first : first + _SENTENCES_IN_LATTICE], cuts, covered))
        return concatenate(parts), np.append(0, np.cumsum(covered))

    def _note(self, text: str, place: Place) -> None:
        split = self._splits[place.correction]
        self.counts[split] += 1
        self.trials[split] = choose_trials([*self.trials[split], Trial(text, place.bounds)])

    def _analyze(
        self, found: Iterable[tuple[int, str, int]], cuts: np.ndarray, covered: np.ndarray
    ) -> Rows:
        """Find the dictionary's best words within given bunsetsu, in their whole sentences."""
        numbers, texts, origins = zip(*found, strict=True)
        given = [cuts[at : at + len(text)] for at, text in zip(origins, texts, strict=True)]
        lattice = build_lattice(self._lexicon, batch_of(texts), np.concatenate([*given, [False]]))
        paths = cheapest_paths(lattice, lattice.links["regret"].astype(np.int64))
        rows = rows_of(analysis_of(lattice, paths))
        inside = covered[np.array(origins)[rows.sentence] + rows.start]
        return select(rows._replace(sentence=np.array(numbers, np.int32)[rows.sentence]), inside)


def _set_of(flags: np.ndarray) -> set[int]:
    return set(np.flatnonzero(flags).tolist())
