"""Chooses heads, from each sentence's end to its start, within what the cases have decided."""

from typing import NamedTuple

import numpy as np

from costbuilder.dependency.context import (
    ATOMS,
    CANDIDATE,
    MOST_CANDIDATES,
    Tree,
    attach,
    begin_tree,
    forest_of,
    list_candidates,
    see_candidate,
    see_dependent,
)
from costbuilder.dependency.frequencies import bonus_of, strongest
from costbuilder.dependency.records import BASE, FREQUENCY, NOTHING, REACH, RULED_OUT, TIE, Tallies
from costbuilder.dependency.traits import Units
from costbuilder.dependency.weights import HIDDEN, Weights, score_of
from costbuilder.kernels import kernel, step

_RULED_OUT = -1e6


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
    hidden: np.ndarray


def best_trees(weights: Weights, units: Units, advice: Advice) -> Trees:
    forest = forest_of(units)
    candidates = np.zeros((len(forest.heads), MOST_CANDIDATES), CANDIDATE)
    scratch = _Scratch(np.zeros(len(ATOMS), np.uint32), np.empty(HIDDEN, np.int16))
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
                see_dependent(tree, unit, scratch.atoms)
                for rank in range(len(candidates)):
                    see_candidate(tree, unit, candidates, rank, scratch.atoms)
                    candidates[rank].chance = score_of(weights, scratch.atoms, scratch.hidden)
            head = verdict.head
            if head == NOTHING:
                head = _choose(advice.tallies, nodes, unit, candidates, verdict)
            attach(tree, unit, head)
            _scores_to_chances(candidates)


@step
def _choose(
    tallies: Tallies, nodes: np.ndarray, unit: int, candidates: np.ndarray, verdict: np.record
) -> int:
    """The nearest candidate is never past the verdict's limit, so there is always one."""
    best = plain = unbarred = unit + 1
    best_score = plain_score = unbarred_score = -np.inf
    for rank in range(len(candidates)):
        head, score = candidates[rank].unit, float(candidates[rank].chance)
        if head > verdict.limit:
            break
        if score > unbarred_score:
            unbarred, unbarred_score = head, score
        if head - unit <= REACH and verdict.barred >> head - unit & 1:
            score += _RULED_OUT
        if score > plain_score:
            plain, plain_score = head, score
        if len(nodes) and len(candidates) > 1:
            score += bonus_of(tallies, nodes[unit], nodes[head])
        if score > best_score:
            best, best_score = head, score
    if plain != unbarred:
        verdict.reason = RULED_OUT
    elif best != plain:
        _credit_tally(tallies, nodes, unit, best, plain, verdict)
    elif verdict.reason != TIE:
        verdict.reason = BASE
    return best


@step
def _credit_tally(
    tallies: Tallies, nodes: np.ndarray, unit: int, winner: int, loser: int, verdict: np.record
) -> None:
    praise, gain = strongest(tallies, nodes[unit], nodes[winner], 1)
    blame, loss = strongest(tallies, nodes[unit], nodes[loser], -1)
    verdict.tally, verdict.about = (praise, winner) if gain >= loss else (blame, loser)
    verdict.link, verdict.reason = tallies.rows[verdict.tally].link, FREQUENCY


@step
def _scores_to_chances(candidates: np.ndarray) -> None:
    highest, total = candidates[0].chance, 0.0
    for rank in range(len(candidates)):
        highest = max(highest, candidates[rank].chance)
    for rank in range(len(candidates)):
        candidates[rank].chance = np.exp(candidates[rank].chance - highest)
        total += candidates[rank].chance
    for rank in range(len(candidates)):
        candidates[rank].chance /= total
