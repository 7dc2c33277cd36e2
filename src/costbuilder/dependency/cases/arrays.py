"""The layout of the case network in memory, and of its decisions on a batch."""

from typing import NamedTuple

import numpy as np

from costbuilder.dependency.cases.index import Index

MAX_CATEGORIES = 27
# A case is matched to heads at most this far ahead, so that a set of heads is one word of bits.
REACH = 62
NOTHING = -1

# A bunsetsu as the network sees it. `word` and `relation` are hashes, and `categories` ascend.
NODE = np.dtype(
    [
        ("word", "u4"),
        ("relation", "u4"),
        ("comma", "u1"),
        ("count", "u1"),
        ("categories", "u2", MAX_CATEGORIES),
    ],
    align=True,
)

# One occurrence of a link. `dependent` and `head` index `Network.nodes`.
LINK = np.dtype(
    [("case", "i4"), ("dependent", "i4"), ("head", "i4"), ("probability", "f4"), ("right", "?")],
    align=True,
)

# The counts of the links that share a key. `link` adds most to their bonus.
LINK_COUNT = np.dtype([("bonus", "f4"), ("link", "i4"), ("right", "i4"), ("wrong", "i4")])

# Why a bunsetsu has its head.
BASE, SAME_SENTENCE, CLOSE_CASE, RULED_OUT, TIE, FREQUENCY = range(6)

DECISION = np.dtype(
    [
        ("barred", "i8"),  # a bit for each head that B links rule out, by its distance
        ("head", "i4"),  # NOTHING leaves the choice to the base parser
        ("limit", "i4"),  # the farthest head that crosses no decided arc
        ("link", "i4"),  # the link that decided, and the head that it is for or against
        ("about", "i4"),
        ("count_row", "i4"),
        ("reason", "u1"),
    ],
    align=True,
)


class Cases(NamedTuple):
    """Sentences as runs of nodes."""

    nodes: np.ndarray
    firsts: np.ndarray


class Network(NamedTuple):
    """The cases' nodes and links, with indexes for finding those that are like an input."""

    cases: Cases
    links: np.ndarray  # in order of case
    first_links: np.ndarray  # of each case
    by_text: Index  # to cases
    by_word: Index  # to cases
    by_dependent: Index  # to links, from a relation and a word or category


class LinkCounts(NamedTuple):
    """Link frequencies: how often the links under each key were right and wrong."""

    places: Index
    rows: np.ndarray  # one for each key of `places`
    verb_relations: np.ndarray  # relations: the relative clause's, then those of a verb's arguments


class Constants(NamedTuple):
    """The paper's α, β1 and β2."""

    alpha: float
    beta1: float
    beta2: float


def no_decisions(count: int) -> np.ndarray:
    """Decisions that leave every head to the base parser."""
    decisions = np.zeros(count, DECISION)
    decisions["head"] = decisions["link"] = NOTHING
    decisions["limit"] = np.iinfo(np.int32).max
    return decisions
