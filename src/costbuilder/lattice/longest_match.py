"""Longest match: from one end of the sentence, take the longest bunsetsu, again and again."""

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import UNREACHABLE, Lattice, Paths
from costbuilder.lattice.paths import cheapest_paths
from costbuilder.lattice.penalties import corrected_links
from costbuilder.lexicon.store import Lexicon

_FORWARD, _BACKWARD = 1, -1
_NO_REACH = -UNREACHABLE

# Positions are multiplied by the direction, so that further is always greater.
_PROGRESS = np.dtype([("reach", "i8"), ("alive", "?")], align=True)


def longest_match(lexicon: Lexicon, lattice: Lattice, method: str) -> Paths:
    """Split each sentence by the `forward`, `backward` or `corrected` longest match.

    Of the analyses that have the method's boundaries, the dictionary's cheapest is taken.
    """
    if method == "corrected":
        usable = corrected_links(lexicon, lattice)
    else:
        usable = lattice.links["strict"].copy()
    costs = np.full(len(lattice.links), UNREACHABLE)
    direction = _FORWARD if method == "forward" else _BACKWARD
    _match(lattice, usable, direction, np.zeros(len(lattice.nodes), _PROGRESS), costs)
    return cheapest_paths(lattice, costs)


@kernel
def _match(
    lattice: Lattice, usable: np.ndarray, direction: int, words: np.ndarray, costs: np.ndarray
) -> None:
    for sentence in range(len(lattice.extents) - 1):
        extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
        first, last, origin = extent.link, following.link - 1, extent.node
        if direction == _BACKWARD:
            first, last, origin = last, first, following.node - 1
        for node in range(extent.node, following.node):
            words[node].reach = _NO_REACH
        _measure(lattice, usable, last, first, -direction, words)
        words[origin].alive = True
        _take_longest(lattice, usable, first, last, direction, words, costs)


@inline
def _ends(lattice: Lattice, index: int, direction: int) -> tuple[int, int, int]:
    """A link's near word, its far word, and its position."""
    link = lattice.links[index]
    position = lattice.nodes[link.right].start * direction
    if direction == _FORWARD:
        return link.left, link.right, position
    return link.right, link.left, position


@inline
def _measure(
    lattice: Lattice, usable: np.ndarray, first: int, last: int, stride: int, words: np.ndarray
) -> None:
    """How far a bunsetsu that has come to each word can go."""
    for index in range(first, last + stride, stride):
        if usable[index]:
            near, far, position = _ends(lattice, index, -stride)
            reach = position if lattice.links[index].boundary else words[far].reach
            words[near].reach = max(words[near].reach, reach)


@inline
def _take_longest(
    lattice: Lattice,
    usable: np.ndarray,
    first: int,
    last: int,
    direction: int,
    words: np.ndarray,
    costs: np.ndarray,
) -> None:
    """Give a cost to each link that lies on the longest bunsetsu, and to no other."""
    start, goal = _NO_REACH, _ends(lattice, first, direction)[2]
    for index in range(first, last + direction, direction):
        near, far, position = _ends(lattice, index, direction)
        if position == goal:
            start, goal = goal, _furthest(lattice, usable, index, last, direction, words)
        on_path = lattice.links[index].boundary == (position == start)
        if usable[index] and words[near].alive and on_path and words[far].reach == goal:
            words[far].alive = True
            costs[index] = lattice.links[index].reduced_cost


@inline
def _furthest(
    lattice: Lattice, usable: np.ndarray, first: int, last: int, direction: int, words: np.ndarray
) -> int:
    """The end of the longest bunsetsu that starts at the position of the link `first`."""
    here, furthest = _ends(lattice, first, direction)[2], _NO_REACH
    for index in range(first, last + direction, direction):
        near, far, position = _ends(lattice, index, direction)
        if position != here:
            break
        if usable[index] and lattice.links[index].boundary and words[near].alive:
            furthest = max(furthest, words[far].reach)
    return furthest
