"""The words of a sentence, when a user has said where some of its bunsetsu end."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from costbuilder.lattice.analysis import Analysis, analysis_of
from costbuilder.lattice.arrays import UNREACHABLE
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.paths import cheapest_paths
from costbuilder.lattice.penalties import paper_links
from costbuilder.lexicon.store import Lexicon
from costbuilder.mining.corrections.contexts import CorrectionContext

# The split comes first, then the paths that `paper` scoring sees, then the dictionary's costs.
_SPLIT_WEIGHT, _PAPER_WEIGHT = 1 << 44, 1 << 24


def nearest_analyses(
    lexicon: Lexicon, contexts: Sequence[CorrectionContext], paper_only: bool
) -> Analysis:
    """Find the lattice's best analysis with each context's split, if it has one."""
    lattice = build_lattice(lexicon, batch_of([context.text for context in contexts]))
    links, costs = lattice.links, lattice.links["reduced_cost"].astype(np.int64)
    places = lattice.chars["start"][lattice.nodes["start"][links["right"]]]
    for (first, stop), (_, bounds) in zip(pairwise(lattice.extents["link"]), contexts, strict=True):
        at, cut = places[first:stop], links["boundary"][first:stop]
        inside = cut & (at >= bounds[0]) & (at <= bounds[-1])
        costs[first:stop] += inside * np.where(np.isin(at, bounds), -_SPLIT_WEIGHT, _SPLIT_WEIGHT)
    others = ~paper_links(lexicon, lattice)
    costs[others] = UNREACHABLE if paper_only else costs[others] + _PAPER_WEIGHT
    return analysis_of(lattice, cheapest_paths(lattice, costs))


def forced_analyses(lexicon: Lexicon, contexts: Sequence[CorrectionContext]) -> Analysis:
    """The dictionary's best words within each context's bunsetsu, whatever the grammar says."""
    batch = batch_of([context.text for context in contexts])
    cuts = np.zeros(batch.ends[-1] + 1, np.bool_)
    for origin, context in zip(batch.starts, contexts, strict=True):
        cuts[origin + np.array(context.bounds)] = True
    lattice = build_lattice(lexicon, batch, cuts)
    return analysis_of(
        lattice, cheapest_paths(lattice, lattice.links["reduced_cost"].astype(np.int64))
    )


def rows_of_splits(analysis: Analysis, contexts: Sequence[CorrectionContext]) -> list[list[int]]:
    """The bunsetsu that make up each context's split, or none if the analysis has another."""
    found = []
    for (first, stop), context in zip(pairwise(analysis.first_bunsetsu), contexts, strict=True):
        rows = {span: row for row, span in enumerate(analysis.bunsetsu[first:stop].tolist(), first)}
        wanted = list(pairwise(context.bounds))
        found.append([rows[span] for span in wanted] if rows.keys() >= set(wanted) else [])
    return found
