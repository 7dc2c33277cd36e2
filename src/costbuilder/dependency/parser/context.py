"""A bunsetsu's candidate heads, and what the parser sees of each.

Sentences are parsed from the end. The heads that cross no arc are then the next bunsetsu, its head,
that one's head, and so on to the root.
"""

from typing import NamedTuple

import numpy as np

from costbuilder.dependency.parser.features import NAMED, NUMBERED, PREDICATE, TRAITS, Units
from costbuilder.dependency.parser.simd import copy_row
from costbuilder.kernels import inline

ROOT = -1
# The nearest candidates and the root. This keeps the time linear in a sentence's length.
MAX_CANDIDATES = 12

# A feature joins up to four atoms: traits of these bunsetsu, or facts of the pair.
# data/features.yaml says what each is.
ROLES = ("own", "before", "next", "head", "skipped", "parent", "inner")
PAIR = (
    *("distance", "rank", "is_root", "beyond", "position", "commas", "predicates", "topics"),
    *("repeats", "nesting", "enclosed", "between", "siblings", "has_same", "passed", "ahead"),
    *("alike", "shared", "likest", "parallel", "earlier", "foreign"),
)
ATOMS = ("", *(f"{role}.{trait}" for role in ROLES for trait in TRAITS), *PAIR)

_WIDTH = len(TRAITS)
_OWN, _BEFORE, _NEXT, _HEAD, _SKIPPED, _PARENT, _INNER = range(1, 1 + len(ROLES) * _WIDTH, _WIDTH)
(
    _DISTANCE, _RANK, _IS_ROOT, _BEYOND, _POSITION, _COMMAS, _PREDICATES, _TOPICS,
    _REPEATS, _NESTING, _ENCLOSED, _BETWEEN, _SIBLINGS, _HAS_SAME, _PASSED, _AHEAD,
    _ALIKE, _SHARED, _LIKEST, _PARALLEL, _EARLIER, FOREIGN,
) = range(len(ATOMS) - len(PAIR), len(ATOMS))  # fmt: skip

# The atoms that `see_dependent` sets, or that stay as they are.
OF_DEPENDENT = (*range(_HEAD), _POSITION, _EARLIER, FOREIGN)

_TOPIC = 1  # the bit of the first particle that data/words.yaml lists
_FARTHEST_SEEN = 24
_DISTANCES = np.array([0, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7], np.uint8)

CANDIDATE = np.dtype([("unit", "i4"), ("likeness", "i4"), ("score", "f4"), ("chance", "f4")])
# What a bunsetsu has gathered: a bit for each of its dependents' particles, and relations.
STATE = np.dtype([("relations", "u8"), ("particles", "i4"), ("earlier", "i4")])


class Tree(NamedTuple):
    """One sentence, with heads from some bunsetsu to its end."""

    traits: np.ndarray
    columns: np.ndarray  # the same traits, as a matrix
    facts: np.ndarray
    states: np.ndarray
    heads: np.ndarray


def forest_of(units: Units) -> Tree:
    """All of a batch's sentences, with no heads yet."""
    count = len(units.traits)
    columns = units.traits.view(np.uint32).reshape(count, _WIDTH)
    heads = np.full(count, ROOT, np.int32)
    return Tree(units.traits, columns, units.facts, np.zeros(count, STATE), heads)


@inline
def begin_tree(forest: Tree, first: int, stop: int) -> Tree:
    tree = Tree(
        forest.traits[first:stop],
        forest.columns[first:stop],
        forest.facts[first:stop],
        forest.states[first:stop],
        forest.heads[first:stop],
    )
    earlier = 0
    for unit in range(stop - first):
        tree.states[unit].earlier = earlier
        earlier |= tree.facts[unit].particle
    return tree


@inline
def attach(tree: Tree, unit: int, head: int) -> None:
    tree.heads[unit] = head
    tree.states[head].particles |= tree.facts[unit].particle
    tree.states[head].relations |= _relation_bit(tree, unit)


@inline
def list_candidates(tree: Tree, unit: int, candidates: np.ndarray) -> int:
    count, head = 0, unit + 1
    while head != ROOT:
        if count == MAX_CANDIDATES - 1:
            head = len(tree.heads) - 1
        candidates[count].unit, candidates[count].likeness = head, _likeness(tree, unit, head)
        count, head = count + 1, tree.heads[head]
    return count


@inline
def see_dependent(tree: Tree, unit: int, atoms: np.ndarray) -> None:
    _copy_traits(tree, unit, atoms, _OWN)
    _copy_traits(tree, unit - 1, atoms, _BEFORE)
    _copy_traits(tree, unit + 1, atoms, _NEXT)
    atoms[_POSITION] = min(unit, 2)
    atoms[_EARLIER] = tree.states[unit].earlier & 3


@inline
def see_candidate(
    tree: Tree, unit: int, candidates: np.ndarray, rank: int, atoms: np.ndarray
) -> None:
    head = candidates[rank].unit
    _copy_traits(tree, head, atoms, _HEAD)
    _copy_traits(tree, candidates[rank - 1].unit if rank else -1, atoms, _SKIPPED)
    _copy_traits(tree, tree.heads[head], atoms, _PARENT)
    _copy_traits(tree, head - 1 if rank else -1, atoms, _INNER)
    atoms[_DISTANCE] = _DISTANCES[min(head - unit, len(_DISTANCES) - 1)]
    atoms[_RANK], atoms[_BEYOND] = min(rank, 5), min(len(candidates) - rank - 1, 3)
    atoms[_IS_ROOT] = tree.heads[head] == ROOT
    atoms[_SIBLINGS] = tree.states[head].particles
    atoms[_HAS_SAME] = tree.states[head].relations & _relation_bit(tree, unit) != 0
    atoms[_SHARED] = candidates[rank].likeness
    _see_between(tree, unit, head, atoms)
    _see_rivals(tree, candidates, rank, atoms)
    _see_coordination(tree, unit, head, atoms)


@inline
def _see_between(tree: Tree, unit: int, head: int, atoms: np.ndarray) -> None:
    commas = predicates = topics = repeats = particles = depth = lowest = 0
    for other in range(unit + 1, min(head, unit + _FARTHEST_SEEN)):
        facts = tree.facts[other]
        commas += facts.comma
        predicates += tree.traits[other].kind & PREDICATE
        topics += facts.particle & _TOPIC
        repeats += tree.traits[other].marker == tree.traits[unit].marker
        particles |= facts.particle
        depth += facts.nesting
        lowest = min(lowest, depth)
    atoms[_COMMAS], atoms[_PREDICATES] = min(commas, 3), min(predicates, 3)
    atoms[_TOPICS], atoms[_REPEATS], atoms[_BETWEEN] = (
        min(topics, 1),
        min(repeats, 2),
        particles & 15,
    )
    # Whether the arc enters brackets, leaves them, or ends where they close.
    atoms[_NESTING] = (depth > lowest) + 2 * (lowest < 0)
    atoms[_ENCLOSED] = 3 * np.sign(tree.facts[unit].nesting) + np.sign(tree.facts[head].nesting) + 4


@inline
def _see_rivals(tree: Tree, candidates: np.ndarray, rank: int, atoms: np.ndarray) -> None:
    passed = ahead = likest = 0
    for other in range(len(candidates)):
        unit = candidates[other].unit
        sort = 1 << (tree.traits[unit].kind & PREDICATE) + 2 * tree.facts[unit].comma
        lead = candidates[other].likeness - candidates[rank].likeness
        if other < rank:
            passed, likest = passed | sort, likest | (lead >= 0)
        elif other > rank:
            ahead, likest = ahead | sort, likest | 2 * (lead > 0)
    atoms[_PASSED], atoms[_AHEAD], atoms[_LIKEST] = passed, ahead, likest


@inline
def _see_coordination(tree: Tree, unit: int, head: int, atoms: np.ndarray) -> None:
    own, other = tree.traits[unit], tree.traits[head]
    atoms[_ALIKE] = (
        (own.subpos == other.subpos)
        + 2 * (own.category == other.category and own.category != 0)
        + 4 * (own.letter == other.letter)
        + 8 * (own.relation == other.relation)
    )
    atoms[_PARALLEL] = 0
    if unit > 0 and head - 1 > unit:
        left, right = tree.traits[unit - 1], tree.traits[head - 1]
        atoms[_PARALLEL] = 1 + (left.relation == right.relation) + 2 * (left.letter == right.letter)


@inline
def _likeness(tree: Tree, unit: int, head: int) -> int:
    """How well two bunsetsu would do as conjuncts."""
    own, other = tree.traits[unit], tree.traits[head]
    if (own.kind ^ other.kind) & PREDICATE and own.pos != other.pos:
        return 0
    common = tree.facts[unit].letters & tree.facts[head].letters
    return (
        1
        + (own.subpos == other.subpos)
        + (own.category == other.category and own.category != 0)
        + (own.domain == other.domain and own.domain != 0)
        + 2 * (own.letter == other.letter)
        + (own.first == other.first)
        + (common & common - np.uint64(1) != 0)
        + ((own.kind ^ other.kind) & (NAMED | NUMBERED) == 0)
        + (own.brackets != 0 and (own.brackets ^ other.brackets) & 3 == 0)
    )


@inline
def _copy_traits(tree: Tree, unit: int, atoms: np.ndarray, at: int) -> None:
    if unit < 0:
        for column in range(_WIDTH):
            atoms[at + column] = 1
    else:
        copy_row(atoms, at, tree.columns, unit)


@inline
def _relation_bit(tree: Tree, unit: int) -> np.uint64:
    return np.uint64(1) << np.uint64(tree.traits[unit].relation % 61)
