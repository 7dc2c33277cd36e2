"""The cheapest path through a lattice, when each link has its own cost."""

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import UNREACHABLE, Lattice, Paths

_BEST = np.dtype([("total", "i8"), ("link", "i8")])


def empty_paths(lattice: Lattice) -> Paths:
    """Allocate room for one path through each sentence."""
    return Paths(np.empty(len(lattice.chars), np.int32), np.zeros(len(lattice.extents), np.int64))


def cheapest_paths(lattice: Lattice, costs: np.ndarray) -> Paths:
    """Find each sentence's cheapest path, given a cost for each link.

    A link whose cost is UNREACHABLE is not taken. Each sentence must keep some path.
    """
    paths = empty_paths(lattice)
    _search(lattice, costs, np.empty(len(lattice.nodes), _BEST), paths)
    return Paths(paths.links[: paths.firsts[-1]], paths.firsts)


@kernel
def _search(lattice: Lattice, costs: np.ndarray, best: np.ndarray, paths: Paths) -> None:
    for sentence in range(len(lattice.extents) - 1):
        extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
        for node in range(extent.node, following.node):
            best[node].total = UNREACHABLE
        best[extent.node].total = 0
        for index in range(extent.link, following.link):
            link = lattice.links[index]
            total = best[link.left].total + costs[index]
            if total < best[link.right].total and total < UNREACHABLE // 2:
                best[link.right].total, best[link.right].link = total, index
        first = stop = paths.firsts[sentence]
        node = following.node - 1
        while node != extent.node:
            paths.links[stop] = best[node].link
            node = lattice.links[best[node].link].left
            stop += 1
        reverse(paths.links, first, stop)
        paths.firsts[sentence + 1] = stop


@inline
def reverse(items: np.ndarray, first: int, stop: int) -> None:
    """Reverse `items[first:stop]` in place."""
    for offset in range((stop - first) // 2):
        near, far = first + offset, stop - 1 - offset
        items[near], items[far] = items[far], items[near]
