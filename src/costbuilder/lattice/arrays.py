"""The layout of a lattice.

A sentence's candidate bunsetsu share their words. Words are the nodes; a link says that one word
may follow another, either in the same bunsetsu or across a boundary. A candidate bunsetsu is a
path of joining links between two boundary links, so a lattice stays linear in the sentence's
length where a list of its candidates would not.
"""

from typing import NamedTuple

import numpy as np

# What stands between a character and the one before it.
# A PINNED word of the user's starts there, or ends at AFTER_PIN.
NOTHING, GAP, GIVEN_CUT, PINNED, AFTER_PIN = 0, 1, 2, 4, 8

# One grapheme, folded for look-up. White space has none: it is a GAP before the next. Each
# sentence ends with one more, which no word covers.
CHAR = np.dtype(
    [
        ("code", "i4"),
        ("start", "i4"),  # code points from the start of the sentence
        ("end", "i4"),
        ("script", "u1"),
        ("use", "u1"),
        ("before", "u1"),
    ],
    align=True,
)

# In order of `start`, which like `end` indexes `Lattice.chars`.
NODE = np.dtype([("start", "i4"), ("end", "i4"), ("entry", "i4")])

# In order of `right`.
LINK = np.dtype(
    [
        ("left", "i4"),
        ("right", "i4"),
        # Summed over a path: how much more it costs in the dictionary than the cheapest path.
        ("reduced_cost", "i2"),
        ("gap_to_best", "i2"),  # that sum for the cheapest path through this link
        ("boundary", "?"),
        ("status", "u1"),
        ("corrected_status", "u1"),
        ("hidden", "?"),  # a boundary within the reach of a function word
        ("strict", "?"),  # on a path with the least penalty
    ],
    align=True,
)

# Where each sentence's rows begin. One more row closes the last sentence.
EXTENT = np.dtype([("char", "i8"), ("node", "i8"), ("link", "i8")])

UNREACHABLE = 1 << 61


class Batch(NamedTuple):
    """Sentences as spans of one array of code points."""

    codes: np.ndarray
    starts: np.ndarray
    ends: np.ndarray


class Lattice(NamedTuple):
    """The candidate words of a batch of sentences, and the links between them.

    A sentence's first node is the entry BEGIN, and its last is END.
    """

    chars: np.ndarray
    nodes: np.ndarray
    links: np.ndarray
    extents: np.ndarray


class Paths(NamedTuple):
    """One analysis of each sentence: its links from BEGIN to END, in `links[firsts[i]:]`."""

    links: np.ndarray
    firsts: np.ndarray
