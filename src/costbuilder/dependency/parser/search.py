"""Chooses heads, from each sentence's end to its start, within what the cases have decided."""

from typing import NamedTuple

import numpy as np

from costbuilder.dependency.cases.arrays import (
    BASE,
    FREQUENCY,
    NOTHING,
    REACH,
    RULED_OUT,
    TIE,
    Tallies,
)
from costbuilder.dependency.cases.frequencies import bonus_of, strongest
from costbuilder.dependency.parser.context import (
    ATOMS,
    CANDIDATE,
    MAX_CANDIDATES,
    Tree,
    attach,
    begin_tree,
    forest_of,
    list_candidates,
    see_candidate,
    see_dependent,
)
from costbuilder.dependency.parser.features import Units
from costbuilder.dependency.parser.simd import HIDDEN, sum_rows
from costbuilder.dependency.parser.weights import Weights, conjunction_score, find_rows, layer_score
from costbuilder.kernels import inline, kernel

_RULED_OUT = -1e6
# Link frequencies change a head only if they win by this much.
_CLEAR_LEAD = 0.4
# The hidden layer is the quicker part. A head that it puts this far behind is scored no further.
_HOPELESS = 1.25


class Advice(NamedTuple):
    """What the cases say of a batch. The search adds its own reasons to `verdicts`."""

    verdicts: np.ndarray
    nodes: np.ndarray  # empty without cases
    tallies: Tallies


class Trees(NamedTuple):
    heads: np.ndarray
    candidates: np.ndarray  # a row for each bunsetsu, with the base parser's chance of each


class _Scratch(NamedTuple):
    atoms: np.ndarray
    rows: np.ndarray
    zeros: np.ndarray
    shared: np.ndarray
    hidden: np.ndarray


def best_trees(weights: Weights, units: Units, advice: Advice) -> Trees:
    forest = forest_of(units)
    candidates = np.zeros((len(forest.heads), MAX_CANDIDATES), CANDIDATE)
    scratch = _Scratch(
        np.zeros((MAX_CANDIDATES, len(ATOMS)), np.uint32),
        np.empty(len(weights.inputs), np.uint16),
        *np.zeros((3, HIDDEN), np.int16),
    )
    _search(weights, forest, units.firsts, advice, candidates, scratch)
    return Trees(forest.heads, candidates)


@kernel
def _search(
    weights: Weights,
    forest: Tree,
    firsts: np.ndarray,
    advice: Advice,
    out: np.ndarray,
    scratch: _Scratch,
) -> None:
    for sentence in range(len(firsts) - 1):
        first, stop = firsts[sentence], firsts[sentence + 1]
        tree, nodes = begin_tree(forest, first, stop), advice.nodes[first:stop]
        for unit in range(stop - first - 2, -1, -1):
            row, verdict = out[first + unit], advice.verdicts[first + unit]
            candidates = row[: list_candidates(tree, unit, row)]
            if len(candidates) > 1:
                _score_by_layer(weights, tree, unit, candidates, scratch)
                _add_conjunctions(weights, candidates, scratch.atoms)
            head = verdict.head
            if head == NOTHING:
                head = _choose(advice.tallies, nodes, unit, candidates, verdict)
            attach(tree, unit, head)
            _find_chances(candidates)


@inline
def _score_by_layer(
    weights: Weights, tree: Tree, unit: int, candidates: np.ndarray, scratch: _Scratch
) -> None:
    atoms, rows, zeros, shared, hidden = scratch
    see_dependent(tree, unit, atoms[0])
    count = find_rows(weights, atoms[0], 0, weights.shared, rows)
    sum_rows(shared, zeros, weights.vectors, rows, count)
    for rank in range(len(candidates)):
        see_dependent(tree, unit, atoms[rank])
        see_candidate(tree, unit, candidates, rank, atoms[rank])
        count = find_rows(weights, atoms[rank], weights.shared, len(weights.inputs), rows)
        sum_rows(hidden, shared, weights.vectors, rows, count)
        candidates[rank].score = layer_score(weights, hidden)


@inline
def _add_conjunctions(weights: Weights, candidates: np.ndarray, atoms: np.ndarray) -> None:
    """Each score becomes relative to that of the layer's favourite."""
    best = hopeful = 0
    for rank in range(len(candidates)):
        if candidates[rank].score > candidates[best].score:
            best = rank
    highest, baseline = candidates[best].score, 0.0
    for rank in range(len(candidates)):
        candidates[rank].score -= highest
        hopeful += candidates[rank].score > -_HOPELESS
    if hopeful > 1:
        baseline = conjunction_score(weights, atoms[best])
    for rank in range(len(candidates)):
        if candidates[rank].score <= -_HOPELESS:
            candidates[rank].score *= 2
        elif rank != best:
            candidates[rank].score += conjunction_score(weights, atoms[rank]) - baseline


@inline
def _choose(
    tallies: Tallies, nodes: np.ndarray, unit: int, candidates: np.ndarray, verdict: np.record
) -> int:
    """The nearest candidate is never past the verdict's limit, so there is always one."""
    best = plain = unbarred = unit + 1
    best_score = advised_score = plain_score = unbarred_score = -np.inf
    for rank in range(len(candidates)):
        head, score = candidates[rank].unit, float(candidates[rank].score)
        if head > verdict.limit:
            break
        if score > unbarred_score:
            unbarred, unbarred_score = head, score
        if head - unit <= REACH and verdict.barred >> head - unit & 1:
            score += _RULED_OUT
        bonus = bonus_of(tallies, nodes[unit], nodes[head]) if len(nodes) else 0.0
        if score > plain_score:
            plain, plain_score, advised_score = head, score, score + bonus
        if score + bonus > best_score:
            best, best_score = head, score + bonus
    if best_score < advised_score + _CLEAR_LEAD:
        best = plain
    if plain != unbarred:
        verdict.reason = RULED_OUT
    elif best != plain:
        _credit_tally(tallies, nodes, unit, best, plain, verdict)
    elif verdict.reason != TIE:
        verdict.reason = BASE
    return best


@inline
def _credit_tally(
    tallies: Tallies, nodes: np.ndarray, unit: int, winner: int, loser: int, verdict: np.record
) -> None:
    praise, gain = strongest(tallies, nodes[unit], nodes[winner], 1)
    blame, loss = strongest(tallies, nodes[unit], nodes[loser], -1)
    verdict.tally, verdict.about = (praise, winner) if gain >= loss else (blame, loser)
    verdict.link, verdict.reason = tallies.rows[verdict.tally].link, FREQUENCY


@inline
def _find_chances(candidates: np.ndarray) -> None:
    highest, total = candidates[0].score, 0.0
    for rank in range(len(candidates)):
        highest = max(highest, candidates[rank].score)
    for rank in range(len(candidates)):
        candidates[rank].chance = np.exp(candidates[rank].score - highest)
        total += candidates[rank].chance
    for rank in range(len(candidates)):
        candidates[rank].chance /= total
