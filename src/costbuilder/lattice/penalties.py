"""Finds the strict part of a lattice: the readings with the fewest marks."""

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import UNREACHABLE, Lattice
from costbuilder.lexicon.arrays import FREE, FUNCTION, MARKED
from costbuilder.lexicon.store import Lexicon

_TALLY = np.dtype([("forward", "i8"), ("backward", "i8")])

# A rule of the grammar yields before an unlikely word is taken, and that before the grammar breaks.
_MARKED, _UNLIKELY, _FORCED = 1, 2, 4


def flag_strict(lexicon: Lexicon, lattice: Lattice) -> None:
    """Set each link's `hidden`, and its `strict`: whether plain longest matching may take it."""
    strict = _fewest_marks(lexicon, lattice, "paper_beam", corrected=False)
    _hide(lexicon, lattice, strict, np.zeros(len(lattice.chars), np.int32))
    lattice.links["strict"] = _fewest_marks(lexicon, lattice, "beam", corrected=False)


def corrected_links(lexicon: Lexicon, lattice: Lattice) -> np.ndarray:
    """Like `strict`, under the rules of match_rules.yaml."""
    return _fewest_marks(lexicon, lattice, "corrected_beam", corrected=True)


def paper_links(lexicon: Lexicon, lattice: Lattice) -> np.ndarray:
    """The links that `paper` scoring chooses among."""
    return _fewest_marks(lexicon, lattice, "paper_beam", corrected=True)


def _fewest_marks(lexicon: Lexicon, lattice: Lattice, limit: str, corrected: bool) -> np.ndarray:
    beam = int(lexicon.limits[limit][0])
    chosen = np.empty(len(lattice.links), np.bool_)
    _choose(lattice, beam, corrected, np.empty(len(lattice.nodes), _TALLY), chosen)
    return chosen


@inline
def _marks(link: np.record, beam: int, corrected: bool) -> int:
    status = link.corrected_status if corrected else link.status
    marks = 0 if status == FREE else _MARKED if status == MARKED else _FORCED
    return marks + _MARKED * link.hidden + _UNLIKELY * (link.gap_to_best > beam)


@kernel
def _choose(
    lattice: Lattice, beam: int, corrected: bool, tallies: np.ndarray, chosen: np.ndarray
) -> None:
    for sentence in range(len(lattice.extents) - 1):
        extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
        for node in range(extent.node, following.node):
            tallies[node].forward = tallies[node].backward = UNREACHABLE
        tallies[extent.node].forward = tallies[following.node - 1].backward = 0
        for index in range(extent.link, following.link):
            link = lattice.links[index]
            through = tallies[link.left].forward + _marks(link, beam, corrected)
            tallies[link.right].forward = min(tallies[link.right].forward, through)
        fewest = tallies[following.node - 1].forward
        for index in range(following.link - 1, extent.link - 1, -1):
            link = lattice.links[index]
            onward = tallies[link.right].backward + _marks(link, beam, corrected)
            tallies[link.left].backward = min(tallies[link.left].backward, onward)
            chosen[index] = tallies[link.left].forward + onward == fewest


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
