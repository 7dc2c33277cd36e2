"""A path through each sentence's lattice, as flat arrays of bunsetsu and their words."""

from typing import NamedTuple

import numpy as np

from costbuilder.kernels import kernel
from costbuilder.lattice.arrays import Lattice, Paths

# Offsets count code points from the start of the sentence.
TOKEN = np.dtype([("start", "i4"), ("end", "i4"), ("entry", "i4"), ("node", "i4")])
SPAN = np.dtype([("start", "i4"), ("end", "i4")])


class Analysis(NamedTuple):
    """The bunsetsu and tokens of a batch of sentences.

    Bunsetsu cover their sentence. Tokens, one for each lexicon entry, leave its white space out. So
    an empty sentence has no bunsetsu, and one of white space has a bunsetsu with no token.
    """

    tokens: np.ndarray
    bunsetsu: np.ndarray
    first_token: np.ndarray  # of each bunsetsu, and one more to close the last
    first_bunsetsu: np.ndarray  # of each sentence, likewise


def analysis_of(lattice: Lattice, paths: Paths) -> Analysis:
    """Read the bunsetsu and tokens off each sentence's path."""
    room = len(paths.links)
    whole = Analysis(
        np.empty(room, TOKEN),
        np.empty(room, SPAN),
        np.empty(room + 1, np.int32),
        np.zeros(len(lattice.extents), np.int32),
    )
    tokens, bunsetsu = _follow(lattice, paths, whole)
    return Analysis(
        whole.tokens[:tokens],
        whole.bunsetsu[:bunsetsu],
        whole.first_token[: bunsetsu + 1],
        whole.first_bunsetsu,
    )


@kernel
def _follow(lattice: Lattice, paths: Paths, out: Analysis) -> tuple[int, int]:
    tokens = bunsetsu = 0
    for sentence in range(len(paths.firsts) - 1):
        first, last = paths.firsts[sentence], paths.firsts[sentence + 1] - 1
        for index in range(first, last + 1):
            link = lattice.links[paths.links[index]]
            node = lattice.nodes[link.right]
            start = lattice.chars[node.start].start
            if index > first:
                out.bunsetsu[bunsetsu - 1].end = start
            if (link.boundary and index < last) or (index == first and start > 0):
                out.bunsetsu[bunsetsu].start = start if index > first else 0
                out.bunsetsu[bunsetsu].end = start
                out.first_token[bunsetsu] = tokens
                bunsetsu += 1
            if index < last:
                token = out.tokens[tokens]
                token.start, token.end = start, lattice.chars[node.end - 1].end
                token.entry, token.node = node.entry, link.right
                tokens += 1
        out.first_bunsetsu[sentence + 1] = bunsetsu
    out.first_token[bunsetsu] = tokens
    return tokens, bunsetsu
