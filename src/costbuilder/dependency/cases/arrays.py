"""The layout of the case network in memory, and of what it says of a batch."""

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
    [("case", "i4"), ("dependent", "i4"), ("head", "i4"), ("chance", "f4"), ("right", "?")],
    align=True,
)

# What the links that share a key say together. `link` is the one that says it most.
TALLY = np.dtype([("bonus", "f4"), ("link", "i4"), ("right", "i4"), ("wrong", "i4")])

# Why a bunsetsu has its head.
BASE, SAME_SENTENCE, CLOSE_CASE, RULED_OUT, TIE, FREQUENCY = range(6)

VERDICT = np.dtype(
    [
        ("barred", "i8"),  # a bit for each head that B links rule out, by its distance
        ("head", "i4"),  # NOTHING leaves the choice to the base parser
        ("limit", "i4"),  # the farthest head that crosses no decided arc
        ("link", "i4"),  # the link that spoke, and the head of which it spoke
        ("about", "i4"),
        ("tally", "i4"),
        ("reason", "u1"),
    ],
    align=True,
)


class Cases(NamedTuple):
    """Sentences as runs of nodes."""

    nodes: np.ndarray
    firsts: np.ndarray


class Network(NamedTuple):
    cases: Cases
    links: np.ndarray  # in order of case
    first_links: np.ndarray  # of each case
    by_text: Index  # to cases
    by_word: Index  # to cases
    by_dependent: Index  # to links, from a relation and a word or category


class Tallies(NamedTuple):
    places: Index
    rows: np.ndarray  # one for each key of `places`
    voices: np.ndarray  # relations: the relative clause's, then those of a verb's arguments


class Constants(NamedTuple):
    """The paper's α, β1 and β2."""

    alpha: float
    beta1: float
    beta2: float


def no_verdicts(count: int) -> np.ndarray:
    verdicts = np.zeros(count, VERDICT)
    verdicts["head"] = verdicts["link"] = NOTHING
    verdicts["limit"] = np.iinfo(np.int32).max
    return verdicts
