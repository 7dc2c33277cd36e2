"""Makes a user's word the only analysis of its text, wherever it fits the cheapest path.

It fits where it starts at a content word of that path and ends at any word's end. So 東京大学
is pinned over 東京/大学, but 京都 is not in 東京/都.
"""

import numpy as np

from costbuilder.kernels import inline
from costbuilder.lattice.arrays import AFTER_PIN, GAP, PINNED, UNREACHABLE
from costbuilder.lattice.forward import NONE, Scratch, connection_cost
from costbuilder.lexicon.arrays import FUNCTION
from costbuilder.lexicon.store import Lexicon

_ON_PATH = -UNREACHABLE


@inline
def pin_user_words(lexicon: Lexicon, chars: np.ndarray, scratch: Scratch, count: int) -> bool:
    """Flag in `chars` where a user's words must be taken.

    Returns whether any were, so that the forward pass must run again. A sentence is pinned once.
    """
    if lexicon.first_user_entry == lexicon.first_mined_entry or not _has_unpinned(
        lexicon, chars, scratch, count
    ):
        return False
    _mark_cheapest(lexicon, chars, scratch, count)
    content_start, start, end = NONE, NONE, 0
    for index in range(1, count - 1):
        word = scratch.candidates[index]
        if word.backward == _ON_PATH and lexicon.entries[word.entry].role != FUNCTION:
            content_start = word.start
        free = word.start >= end or word.start == start
        fits = word.start == content_start and free and _path_ends_at(scratch, word.end)
        if _is_users(lexicon, word.entry) and fits:
            if word.start == start:  # longer than the one before
                chars[end].before &= ~AFTER_PIN
            start, end = word.start, word.end
            chars[start].before |= PINNED
            chars[end].before |= AFTER_PIN
    for index in range(count):
        scratch.candidates[index].backward = UNREACHABLE
    return start != NONE


@inline
def _is_users(lexicon: Lexicon, entry: int) -> bool:
    return lexicon.first_user_entry <= entry < lexicon.first_mined_entry


@inline
def _has_unpinned(lexicon: Lexicon, chars: np.ndarray, scratch: Scratch, count: int) -> bool:
    found = False
    for index in range(count):
        word = scratch.candidates[index]
        if _is_users(lexicon, word.entry):
            if chars[word.start].before & PINNED:
                return False
            found = True
    return found


@inline
def _mark_cheapest(lexicon: Lexicon, chars: np.ndarray, scratch: Scratch, count: int) -> None:
    index = count - 1
    while index > 0:
        word = scratch.candidates[index]
        word.backward = _ON_PATH
        entry, gap = lexicon.entries[word.entry], chars[word.start].before & GAP
        index = scratch.last_ending[word.start]
        while True:
            left = scratch.candidates[index]
            if (
                left.forward + connection_cost(lexicon, left, entry, gap) + word.cost
                == word.forward
            ):
                break
            index = left.same_end


@inline
def _path_ends_at(scratch: Scratch, position: int) -> bool:
    index = scratch.last_ending[position]
    while index != NONE and scratch.candidates[index].backward != _ON_PATH:
        index = scratch.candidates[index].same_end
    return index != NONE
