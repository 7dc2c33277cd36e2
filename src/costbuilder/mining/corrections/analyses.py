"""The words of a sentence, when a user has said where some of its bunsetsu end."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from costbuilder.lattice.analysis import Analysis, analysis_of
from costbuilder.lattice.arrays import UNREACHABLE, Lattice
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
    costs, others = lattice.links["reduced_cost"].astype(np.int64), ~paper_links(lexicon, lattice)
    costs[others] = UNREACHABLE if paper_only else costs[others] + _PAPER_WEIGHT
    return nearest_in(lattice, contexts, costs)


def nearest_in(
    lattice: Lattice, contexts: Sequence[CorrectionContext], costs: np.ndarray
) -> Analysis:
    """In the contexts' lattice, find the cheapest of the paths that are nearest to the splits."""
    origins = np.cumsum([0, *(len(context.text) + 1 for context in contexts)])
    weights = np.zeros(origins[-1], np.int64)  # of a boundary at each place
    wanted = []
    for origin, (_, bounds) in zip(origins.tolist(), contexts, strict=False):
        weights[origin + bounds[0] : origin + bounds[-1]] = _SPLIT_WEIGHT
        wanted += [origin + at for at in bounds]
    weights[wanted] = -_SPLIT_WEIGHT
    starts = lattice.chars["start"][lattice.nodes["start"][: lattice.extents["node"][-1]]]
    at_nodes = weights[starts + np.repeat(origins[:-1], np.diff(lattice.extents["node"]))]
    links = lattice.links
    changes = at_nodes[links["right"]] * (links["boundary"] & (costs != UNREACHABLE))
    return analysis_of(lattice, cheapest_paths(lattice, costs + changes))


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
    starts, ends = (analysis.bunsetsu[side].tolist() for side in ("start", "end"))
    ranges, found = pairwise(analysis.first_bunsetsu.tolist()), []
    for (first, stop), (_, bounds) in zip(ranges, contexts, strict=True):
        row = bisect_left(starts, bounds[0], first, stop)
        end = min(row + len(bounds) - 1, stop)
        same = starts[row:end] == bounds[:-1] and ends[end - 1] == bounds[-1]
        found.append(list(range(row, end)) if same else [])
    return found
