"""The paper's selection and application of cases, from each sentence's start to its end.

A set of heads is a word of bits, by distance from the dependent.
"""

from typing import NamedTuple

import numpy as np

from costbuilder.dependency.cases.arrays import (
    CLOSE_CASE,
    NOTHING,
    REACH,
    RULED_OUT,
    SAME_SENTENCE,
    TIE,
    Cases,
    Constants,
    Network,
    no_decisions,
)
from costbuilder.dependency.cases.index import join, rows_of
from costbuilder.dependency.cases.similarity import (
    link_similarity,
    node_similarity,
    sentence_similarity,
)
from costbuilder.kernels import inline, kernel

# A close case has half of the input's words, this H with it, and a link with this G that fits.
CLOSE_H, CLOSE_G = 0.65, 0.5
# Bunsetsu that may be added or dropped under an arc that the base parser got wrong.
_MAX_LENGTH_CHANGE = 2

ANY_HEAD = (2 << REACH) - 2
# A word in more cases than this does not lead to them; the sentence's other words do.
_MAX_CASES_PER_WORD = 500
_EQUAL = 1e-9

# What is known of a case while `sentence` is being read.
_MEMO = np.dtype([("similarity", "f8"), ("sentence", "i4"), ("votes", "i4")])
# The links that rank highest so far, by H and then by G, and the heads that they name.
_LEAD = np.dtype(
    [(name, "f8") for name in ("h", "g")]
    + [(name, "i8") for name in ("accepted", "rejected", "fitting", "a_link", "b_link")]
)


class Method(NamedTuple):
    """How cases are selected. The paper's three experiments differ in the first two fields."""

    same_words: bool = False  # select only links between the very same words
    by_sentence: bool = True  # rank cases by H
    close_only: bool = False  # as `parse` does


CLOSE_CASES = Method(close_only=True)


class _Work(NamedTuple):
    network: Network
    method: Method
    constants: Constants
    memos: np.ndarray
    close: np.ndarray
    lead: np.ndarray


def apply_cases(
    network: Network,
    constants: Constants,
    method: Method,
    batch: Cases,
    texts: np.ndarray,
    offered: np.ndarray,
) -> np.ndarray:
    """Decide what the cases can for each bunsetsu, among its `offered` heads.

    `texts` are the fingerprints of the sentences.
    """
    count = len(network.first_links) - 1
    memos, close = np.zeros(count, _MEMO), np.empty(count, np.int32)
    work = _Work(network, method, constants, memos, close, np.zeros(1, _LEAD))
    decisions = no_decisions(len(batch.nodes))
    _apply_all(work, batch, texts, offered, decisions)
    return decisions


@kernel
def _apply_all(
    work: _Work, batch: Cases, texts: np.ndarray, offered: np.ndarray, out: np.ndarray
) -> None:
    for sentence in range(len(texts)):
        first, stop = batch.firsts[sentence], batch.firsts[sentence + 1]
        nodes, decisions, close = batch.nodes[first:stop], out[first:stop], work.close[:0]
        if work.method.close_only:
            if len(nodes) < 3:
                continue
            _copy_heads(work.network, texts[sentence], decisions)
            close = work.close[: _find_close(work, nodes, sentence + 1)]
        for dependent in range(len(nodes) - 1):
            decision, limit = decisions[dependent], _limit_of(decisions, dependent)
            decision.limit = limit
            if decision.head > limit:
                decision.head = NOTHING
            heads = offered[first + dependent] & ((2 << min(limit - dependent, REACH)) - 1)
            if decision.head == NOTHING and heads & (heads - 1):
                work.lead[0].h = work.lead[0].g = -1
                if work.method.close_only:
                    _select_from(work, close, nodes, dependent, heads)
                else:
                    _select(work, nodes, dependent, heads, sentence + 1)
                if work.lead[0].g >= 0:
                    _decide(work.lead[0], dependent, heads, decision)


@inline
def _limit_of(decisions: np.ndarray, dependent: int) -> int:
    """The head of the nearest decided arc that passes over `dependent`."""
    for other in range(dependent - 1, -1, -1):
        if decisions[other].head > dependent:
            return decisions[other].head
        if decisions[other].limit > dependent:
            return decisions[other].limit
    return len(decisions) - 1


@inline
def _copy_heads(network: Network, text: np.uint64, decisions: np.ndarray) -> None:
    """A case of this very sentence gives heads by position, as repeated words would tie."""
    start, stop = rows_of(network.by_text, text)
    if start == stop:
        return
    case = network.by_text.rows[stop - 1]
    first = network.cases.firsts[case]
    if network.cases.firsts[case + 1] - first != len(decisions):
        return
    for row in range(network.first_links[case], network.first_links[case + 1]):
        link = network.links[row]
        if link.right:
            decision = decisions[link.dependent - first]
            decision.head = decision.about = link.head - first
            decision.link, decision.reason = row, SAME_SENTENCE


@inline
def _find_close(work: _Work, nodes: np.ndarray, stamp: int) -> int:
    met = common = 0
    for row in range(len(nodes)):
        start, stop = rows_of(work.network.by_word, join(0, nodes[row].word))
        cases = work.network.by_word.rows[start:stop]
        if len(cases) > _MAX_CASES_PER_WORD:
            common += 1
            continue
        for index in range(len(cases)):
            memo = work.memos[cases[index]]
            if memo.sentence != stamp:
                memo.sentence, memo.votes, work.close[met] = stamp, 0, cases[index]
                met += 1
            memo.votes += 1
    count = 0
    for index in range(met):
        case = work.close[index]
        memo = work.memos[case]
        if 2 * (memo.votes + common) >= len(nodes):
            memo.similarity = sentence_similarity(
                nodes, work.network.cases, case, work.constants.alpha
            )
            if memo.similarity >= CLOSE_H:
                work.close[count] = case
                count += 1
    return count


@inline
def _select_from(
    work: _Work, cases: np.ndarray, nodes: np.ndarray, dependent: int, heads: int
) -> None:
    firsts = work.network.first_links
    for index in range(len(cases)):
        case = cases[index]
        if work.memos[case].similarity > work.lead[0].h - _EQUAL:
            for row in range(firsts[case], firsts[case + 1]):
                _weigh(work, row, nodes, dependent, heads, work.memos[case].similarity)


@inline
def _select(work: _Work, nodes: np.ndarray, dependent: int, heads: int, stamp: int) -> None:
    """F is 0 unless two nodes share their word or a category, so the index has all that count."""
    node, network = nodes[dependent], work.network
    for facet in range(1 if work.method.same_words else 1 + node.count):
        start, stop = rows_of(network.by_dependent, dependent_key(node, facet))
        rows = network.by_dependent.rows[start:stop]
        for index in range(len(rows)):
            case = network.links[rows[index]].case
            memo = work.memos[case]
            if work.method.by_sentence and memo.sentence != stamp:
                memo.similarity = sentence_similarity(
                    nodes, network.cases, case, work.constants.alpha
                )
                memo.sentence = stamp
            if memo.similarity > work.lead[0].h - _EQUAL:
                _weigh(work, rows[index], nodes, dependent, heads, memo.similarity)


@inline
def dependent_key(node: np.record, facet: int) -> np.uint64:
    """A node's key in `Network.by_dependent`: by its word for facet 0, else by a category."""
    return join(join(facet > 0, node.relation), node.categories[facet - 1] if facet else node.word)


@inline
def _weigh(work: _Work, row: int, nodes: np.ndarray, dependent: int, heads: int, h: float) -> None:
    link, (alpha, beta1, beta2) = work.network.links[row], work.constants
    source, target = work.network.cases.nodes[link.dependent], work.network.cases.nodes[link.head]
    if source.relation != nodes[dependent].relation:
        return
    dependents = node_similarity(nodes[dependent], source, alpha)
    if dependents <= beta1 or (work.method.same_words and source.word != nodes[dependent].word):
        return
    distance = 0
    while heads >> (distance + 1):
        distance += 1
        head = nodes[dependent + distance]
        if (heads >> distance) & 1 and not (work.method.same_words and target.word != head.word):
            likeness = node_similarity(head, target, alpha)
            g = link_similarity(True, dependents, likeness)
            if likeness > beta2 and _rank(work.lead[0], h, g, row, link.right, 1 << distance):
                cases = work.network.cases
                if not work.method.close_only or _fits(cases, link, nodes, dependent, distance, g):
                    work.lead[0].fitting |= 1 << distance


@inline
def _fits(
    cases: Cases, link: np.record, nodes: np.ndarray, dependent: int, distance: int, g: float
) -> bool:
    """Whether a close case's link may overrule the base parser on this arc.

    A link that the base parser got wrong needs about the same shape. A link that it got right
    says little that is new, and needs the same words over the same relations.
    """
    length = link.head - link.dependent
    if g <= CLOSE_G or cases.nodes[link.head].relation != nodes[dependent + distance].relation:
        return False
    if link.right == (link.probability < 0.5):
        return abs(length - distance) <= _MAX_LENGTH_CHANGE
    if not link.right or g < 1 - _EQUAL:
        return False
    for offset in range(1, min(length, distance)):
        if cases.nodes[link.dependent + offset].relation != nodes[dependent + offset].relation:
            return False
    return length == distance


@inline
def _rank(lead: np.record, h: float, g: float, row: int, right: bool, head: int) -> bool:
    """Returns whether the link is now among the highest."""
    margin = h - lead.h if abs(h - lead.h) > _EQUAL else g - lead.g
    if margin < -_EQUAL:
        return False
    if margin > _EQUAL:
        lead.h, lead.g, lead.accepted, lead.rejected, lead.fitting = h, g, 0, 0, 0
    if right:
        lead.accepted, lead.a_link = lead.accepted | head, row
    else:
        lead.b_link = row if head > lead.rejected else lead.b_link
        lead.rejected |= head
    return True


@inline
def _decide(lead: np.record, dependent: int, heads: int, decision: np.record) -> None:
    named = lead.accepted or lead.rejected
    if named & ~lead.fitting:
        return
    left = (lead.accepted or heads) & ~lead.rejected
    one_left = left != 0 and (left & (left - 1)) == 0
    decision.link = lead.a_link if lead.accepted else lead.b_link
    decision.about = dependent + _farthest(named)
    if left == 0 or lead.accepted & lead.rejected or (lead.accepted and not one_left):
        decision.reason = TIE
    elif lead.accepted:
        decision.head, decision.reason = decision.about, CLOSE_CASE
    else:
        decision.barred, decision.reason = lead.rejected, RULED_OUT
        if one_left:
            decision.head = dependent + _farthest(left)


@inline
def _farthest(heads: int) -> int:
    distance = 0
    while heads >> (distance + 1):
        distance += 1
    return distance
