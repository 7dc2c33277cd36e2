"""The layout of the decision lists, which choose a word's reading and lemma by its context.

A context has a left side and a right side. Each is nothing, some letters, or the tag of the next
word on that side. Of a list's rules that fit, the one of least rank decides.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from costbuilder.lexicon.store import _compiled

MAX_LETTERS = 5
# The kinds of a side: 0 to MAX_LETTERS letters, or a tag.
TAG_SIDE, SIDES = MAX_LETTERS + 1, MAX_LETTERS + 2
EDGE = "¶"  # stands for each letter beyond the sentence
BOUNDARY = "<boundary>"  # stands for the tag of a word in another bunsetsu
NO_LETTERS, TAG_SEED, VACANT = 1, 2, 0
NO_LIST = 0

# A word's list. Its rules are a hash table, with linear probing, whose size is a power of two.
LIST = np.dtype([("templates", "i8"), ("first_rule", "i4"), ("size", "i4"), ("first_choice", "i8")])
RULE = np.dtype([("key", "u4"), ("rank", "u2"), ("choice", "u2")])


class DecisionLists(NamedTuple):
    """A list's `templates` has the bit `left * SIDES + right` for each kind of context in it.

    A number or an unknown word is a run of letters, and has no reading. The word that has its
    reading is found by a hash of the letters, which starts from its negated `list_of`.
    """

    list_of: np.ndarray  # for each word but a user's: its row of `lists`, NO_LIST, or less
    lists: np.ndarray
    rules: np.ndarray
    choices: np.ndarray  # words
    run_keys: np.ndarray  # sorted
    run_words: np.ndarray


def mix(state: int, value: int) -> int:
    """Combine two values of 32 bits into one. The compiler and the kernel both use this."""
    product = ((state ^ value) * 0x2C1B3C6D + 0x297A2D39) & 0xFFFFFFFF
    return product ^ (product >> 15)


@cache
def load_decision_lists() -> DecisionLists:
    """Load the lists, which are compiled with the lexicon."""
    return DecisionLists(*(_compiled()[f"decision_{name}"] for name in DecisionLists._fields))
