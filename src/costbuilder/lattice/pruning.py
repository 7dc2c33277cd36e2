"""Builds each sentence's links, and keeps the paths that the dictionary finds likely.

After the forward pass, a backward pass keeps the links through which some whole path costs at most
`beam` more than the cheapest.
"""

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import GAP, GIVEN_CUT, UNREACHABLE, Lattice
from costbuilder.lattice.forward import NONE, Scratch, connection_cost, forward_pass
from costbuilder.lattice.pinning import pin_user_words
from costbuilder.lexicon.arrays import BARRED, FORCED, FREE, FUNCTION
from costbuilder.lexicon.store import Lexicon


@kernel
def link_sentences(
    lexicon: Lexicon, lattice: Lattice, scratch: Scratch, first: int, for_matches: bool
) -> int:
    """Fill the lattice from sentence `first` on. Returns the sentence for which room ran out.

    With `for_matches`, a function word may be cut off from a word that it cannot follow.
    """
    extents = lattice.extents
    for sentence in range(first, len(extents) - 1):
        chars = lattice.chars[extents[sentence].char : extents[sentence + 1].char]
        count, again = NONE, True
        while again:
            count = forward_pass(lexicon, chars, scratch)
            again = count != NONE and pin_user_words(lexicon, chars, scratch, count)
        if count == NONE or not _keep_likely(
            lexicon, lattice, sentence, scratch, count, for_matches
        ):
            return sentence
    return len(extents) - 1


@inline
def _keep_likely(
    lexicon: Lexicon,
    lattice: Lattice,
    sentence: int,
    scratch: Scratch,
    count: int,
    for_matches: bool,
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
        while left != NONE:
            former = candidates[left]
            step_cost = connection_cost(lexicon, former, entry, before & GAP) + word.cost
            gap_to_best = former.forward + step_cost + word.backward - cheapest
            if gap_to_best <= lexicon.limits[0].beam:
                if stop + 2 > len(links):
                    return False
                former.backward = min(former.backward, step_cost + word.backward)
                link = links[stop]
                link.left, link.right, link.gap_to_best = left, right, gap_to_best
                link.reduced_cost = former.forward + step_cost - word.forward
                relation = lexicon.relations[before & GAP, entry.left_class, former.right_class]
                doubtful = for_matches and relation.join == FORCED and entry.role == FUNCTION
                stop = _set_kinds(links, stop, relation, before & GIVEN_CUT, doubtful)
            left = former.same_end
    return _copy_survivors(lattice, sentence, candidates[:count], stop)


@inline
def _set_kinds(
    links: np.ndarray, at: int, relation: np.record, given_cut: int, doubtful: bool
) -> int:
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
    elif doubtful:
        link.boundary, link.status, link.corrected_status = True, FORCED, FORCED
        at += 1
    if relation.join != BARRED:
        links[at] = link
        links[at].boundary = False
        links[at].status, links[at].corrected_status = relation.join, relation.corrected_join
        at += 1
    return at


@inline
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
    for offset in range((stop - extent.link) // 2):
        links[stop] = links[extent.link + offset]
        links[extent.link + offset] = links[stop - 1 - offset]
        links[stop - 1 - offset] = links[stop]
    following.node, following.link = count, stop
    return True
