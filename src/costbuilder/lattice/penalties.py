"""Finds the links on the least penalized paths, to which the longest matches are confined."""

from typing import NamedTuple

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import UNREACHABLE, Lattice
from costbuilder.lexicon.arrays import FREE, FUNCTION, MARKED
from costbuilder.lexicon.store import Lexicon

_TOTALS = np.dtype([("forward", "i8"), ("backward", "i8")])

# Penalties: for a link that the grammar disfavours, an unlikely one, and one that it forbids.
_MARKED, _UNLIKELY, _FORCED = 1, 2, 10
# Where a function word cannot follow the word before it, the corrected match alone would sooner
# cut than join. So the three matches disagree, and no ungrammatical pattern is counted.
_FORCED_JOIN, _CORRECTED_FORCED_JOIN = _FORCED - 1, _FORCED + 1


class _Scale(NamedTuple):
    """How one way of matching penalizes links."""

    beam: int
    corrected: bool  # whether the match rules hold
    forced_join: int


def flag_strict(lexicon: Lexicon, lattice: Lattice) -> None:
    """Set each link's `hidden`, and its `strict`: whether plain longest matching may take it."""
    strict = _least_penalized(lexicon, lattice, "paper_beam", corrected=False)
    _hide(lexicon, lattice, strict, np.zeros(len(lattice.chars), np.int32))
    lattice.links["strict"] = _least_penalized(lexicon, lattice, "beam", corrected=False)


def corrected_links(lexicon: Lexicon, lattice: Lattice) -> np.ndarray:
    """Flag the links that the corrected match may take: `strict`, under the match rules."""
    return _least_penalized(lexicon, lattice, "corrected_beam", True, _CORRECTED_FORCED_JOIN)


def paper_links(lexicon: Lexicon, lattice: Lattice) -> np.ndarray:
    """The links that `paper` scoring chooses among."""
    return _least_penalized(lexicon, lattice, "paper_beam", corrected=True)


def _least_penalized(
    lexicon: Lexicon, lattice: Lattice, limit: str, corrected: bool, forced_join: int = _FORCED_JOIN
) -> np.ndarray:
    scale = _Scale(int(lexicon.limits[limit][0]), corrected, forced_join)
    chosen = np.empty(len(lattice.links), np.bool_)
    _choose(lattice, scale, np.empty(len(lattice.nodes), _TOTALS), chosen)
    return chosen


@inline
def _penalty(link: np.record, scale: _Scale) -> int:
    status = link.corrected_status if scale.corrected else link.status
    forced = _FORCED if link.boundary else scale.forced_join
    penalty = 0 if status == FREE else _MARKED if status == MARKED else forced
    return penalty + _MARKED * link.hidden + _UNLIKELY * (link.gap_to_best > scale.beam)


@kernel
def _choose(lattice: Lattice, scale: _Scale, totals: np.ndarray, chosen: np.ndarray) -> None:
    for sentence in range(len(lattice.extents) - 1):
        extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
        for node in range(extent.node, following.node):
            totals[node].forward = totals[node].backward = UNREACHABLE
        totals[extent.node].forward = totals[following.node - 1].backward = 0
        for index in range(extent.link, following.link):
            link = lattice.links[index]
            through = totals[link.left].forward + _penalty(link, scale)
            totals[link.right].forward = min(totals[link.right].forward, through)
        least = totals[following.node - 1].forward
        for index in range(following.link - 1, extent.link - 1, -1):
            link = lattice.links[index]
            onward = totals[link.right].backward + _penalty(link, scale)
            totals[link.left].backward = min(totals[link.left].backward, onward)
            chosen[index] = totals[link.left].forward + onward == least


@kernel
def _hide(lexicon: Lexicon, lattice: Lattice, strict: np.ndarray, reach: np.ndarray) -> None:
    """Look-up by longest match: a function word hides the content words that lie within it."""
    for index in range(len(lattice.links)):
        link = lattice.links[index]
        word = lattice.nodes[link.right]
        if strict[index] and link.status == FREE and lexicon.entries[word.entry].role == FUNCTION:
            for position in range(word.start, word.end):
                reach[position] = max(reach[position], word.end)
    for index in range(len(lattice.links)):
        link = lattice.links[index]
        word = lattice.nodes[link.right]
        link.hidden = link.boundary and word.start < word.end <= reach[word.start]
