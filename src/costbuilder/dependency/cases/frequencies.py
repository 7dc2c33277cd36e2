"""Link frequencies: what many cases say together of a head, where no one of them is close.

Links are counted under keys, from the two words down to their relations alone. A key's bonus is one
Newton step on the base parser's score: how much more often its links were right than that parser
expected. So links that it already gets right move it little.
"""

from functools import cache

import numpy as np

from costbuilder.dependency.cases.arrays import LINK_COUNT, LinkCounts
from costbuilder.dependency.cases.index import MISSING, index_of, join, place_of
from costbuilder.dependency.parser.vocabulary import hashes_of, word_rules
from costbuilder.kernels import inline, kernel

# The kinds of key. Each has the dependent's relation but NOUN_VERB.
WORDS, NOUN_VERB, HEAD_WORD, HEAD_CATEGORY, OWN_CATEGORY, RELATIONS, OWN_WORD = range(7)
# For each kind: the weight of its step, a bonus for being mostly right, and the links it needs.
LEVELS = np.array(
    [
        (2.0, 0.8, 1),
        (1.0, 0.4, 1),
        (0.45, 0.0, 3),
        (0.45, 0.0, 3),
        (0.45, 0.0, 3),
        (0.45, 0.0, 3),
        (0.45, 0.0, 3),
    ],
    [("step_weight", "f8"), ("majority_bonus", "f8"), ("min_links", "i8")],
)
_LEVEL_COUNT = len(LEVELS)
_PRIOR_PRECISION = 5.0  # the prior's precision
_NO_KEY = np.uint64(0)


def count_links(nodes: np.ndarray, links: np.ndarray) -> LinkCounts:
    """Count the cases' links under each key, and work out each key's bonus."""
    rules = word_rules()
    verb_relations = hashes_of([rules["relative_clause"], *rules["arguments"]])
    keys = np.empty((len(links), _LEVEL_COUNT), np.uint64)
    _all_keys(nodes, links, verb_relations, keys)
    cells = np.flatnonzero(keys != _NO_KEY)
    index = index_of(keys.ravel()[cells], cells)
    link, level = np.divmod(index.rows, _LEVEL_COUNT)
    starts, sizes = index.firsts[:-1], np.diff(index.firsts)
    right, probability = links["right"][link].astype(np.float64), links["probability"][link]

    rows, levels = np.zeros(len(starts), LINK_COUNT), LEVELS[level[starts]]
    rows["right"] = np.add.reduceat(right, starts)
    rows["wrong"] = sizes - rows["right"]
    residual = np.add.reduceat(right - probability, starts)
    curvature = np.add.reduceat(probability * (1 - probability), starts) + _PRIOR_PRECISION
    # A parser that was sure and wrong every time would get a step without bound.
    step_size = residual / np.maximum(curvature, np.abs(residual) / 2)
    bonus = levels["step_weight"] * step_size + levels["majority_bonus"] * (
        rows["right"] > rows["wrong"]
    )
    rows["bonus"] = bonus * (sizes >= levels["min_links"])
    support = (2 * right - 1 - probability) * np.repeat(np.sign(bonus), sizes)
    rows["link"] = link[np.lexsort((-support, np.repeat(starts, sizes)))[starts]]
    return LinkCounts(
        index._replace(firsts=index.firsts[:0], rows=index.rows[:0]), rows, verb_relations
    )


@cache
def no_link_counts() -> LinkCounts:
    """Empty counts, for parsing without cases."""
    index = index_of(np.empty(0, np.uint64), np.empty(0, np.int32))
    return LinkCounts(index, np.empty(0, LINK_COUNT), hashes_of([]))


@inline
def bonus_of(link_counts: LinkCounts, dependent: np.record, head: np.record) -> float:
    """What link frequencies add to the base parser's score for this arc."""
    total = 0.0
    for level in range(_LEVEL_COUNT):
        place = place_of(
            link_counts.places, _key(level, dependent, head, link_counts.verb_relations)
        )
        if place != MISSING:
            total += link_counts.rows[place].bonus
    return total


@inline
def strongest(
    link_counts: LinkCounts, dependent: np.record, head: np.record, sign: int
) -> tuple[int, float]:
    """The row with the largest bonus for this arc (against it if `sign` is -1), and its size."""
    best, most = MISSING, 0.0
    for level in range(_LEVEL_COUNT):
        place = place_of(
            link_counts.places, _key(level, dependent, head, link_counts.verb_relations)
        )
        if place != MISSING and sign * link_counts.rows[place].bonus > most:
            best, most = place, sign * link_counts.rows[place].bonus
    return best, most


@kernel
def _all_keys(
    nodes: np.ndarray, links: np.ndarray, verb_relations: np.ndarray, out: np.ndarray
) -> None:
    for row in range(len(links)):
        for level in range(_LEVEL_COUNT):
            out[row, level] = _key(
                level, nodes[links[row].dependent], nodes[links[row].head], verb_relations
            )


@inline
def _key(
    level: int, dependent: np.record, head: np.record, verb_relations: np.ndarray
) -> np.uint64:
    if level == NOUN_VERB:
        return _noun_verb_key(dependent, head, verb_relations)
    key = join(level, dependent.relation)
    if level == WORDS:
        return join(join(key, dependent.word), head.word)
    if level == HEAD_WORD:
        return join(key, head.word)
    if level == HEAD_CATEGORY:
        return join(join(key, dependent.word), head.categories[0])
    if level == OWN_CATEGORY:
        return join(join(key, dependent.categories[0]), head.word)
    key = join(join(key, head.relation), 2 * dependent.comma + head.comma)
    return key if level == RELATIONS else join(key, dependent.word)


@inline
def _noun_verb_key(dependent: np.record, head: np.record, verb_relations: np.ndarray) -> np.uint64:
    """One key for 機器を接続する and 接続した機器."""
    for index in range(len(verb_relations)):
        if dependent.relation == verb_relations[index]:
            noun, verb = (dependent.word, head.word) if index else (head.word, dependent.word)
            return join(join(NOUN_VERB, noun), verb)
    return _NO_KEY
