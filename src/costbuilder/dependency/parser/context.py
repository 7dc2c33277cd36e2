"""A bunsetsu's candidate heads, and what the parser sees of each.

Sentences are parsed from the end. The heads that cross no arc are then the next bunsetsu, its head,
that one's head, and so on to the root.
"""

from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import (
    CLUSTERINGS,
    SIZE_BITS,
    CountIndex,
    byte_of,
    home_of,
    key_of,
    value_of,
)
from costbuilder.costs.word_counts import DEPENDENTS, HEADS, PAIRS, WORDS
from costbuilder.dependency.parser.features import (
    FEATURE_NAMES,
    NAMED,
    NUMBERED,
    PREDICATE,
    BunsetsuFeatures,
)
from costbuilder.dependency.parser.simd import copy_row
from costbuilder.kernels import inline
from costbuilder.prefetch import prefetch

ROOT = -1
# The nearest candidates and the root. This keeps the time linear in a sentence's length.
MAX_CANDIDATES = 12

# A conjunction joins up to four atoms: features of these bunsetsu, or of the pair.
# data/features.yaml says what each is.
ROLES = ("own", "before", "next", "head", "skipped", "parent", "inner")
PAIR = (
    *("distance", "rank", "is_root", "beyond", "position", "commas", "predicates", "topics"),
    *("repeats", "nesting", "enclosed", "between", "siblings", "has_same", "passed", "ahead"),
    *("alike", "shared", "likest", "parallel", "earlier", "foreign"),
    *("pair", "governs", "seeks", "pair_ratio", "governs_ratio", "seeks_ratio"),
    *(f"{role}_class{number}" for role in ("own", "head") for number in range(CLUSTERINGS)),
    "same_class",
)
ATOMS = ("", *(f"{role}.{feature}" for role in ROLES for feature in FEATURE_NAMES), *PAIR)

_WIDTH = len(FEATURE_NAMES)
_OWN, _BEFORE, _NEXT, _HEAD, _SKIPPED, _PARENT, _INNER = range(1, 1 + len(ROLES) * _WIDTH, _WIDTH)
(
    _DISTANCE, _RANK, _IS_ROOT, _BEYOND, _POSITION, _COMMAS, _PREDICATES, _TOPICS,
    _REPEATS, _NESTING, _ENCLOSED, _BETWEEN, _SIBLINGS, _HAS_SAME, _PASSED, _AHEAD,
    _ALIKE, _SHARED, _LIKEST, _PARALLEL, _EARLIER, FOREIGN,
    _PAIR, _GOVERNS, _SEEKS, _PAIR_RATIO, _GOVERNS_RATIO, _SEEKS_RATIO,
    _OWN_CLASS, _, _, _, _HEAD_CLASS, _, _, _, _SAME_CLASS,
) = range(len(ATOMS) - len(PAIR), len(ATOMS))  # fmt: skip

# The atoms that `set_dependent_atoms` sets, or that stay as they are.
OF_DEPENDENT = (*range(_HEAD), _POSITION, _EARLIER, FOREIGN, *range(_OWN_CLASS, _HEAD_CLASS))

_TOPIC = 1  # the bit of the first particle that data/words.yaml lists
_MAX_BETWEEN = 24
_DISTANCES = np.array([0, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7], np.uint8)

CANDIDATE = np.dtype([("head", "i4"), ("likeness", "i4"), ("score", "f4"), ("probability", "f4")])
# What a bunsetsu has gathered: a bit for each of its dependents' particles, and relations.
STATE = np.dtype([("relations", "u8"), ("particles", "i4"), ("earlier", "i4"), ("classes", "u4")])


class Tree(NamedTuple):
    """One sentence, with heads from some bunsetsu to its end."""

    features: np.ndarray
    columns: np.ndarray  # the same features, as a matrix
    spans: np.ndarray
    states: np.ndarray
    heads: np.ndarray
    counts: CountIndex


def empty_trees(bunsetsu: BunsetsuFeatures, counts: CountIndex) -> Tree:
    """One `Tree` that holds all of a batch's sentences, with no heads yet."""
    count = len(bunsetsu.features)
    columns = bunsetsu.features.view(np.uint32).reshape(count, _WIDTH)
    heads = np.full(count, ROOT, np.int32)
    return Tree(bunsetsu.features, columns, bunsetsu.spans, np.zeros(count, STATE), heads, counts)


@inline
def begin_tree(trees: Tree, first: int, stop: int) -> Tree:
    """Take one sentence out of a batch's trees, ready to be parsed."""
    tree = Tree(
        trees.features[first:stop],
        trees.columns[first:stop],
        trees.spans[first:stop],
        trees.states[first:stop],
        trees.heads[first:stop],
        trees.counts,
    )
    earlier = 0
    for row in range(stop - first):
        tree.states[row].earlier = earlier
        key = key_of(WORDS, tree.features[row].word, 0, 0)
        tree.states[row].classes = value_of(tree.counts.classes, key)
        earlier |= tree.spans[row].particle
    return tree


@inline
def attach(tree: Tree, dependent: int, head: int) -> None:
    """Give a bunsetsu its head, and record its particle and relation on that head."""
    tree.heads[dependent] = head
    tree.states[head].particles |= tree.spans[dependent].particle
    tree.states[head].relations |= _relation_bit(tree, dependent)


@inline
def list_candidates(tree: Tree, dependent: int, candidates: np.ndarray) -> int:
    """Fill `candidates` with the heads that cross no arc, nearest first; return how many."""
    count, head = 0, dependent + 1
    while head != ROOT:
        if count == MAX_CANDIDATES - 1:
            head = len(tree.heads) - 1
        candidates[count].head, candidates[count].likeness = head, _likeness(tree, dependent, head)
        own, other, pairs = tree.features[dependent], tree.features[head], tree.counts.pairs
        prefetch(pairs, home_of(pairs, key_of(PAIRS, own.word, own.relation, other.word)))
        prefetch(pairs, home_of(pairs, key_of(HEADS, own.relation, other.word, 0)))
        prefetch(pairs, home_of(pairs, key_of(DEPENDENTS, own.word, own.relation, other.pos)))
        count, head = count + 1, tree.heads[head]
    return count


@inline
def set_dependent_atoms(tree: Tree, dependent: int, atoms: np.ndarray) -> None:
    """Fill in the atoms that are the same for all of a bunsetsu's candidates."""
    _copy_features(tree, dependent, atoms, _OWN)
    _copy_features(tree, dependent - 1, atoms, _BEFORE)
    _copy_features(tree, dependent + 1, atoms, _NEXT)
    atoms[_POSITION] = min(dependent, 2)
    atoms[_EARLIER] = tree.states[dependent].earlier & 3
    for n in range(CLUSTERINGS):
        atoms[_OWN_CLASS + n] = byte_of(tree.states[dependent].classes, n)


@inline
def set_candidate_atoms(
    tree: Tree, dependent: int, candidates: np.ndarray, rank: int, atoms: np.ndarray
) -> None:
    """Fill in the atoms that depend on the candidate head at `rank`."""
    head = candidates[rank].head
    _copy_features(tree, head, atoms, _HEAD)
    _copy_features(tree, candidates[rank - 1].head if rank else -1, atoms, _SKIPPED)
    _copy_features(tree, tree.heads[head], atoms, _PARENT)
    _copy_features(tree, head - 1 if rank else -1, atoms, _INNER)
    atoms[_DISTANCE] = _DISTANCES[min(head - dependent, len(_DISTANCES) - 1)]
    atoms[_RANK], atoms[_BEYOND] = min(rank, 5), min(len(candidates) - rank - 1, 3)
    atoms[_IS_ROOT] = tree.heads[head] == ROOT
    atoms[_SIBLINGS] = tree.states[head].particles
    atoms[_HAS_SAME] = (tree.states[head].relations & _relation_bit(tree, dependent)) != 0
    atoms[_SHARED] = candidates[rank].likeness
    _set_between_atoms(tree, dependent, head, atoms)
    _set_alternative_atoms(tree, candidates, rank, atoms)
    _set_coordination_atoms(tree, dependent, head, atoms)
    _set_count_atoms(tree, dependent, head, atoms)


@inline
def _set_count_atoms(tree: Tree, dependent: int, head: int, atoms: np.ndarray) -> None:
    own, other = tree.features[dependent], tree.features[head]
    atoms[_PAIR] = value_of(tree.counts.pairs, key_of(PAIRS, own.word, own.relation, other.word))
    atoms[_GOVERNS] = value_of(tree.counts.pairs, key_of(HEADS, own.relation, other.word, 0))
    atoms[_SEEKS] = value_of(
        tree.counts.pairs, key_of(DEPENDENTS, own.word, own.relation, other.pos)
    )
    for atom in range(_PAIR, _PAIR_RATIO):
        atoms[atom + _PAIR_RATIO - _PAIR] = atoms[atom] >> SIZE_BITS
    same = 0
    for n in range(CLUSTERINGS):
        atoms[_HEAD_CLASS + n] = byte_of(tree.states[head].classes, n)
        same |= (atoms[_HEAD_CLASS + n] == atoms[_OWN_CLASS + n] != 0) << n
    atoms[_SAME_CLASS] = same


@inline
def _set_between_atoms(tree: Tree, dependent: int, head: int, atoms: np.ndarray) -> None:
    commas = predicates = topics = repeats = particles = depth = lowest = 0
    for other in range(dependent + 1, min(head, dependent + _MAX_BETWEEN)):
        spans = tree.spans[other]
        commas += spans.comma
        predicates += tree.features[other].kind & PREDICATE
        topics += spans.particle & _TOPIC
        repeats += tree.features[other].marker == tree.features[dependent].marker
        particles |= spans.particle
        depth += spans.nesting
        lowest = min(lowest, depth)
    atoms[_COMMAS], atoms[_PREDICATES] = min(commas, 3), min(predicates, 3)
    atoms[_TOPICS], atoms[_REPEATS], atoms[_BETWEEN] = (
        min(topics, 1),
        min(repeats, 2),
        particles & 15,
    )
    # Whether the arc enters brackets, leaves them, or ends where they close.
    atoms[_NESTING] = (depth > lowest) + 2 * (lowest < 0)
    atoms[_ENCLOSED] = (
        3 * np.sign(tree.spans[dependent].nesting) + np.sign(tree.spans[head].nesting) + 4
    )


@inline
def _set_alternative_atoms(
    tree: Tree, candidates: np.ndarray, rank: int, atoms: np.ndarray
) -> None:
    passed = ahead = likest = 0
    for other in range(len(candidates)):
        row = candidates[other].head
        sort = 1 << ((tree.features[row].kind & PREDICATE) + 2 * tree.spans[row].comma)
        lead = candidates[other].likeness - candidates[rank].likeness
        if other < rank:
            passed, likest = passed | sort, likest | (lead >= 0)
        elif other > rank:
            ahead, likest = ahead | sort, likest | (2 * (lead > 0))
    atoms[_PASSED], atoms[_AHEAD], atoms[_LIKEST] = passed, ahead, likest


@inline
def _set_coordination_atoms(tree: Tree, dependent: int, head: int, atoms: np.ndarray) -> None:
    own, other = tree.features[dependent], tree.features[head]
    atoms[_ALIKE] = (
        (own.subpos == other.subpos)
        + 2 * (own.category == other.category and own.category != 0)
        + 4 * (own.letter == other.letter)
        + 8 * (own.relation == other.relation)
    )
    atoms[_PARALLEL] = 0
    if dependent > 0 and head - 1 > dependent:
        left, right = tree.features[dependent - 1], tree.features[head - 1]
        atoms[_PARALLEL] = 1 + (left.relation == right.relation) + 2 * (left.letter == right.letter)


@inline
def _likeness(tree: Tree, dependent: int, head: int) -> int:
    """How well two bunsetsu would do as conjuncts."""
    own, other = tree.features[dependent], tree.features[head]
    if (own.kind ^ other.kind) & PREDICATE and own.pos != other.pos:
        return 0
    common = tree.spans[dependent].letters & tree.spans[head].letters
    return (
        1
        + (own.subpos == other.subpos)
        + (own.category == other.category and own.category != 0)
        + (own.domain == other.domain and own.domain != 0)
        + 2 * (own.letter == other.letter)
        + (own.first == other.first)
        + ((common & (common - np.uint64(1))) != 0)
        + (((own.kind ^ other.kind) & (NAMED | NUMBERED)) == 0)
        + (own.brackets != 0 and ((own.brackets ^ other.brackets) & 3) == 0)
    )


@inline
def _copy_features(tree: Tree, row: int, atoms: np.ndarray, at: int) -> None:
    if row < 0:
        for column in range(_WIDTH):
            atoms[at + column] = 1
    else:
        copy_row(atoms, at, tree.columns, row)


@inline
def _relation_bit(tree: Tree, row: int) -> np.uint64:
    return np.uint64(1) << np.uint64(tree.features[row].relation % 61)
