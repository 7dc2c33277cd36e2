"""Lays known bunsetsu, such as a gold file's, over a lattice."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from costbuilder.kernels import kernel
from costbuilder.lattice.arrays import Lattice
from costbuilder.lexicon.arrays import FORCED
from costbuilder.sentence import Sentence


def owners(lattice: Lattice, starts: Sequence[Sequence[int]]) -> np.ndarray:
    """Give each char of the lattice the number of the span that it is in.

    Spans begin at each sentence's `starts`. The char that closes a sentence is a span of its own.
    """
    firsts = lattice.extents["char"]
    lengths = lattice.chars["start"][firsts[1:] - 1].astype(np.int64)
    origins = np.cumsum(lengths + 1) - lengths - 1
    places = lattice.chars["start"] + np.repeat(origins, np.diff(firsts))
    cuts = [
        origin + start
        for origin, length, row in zip(origins.tolist(), lengths.tolist(), starts, strict=True)
        for start in (*row, length)
    ]
    return (np.searchsorted(cuts, places, side="right") - 1).astype(np.int32)


def bunsetsu_owners(lattice: Lattice, sentences: Sequence[Sentence]) -> np.ndarray:
    """Give each char of the lattice the number of the known bunsetsu that it is in."""
    return owners(lattice, [[bunsetsu.start for bunsetsu in one.bunsetsu] for one in sentences])


def in_lattice(lattice: Lattice, sentences: Sequence[Sentence]) -> list[list[bool]]:
    """Whether each bunsetsu is a candidate. Links that break the grammar do not count."""
    bounds = np.cumsum([0, *(len(one.bunsetsu) + 1 for one in sentences)]).tolist()
    found = np.zeros(bounds[-1], np.bool_)
    _trace(lattice, bunsetsu_owners(lattice, sentences), np.zeros(len(lattice.nodes), bool), found)
    return [found[first : stop - 1].tolist() for first, stop in pairwise(bounds)]


@kernel
def _trace(lattice: Lattice, owner: np.ndarray, on_path: np.ndarray, found: np.ndarray) -> None:
    for index in range(len(lattice.links)):
        link = lattice.links[index]
        left, right = lattice.nodes[link.left], lattice.nodes[link.right]
        cut = left.start == left.end or owner[right.start - 1] != owner[right.start]
        if link.status != FORCED and link.boundary == cut:
            if cut and on_path[link.left]:
                found[owner[left.start]] = True
            inside = right.start < right.end and owner[right.start] == owner[right.end - 1]
            on_path[link.right] |= inside and (cut or on_path[link.left])
