"""One batch of sentences, from code points to bunsetsu, all in flat arrays."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import NO_COUNTS, CountIndex, counts_for
from costbuilder.analyzer.descriptions import Descriptions
from costbuilder.analyzer.features import lattice_features
from costbuilder.analyzer.model_file import Model
from costbuilder.analyzer.pattern_index import Table, look_up
from costbuilder.analyzer.search import Costs, best_paths
from costbuilder.analyzer.weights import LEVELS, Weights, link_costs, pair_cache, weights_of
from costbuilder.lattice.analysis import Analysis, analysis_of
from costbuilder.lattice.arrays import UNREACHABLE, Batch, Lattice, Paths
from costbuilder.lattice.build import NO_CUTS, build_lattice
from costbuilder.lattice.penalties import paper_links
from costbuilder.lexicon.store import EntryDetails, Lexicon

# Under `paper` scoring the dictionary's costs only break ties between equal sums.
PAPER_PATTERN_WEIGHT = 1 << 24


class Result(NamedTuple):
    """The analysis of one batch, with the lattice and paths that it came from."""

    batch: Batch
    lattice: Lattice
    paths: Paths
    analysis: Analysis
    rows: np.ndarray  # each bunsetsu's row of the table
    shown: np.ndarray  # false for a bunsetsu that `agreed` leaves out


@dataclass(frozen=True)
class Engine:
    """Splits batches of sentences into bunsetsu and words.

    A run keeps its buffers to itself, so threads can share an engine.
    """

    lexicon: Lexicon
    details: EntryDetails
    table: Table
    method: str
    mined: Callable[[], CountIndex]  # loads the word counts, which only some models need
    weights: Weights | None = None  # without them, the scoring is `paper`
    counts: CountIndex = NO_COUNTS  # as the model of those weights sees them

    @cached_property
    def descriptions(self) -> Descriptions:
        """The lemma, reading and tags of each dictionary word."""
        return Descriptions(self.details)

    @cached_property
    def _pairs(self) -> np.ndarray:
        return pair_cache()

    def tuned(self, model: Model, path: str | PathLike[str]) -> "Engine":
        """This engine, scoring by a model's weights. `path` names the model in errors."""
        counts = counts_for(model.arrays, self.mined, path)
        return replace(self, weights=weights_of(model, path), counts=counts)

    def run(self, batch: Batch, cuts: np.ndarray = NO_CUTS) -> Result:
        """Analyze a batch.

        `cuts`, as `build_lattice` takes them, give the bunsetsu and leave only words to find.
        """
        tuned = self.weights is not None and self.method == "viterbi"
        lattice = build_lattice(self.lexicon, batch, cuts, flagged=not tuned)
        paths = self._paths(lattice, "forward" if self.method == "agreed" else self.method)
        analysis = analysis_of(lattice, paths)
        shown = np.ones(len(analysis.bunsetsu), np.bool_)
        if self.method == "agreed":
            from costbuilder.lattice.rows import agreed_mask

            others = (self._paths(lattice, method) for method in ("backward", "corrected"))
            shown = agreed_mask(analysis, *(analysis_of(lattice, other) for other in others))
        rows = look_up(self.table.patterns, self.lexicon.entries, analysis)
        return Result(batch, lattice, paths, analysis, rows, shown)

    def costs(self, lattice: Lattice) -> Costs:
        """Work out the costs that the search minimizes, under this engine's scoring."""
        if self.weights is not None:
            features = lattice_features(self.lexicon, self.details.features, lattice, self.counts)
            return Costs(link_costs(self.weights, features, self._pairs), self.weights.levels, 0)
        reduced_costs = lattice.links["reduced_cost"].astype(np.int64)
        links = np.where(paper_links(self.lexicon, lattice), reduced_costs, UNREACHABLE)
        return Costs(links, np.zeros(LEVELS, np.int64), PAPER_PATTERN_WEIGHT)

    def _paths(self, lattice: Lattice, method: str) -> Paths:
        if method == "viterbi":
            return best_paths(
                lattice, self.lexicon.entries, self.table.patterns, self.costs(lattice)
            )
        from costbuilder.lattice.longest_match import longest_match

        return longest_match(self.lexicon, lattice, method)
