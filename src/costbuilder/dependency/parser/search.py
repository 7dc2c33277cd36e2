"""Chooses heads, from each sentence's end to its start, within what the cases have decided."""

from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import CountIndex
from costbuilder.dependency.cases.arrays import (
    BASE,
    FREQUENCY,
    NOTHING,
    REACH,
    RULED_OUT,
    TIE,
    LinkCounts,
)
from costbuilder.dependency.cases.frequencies import bonus_of, strongest
from costbuilder.dependency.parser.context import (
    ATOMS,
    CANDIDATE,
    MAX_CANDIDATES,
    Tree,
    attach,
    begin_tree,
    empty_trees,
    list_candidates,
    set_candidate_atoms,
    set_dependent_atoms,
)
from costbuilder.dependency.parser.features import BunsetsuFeatures
from costbuilder.dependency.parser.simd import HIDDEN, sum_rows
from costbuilder.dependency.parser.weights import Weights, conjunction_score, find_rows, layer_score
from costbuilder.kernels import inline, kernel

_RULED_OUT = -1e6
# Link frequencies change a head only if they win by this much.
_MIN_LEAD = 0.4
# The hidden layer is the quicker part. A head that it puts this far behind is scored no further.
_PRUNING_MARGIN = 1.25


class Constraints(NamedTuple):
    """What the cases decide for a batch. The search adds its own reasons to `decisions`."""

    decisions: np.ndarray
    nodes: np.ndarray  # empty without cases
    link_counts: LinkCounts


class Trees(NamedTuple):
    """The result of the search: each bunsetsu's head, and its scored candidates."""

    heads: np.ndarray
    candidates: np.ndarray  # a row for each bunsetsu, with the base parser's probability of each


class _Scratch(NamedTuple):
    atoms: np.ndarray
    rows: np.ndarray
    zeros: np.ndarray
    shared: np.ndarray
    hidden: np.ndarray


def best_trees(
    weights: Weights, bunsetsu: BunsetsuFeatures, constraints: Constraints, counts: CountIndex
) -> Trees:
    """Choose the head of every bunsetsu in a batch, greedily from each sentence's end."""
    trees = empty_trees(bunsetsu, counts)
    candidates = np.zeros((len(trees.heads), MAX_CANDIDATES), CANDIDATE)
    scratch = _Scratch(
        np.zeros((MAX_CANDIDATES, len(ATOMS)), np.uint32),
        np.empty(len(weights.inputs), np.uint16),
        *np.zeros((3, HIDDEN), np.int16),
    )
    _search(weights, trees, bunsetsu.firsts, constraints, candidates, scratch)
    return Trees(trees.heads, candidates)


@kernel
def _search(
    weights: Weights,
    trees: Tree,
    firsts: np.ndarray,
    constraints: Constraints,
    out: np.ndarray,
    scratch: _Scratch,
) -> None:
    for sentence in range(len(firsts) - 1):
        first, stop = firsts[sentence], firsts[sentence + 1]
        tree, nodes = begin_tree(trees, first, stop), constraints.nodes[first:stop]
        for dependent in range(stop - first - 2, -1, -1):
            row, decision = out[first + dependent], constraints.decisions[first + dependent]
            candidates = row[: list_candidates(tree, dependent, row)]
            if len(candidates) > 1:
                _score_by_layer(weights, tree, dependent, candidates, scratch)
                _add_conjunctions(weights, candidates, scratch.atoms)
            head = decision.head
            if head == NOTHING:
                head = _choose(constraints.link_counts, nodes, dependent, candidates, decision)
            attach(tree, dependent, head)
            _softmax(candidates)


@inline
def _score_by_layer(
    weights: Weights, tree: Tree, dependent: int, candidates: np.ndarray, scratch: _Scratch
) -> None:
    atoms, rows, zeros, shared, hidden = scratch
    set_dependent_atoms(tree, dependent, atoms[0])
    count = find_rows(weights, atoms[0], 0, weights.shared, rows)
    sum_rows(shared, zeros, weights.vectors, rows, count)
    for rank in range(len(candidates)):
        set_dependent_atoms(tree, dependent, atoms[rank])
        set_candidate_atoms(tree, dependent, candidates, rank, atoms[rank])
        count = find_rows(weights, atoms[rank], weights.shared, len(weights.inputs), rows)
        sum_rows(hidden, shared, weights.vectors, rows, count)
        candidates[rank].score = layer_score(weights, hidden)


@inline
def _add_conjunctions(weights: Weights, candidates: np.ndarray, atoms: np.ndarray) -> None:
    """Add the conjunctions' scores, making each relative to the hidden layer's best."""
    best = unpruned = 0
    for rank in range(len(candidates)):
        if candidates[rank].score > candidates[best].score:
            best = rank
    highest, baseline = candidates[best].score, 0.0
    for rank in range(len(candidates)):
        candidates[rank].score -= highest
        unpruned += candidates[rank].score > -_PRUNING_MARGIN
    if unpruned > 1:
        baseline = conjunction_score(weights, atoms[best])
    for rank in range(len(candidates)):
        if candidates[rank].score <= -_PRUNING_MARGIN:
            candidates[rank].score *= 2
        elif rank != best:
            candidates[rank].score += conjunction_score(weights, atoms[rank]) - baseline


@inline
def _choose(
    link_counts: LinkCounts,
    nodes: np.ndarray,
    dependent: int,
    candidates: np.ndarray,
    decision: np.record,
) -> int:
    """Pick the best candidate that the cases allow, and record why.

    The nearest candidate is never past the decision's limit, so there is always one.
    """
    best = plain = unbarred = dependent + 1
    best_score = plain_with_bonus = plain_score = unbarred_score = -np.inf
    for rank in range(len(candidates)):
        head, score = candidates[rank].head, float(candidates[rank].score)
        if head > decision.limit:
            break
        if score > unbarred_score:
            unbarred, unbarred_score = head, score
        if head - dependent <= REACH and (decision.barred >> (head - dependent)) & 1:
            score += _RULED_OUT
        bonus = bonus_of(link_counts, nodes[dependent], nodes[head]) if len(nodes) else 0.0
        if score > plain_score:
            plain, plain_score, plain_with_bonus = head, score, score + bonus
        if score + bonus > best_score:
            best, best_score = head, score + bonus
    if best_score < plain_with_bonus + _MIN_LEAD:
        best = plain
    if plain != unbarred:
        decision.reason = RULED_OUT
    elif best != plain:
        _record_strongest_count(link_counts, nodes, dependent, best, plain, decision)
    elif decision.reason != TIE:
        decision.reason = BASE
    return best


@inline
def _record_strongest_count(
    link_counts: LinkCounts,
    nodes: np.ndarray,
    dependent: int,
    winner: int,
    loser: int,
    decision: np.record,
) -> None:
    support, gain = strongest(link_counts, nodes[dependent], nodes[winner], 1)
    objection, loss = strongest(link_counts, nodes[dependent], nodes[loser], -1)
    decision.count_row, decision.about = (support, winner) if gain >= loss else (objection, loser)
    decision.link, decision.reason = link_counts.rows[decision.count_row].link, FREQUENCY


@inline
def _softmax(candidates: np.ndarray) -> None:
    highest, total = candidates[0].score, 0.0
    for rank in range(len(candidates)):
        highest = max(highest, candidates[rank].score)
    for rank in range(len(candidates)):
        candidates[rank].probability = np.exp(candidates[rank].score - highest)
        total += candidates[rank].probability
    for rank in range(len(candidates)):
        candidates[rank].probability /= total
