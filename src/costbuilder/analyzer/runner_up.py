"""The best analysis of each sentence among those that split it differently from a given one."""

from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.pattern_index import PatternIndex
from costbuilder.analyzer.search import Costs, best_paths
from costbuilder.lattice.arrays import UNREACHABLE, Lattice, Paths

_LAST_RESORT = UNREACHABLE >> 4


class RunnersUp(NamedTuple):
    """The path of each sentence's second-best split."""

    paths: Paths
    exist: np.ndarray  # false where the lattice has no other split; the path is then meaningless


def find_runners_up(
    lattice: Lattice, entries: np.ndarray, index: PatternIndex, costs: Costs, chosen: Paths
) -> RunnersUp:
    """Find each sentence's cheapest path whose split differs from the chosen one.

    It searches two copies of the lattice, crossing to the second at the first different boundary.
    Word 2n is word n while the split is still the same, and 2n + 1 once it has differed.
    """
    nodes, links = lattice.nodes, lattice.links
    is_cut = np.zeros(len(lattice.chars) + 1, np.bool_)
    taken = links[chosen.links]
    is_cut[nodes["start"][taken["right"][taken["boundary"]]]] = True
    cuts_so_far, right = np.cumsum(is_cut), nodes[links["right"]]
    differs = links["boundary"] != is_cut[right["start"]]
    differs |= (
        cuts_so_far[np.maximum(right["end"] - 1, right["start"])] > cuts_so_far[right["start"]]
    )
    # So that every sentence has a path, one that never differed may cross at the very end.
    gives_up = right["start"] == right["end"]

    source = np.tile(np.arange(len(links)), 2)
    doubled, had_differed = links[source], np.arange(len(source)) >= len(links)
    doubled["left"] = 2 * doubled["left"] + had_differed
    doubled["right"] = 2 * doubled["right"] + (had_differed | (differs | gives_up)[source])
    surcharged = gives_up[source] & ~had_differed
    link_costs = np.minimum(costs.links[source] + _LAST_RESORT * surcharged, UNREACHABLE)
    order = np.argsort(doubled["right"], kind="stable")
    extents = lattice.extents.copy()
    extents["node"] *= 2
    extents["link"] *= 2
    both = Lattice(lattice.chars, np.repeat(nodes, 2), doubled[order], extents)
    paths = best_paths(both, entries, index, costs._replace(links=link_costs[order]))
    path = order[paths.links]
    return RunnersUp(
        Paths(source[path].astype(np.int32), paths.firsts), ~surcharged[path[paths.firsts[1:] - 1]]
    )
