"""Builds each sentence's words and links, and keeps the readings that the dictionary finds likely.

A forward pass prices every word by jumandic's costs. A backward pass keeps the links through which
some whole reading costs at most `beam` more than the cheapest.
"""

from typing import NamedTuple

import numpy as np

from costbuilder.kernels import kernel, step
from costbuilder.lattice.lookup import MOST_MATCHES, find_spelled, find_unknown
from costbuilder.lattice.records import GAP, GIVEN_CUT, UNREACHABLE, Lattice
from costbuilder.lexicon.records import BARRED, BEGIN, END, FORCED, FREE, Trie
from costbuilder.lexicon.store import Lexicon

CANDIDATE = np.dtype(
    [
        ("forward", "i8"),  # the cheapest way from BEGIN, with this word's own cost
        ("backward", "i8"),  # the cheapest way on to END
        ("rival", "i4"),  # the next candidate that ends where this one does
        ("start", "i4"),
        ("end", "i4"),
        ("entry", "i4"),
        ("cost", "i4"),
        ("node", "i4"),
        ("right_context", "u2"),
        ("closing", "u1"),
    ],
    align=True,
)

_NONE = -1
_MOST_AT_A_POSITION = 4 * MOST_MATCHES


class Scratch(NamedTuple):
    candidates: np.ndarray
    last_ending: np.ndarray  # for each position, the latest candidate that ends there
    matches: np.ndarray


@kernel
def link_sentences(
    lexicon: Lexicon, user_words: Trie, lattice: Lattice, scratch: Scratch, first: int
) -> int:
    """Fill the lattice from sentence `first` on. Returns the sentence for which room ran out."""
    extents = lattice.extents
    for sentence in range(first, len(extents) - 1):
        chars = lattice.chars[extents[sentence].char : extents[sentence + 1].char]
        count = _price(lexicon, user_words, chars, scratch)
        if count == _NONE or not _keep_likely(lexicon, lattice, sentence, scratch, count):
            return sentence
    return len(extents) - 1


@step
def _price(lexicon: Lexicon, user_words: Trie, chars: np.ndarray, scratch: Scratch) -> int:
    length = len(chars) - 1
    scratch.last_ending[: length + 1] = _NONE
    _put(lexicon, scratch, 0, BEGIN, 0, 0, 0, 0)
    count = 1
    for start in range(length):
        if scratch.last_ending[start] == _NONE:
            continue
        if count + _MOST_AT_A_POSITION > len(scratch.candidates):
            return _NONE
        found = find_spelled(lexicon, lexicon.trie, chars, start, scratch.matches, 0)
        found = find_unknown(lexicon, chars, start, scratch.matches, found)
        found = find_spelled(lexicon, user_words, chars, start, scratch.matches, found)
        gap = chars[start].before & GAP
        for index in range(found):
            match = scratch.matches[index]
            for entry in range(match.entry, match.entry + lexicon.entries[match.entry].homographs):
                if lexicon.entries[entry].conventions & lexicon.convention:
                    cost = lexicon.entries[entry].cost + match.cost
                    forward = _cheapest_way_in(lexicon, scratch, entry, start, gap) + cost
                    _put(lexicon, scratch, count, entry, start, match.end, cost, forward)
                    count += 1
    forward = _cheapest_way_in(lexicon, scratch, END, length, GAP)
    _put(lexicon, scratch, count, END, length, length, 0, forward)
    return count + 1


@step
def _put(
    lexicon: Lexicon,
    scratch: Scratch,
    index: int,
    entry: int,
    start: int,
    end: int,
    cost: int,
    forward: int,
) -> None:
    word = scratch.candidates[index]
    word.entry, word.start, word.end, word.cost = entry, start, end, cost
    word.forward, word.backward = forward, UNREACHABLE
    word.right_context = lexicon.entries[entry].right_context
    word.closing = lexicon.entries[entry].closing
    if entry != END:
        word.rival = scratch.last_ending[end]
        scratch.last_ending[end] = index


@step
def _connection_cost(lexicon: Lexicon, left: np.record, right: np.record, gap: int) -> int:
    relation = lexicon.relations[np.uint8(gap), right.opening, left.closing]
    forced = (relation.join | relation.split) == FORCED
    penalty = lexicon.limits[0].forced_cost * forced
    return lexicon.connection[right.left_context, left.right_context] + penalty


@step
def _cheapest_way_in(lexicon: Lexicon, scratch: Scratch, entry: int, start: int, gap: int) -> int:
    right = lexicon.entries[entry]
    best = UNREACHABLE
    index = scratch.last_ending[start]
    while index != _NONE:
        left = scratch.candidates[np.uint32(index)]
        best = min(best, left.forward + _connection_cost(lexicon, left, right, gap))
        index = left.rival
    return best


@step
def _keep_likely(
    lexicon: Lexicon, lattice: Lattice, sentence: int, scratch: Scratch, count: int
) -> bool:
    extent, candidates, links = lattice.extents[sentence], scratch.candidates, lattice.links
    cheapest = candidates[count - 1].forward
    candidates[count - 1].backward = 0
    stop = extent.link
    for right in range(count - 1, 0, -1):
        word = candidates[right]
        if word.backward == UNREACHABLE:
            continue
        entry = lexicon.entries[word.entry]
        before = lattice.chars[extent.char + word.start].before
        left = scratch.last_ending[word.start]
        while left != _NONE:
            former = candidates[left]
            step_cost = _connection_cost(lexicon, former, entry, before & GAP) + word.cost
            slack = former.forward + step_cost + word.backward - cheapest
            if slack <= lexicon.limits[0].beam:
                if stop + 2 > len(links):
                    return False
                former.backward = min(former.backward, step_cost + word.backward)
                link = links[stop]
                link.left, link.right, link.slack = left, right, slack
                link.regret = former.forward + step_cost - word.forward
                relation = lexicon.relations[before & GAP, entry.opening, former.closing]
                stop = _set_kinds(links, stop, relation, before & GIVEN_CUT)
            left = former.rival
    return _copy_survivors(lattice, sentence, candidates[:count], stop)


@step
def _set_kinds(links: np.ndarray, at: int, relation: np.record, given_cut: int) -> int:
    """Make the link at `at` a boundary, a join, or one of each."""
    link = links[at]
    link.hidden = link.strict = False
    if given_cut:
        link.boundary, link.status, link.corrected_status = True, FREE, FREE
        return at + 1
    if relation.split != BARRED:
        link.boundary = True
        link.status, link.corrected_status = relation.split, relation.corrected_split
        at += 1
    if relation.join != BARRED:
        links[at] = link
        links[at].boundary = False
        links[at].status, links[at].corrected_status = relation.join, relation.corrected_join
        at += 1
    return at


@step
def _copy_survivors(lattice: Lattice, sentence: int, candidates: np.ndarray, stop: int) -> bool:
    """Number the surviving words, and turn the links, which were found backwards, around."""
    extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
    count = extent.node
    for index in range(len(candidates)):
        word = candidates[index]
        if word.backward != UNREACHABLE:
            if count == len(lattice.nodes):
                return False
            node = lattice.nodes[count]
            node.start, node.end = extent.char + word.start, extent.char + word.end
            node.entry, word.node = word.entry, count
            count += 1
    links = lattice.links
    if stop == len(links):
        return False
    for index in range(extent.link, stop):
        links[index].left = candidates[links[index].left].node
        links[index].right = candidates[links[index].right].node
    for step_in in range((stop - extent.link) // 2):
        links[stop] = links[extent.link + step_in]
        links[extent.link + step_in] = links[stop - 1 - step_in]
        links[stop - 1 - step_in] = links[stop]
    following.node, following.link = count, stop
    return True
