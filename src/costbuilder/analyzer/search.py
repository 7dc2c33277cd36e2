"""Viterbi search for the cheapest sequence of bunsetsu.

A bunsetsu's cost depends on its whole pattern, so a word has one state for each pattern that can
have led up to it. A content word starts the pattern anew, and has just one.
"""

from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.pattern_index import PatternIndex, advance, row_of
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import UNREACHABLE, Lattice, Paths
from costbuilder.lattice.paths import empty_paths, reverse

_STATE = np.dtype(
    [("total", "i8"), ("pattern", "i4"), ("link", "i4"), ("former", "i4")], align=True
)
# A word's states, and the cheapest of them once the bunsetsu's cost is paid.
_WORD = np.dtype(
    [("closed", "i8"), ("best_state", "i4"), ("first", "i4"), ("stop", "i4")], align=True
)
_FULL = -1


class Costs(NamedTuple):
    """What the search minimizes: a cost for each link, and one for each bunsetsu.

    A link that costs UNREACHABLE is not taken. Each sentence must keep some path.
    """

    links: np.ndarray
    levels: np.ndarray  # of a bunsetsu, by its pattern's level
    pattern_weight: int  # what the cost of its pattern in the table is multiplied by


class Scratch(NamedTuple):
    """Working arrays for the search of one sentence, reused for the next."""

    words: np.ndarray
    states: np.ndarray


def scratch_for(lattice: Lattice, states_per_word: int) -> Scratch:
    """Allocate working arrays for the lattice's largest sentence."""
    most = int(np.diff(lattice.extents["node"]).max(initial=0))
    return Scratch(np.empty(most, _WORD), np.empty(states_per_word * most, _STATE))


def best_paths(lattice: Lattice, entries: np.ndarray, index: PatternIndex, costs: Costs) -> Paths:
    """Find each sentence's cheapest path, counting its links and its bunsetsu's patterns."""
    paths, room, done = empty_paths(lattice), 3, 0
    while True:
        scratch = scratch_for(lattice, room)
        done = _search_from(lattice, entries, index, costs, scratch, paths, done)
        if done == len(lattice.extents) - 1:
            return Paths(paths.links[: paths.firsts[-1]], paths.firsts)
        room *= 2


@kernel
def _search_from(
    lattice: Lattice,
    entries: np.ndarray,
    index: PatternIndex,
    costs: Costs,
    scratch: Scratch,
    paths: Paths,
    first: int,
) -> int:
    """Search the sentences from `first` on. Returns the one for which room ran out."""
    for sentence in range(first, len(lattice.extents) - 1):
        path = paths.links[paths.firsts[sentence] :]
        length = search_sentence(lattice, entries, index, costs, scratch, sentence, path)
        if length == 0:
            return sentence
        paths.firsts[sentence + 1] = paths.firsts[sentence] + length
    return len(lattice.extents) - 1


@inline
def search_sentence(
    lattice: Lattice,
    entries: np.ndarray,
    index: PatternIndex,
    costs: Costs,
    scratch: Scratch,
    sentence: int,
    path: np.ndarray,
) -> int:
    """Write the cheapest path's links, and give their number, or 0 if room ran out."""
    state, length = _relax_all(lattice, entries, index, costs, scratch, sentence), 0
    while state > 0:
        path[length] = scratch.states[state].link
        state, length = scratch.states[state].former, length + 1
    reverse(path, 0, length)
    return length


@inline
def _relax_all(
    lattice: Lattice,
    entries: np.ndarray,
    index: PatternIndex,
    costs: Costs,
    scratch: Scratch,
    sentence: int,
) -> int:
    """Find the cheapest way to every state. Returns the state at the sentence's end, or _FULL."""
    extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
    words, states = scratch.words, scratch.states
    words[0].closed, words[0].best_state, words[0].first, words[0].stop = 0, 0, 0, 1
    at, count = extent.link, 1
    for node in range(extent.node + 1, following.node):
        word = words[node - extent.node]
        word.first = word.stop = count
        entry = lattice.nodes[node].entry
        role = entries[entry].role
        while at < following.link and lattice.links[at].right == node:
            left, cost = words[lattice.links[at].left - extent.node], costs.links[at]
            if cost != UNREACHABLE and left.closed != UNREACHABLE:
                if word.stop + left.stop - left.first > len(states):
                    return _FULL
                if lattice.links[at].boundary:
                    pattern = advance(index, index.opened[index.bare], entry, role)
                    _relax(word, states, pattern, left.closed + cost, at, left.best_state)
                else:
                    for former in range(left.first, left.stop):
                        pattern = advance(index, states[former].pattern, entry, role)
                        _relax(word, states, pattern, states[former].total + cost, at, former)
            at += 1
        count = word.stop
        _close(word, states, index, costs)
    return count - 1


@inline
def _relax(
    word: np.record, states: np.ndarray, pattern: int, total: int, link: int, former: int
) -> None:
    at = word.first
    while at < word.stop and states[at].pattern != pattern:
        at += 1
    state = states[at]
    if at == word.stop:
        word.stop += 1
    elif total >= state.total:
        return
    state.pattern, state.total, state.link, state.former = pattern, total, link, former


@inline
def _close(word: np.record, states: np.ndarray, index: PatternIndex, costs: Costs) -> None:
    word.closed = UNREACHABLE
    for at in range(word.first, word.stop):
        row = index.rows[row_of(index, states[at].pattern)]
        total = states[at].total + costs.levels[row.level] + costs.pattern_weight * row.cost
        if total < word.closed:
            word.closed, word.best_state = total, at
