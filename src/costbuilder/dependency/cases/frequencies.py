"""Link frequencies: what many cases say together of a head, where no one of them is close.

Links are tallied under keys, from the two words down to their relations alone. A key's bonus is one
Newton step on the base parser's score: how much more often its links were right than that parser
expected. So links that it already gets right move it little.
"""

from functools import cache

import numpy as np

from costbuilder.dependency.cases.arrays import TALLY, Tallies
from costbuilder.dependency.cases.index import MISSING, index_of, join, place_of
from costbuilder.dependency.parser.vocabulary import hashes_of, word_rules
from costbuilder.kernels import inline, kernel

# The kinds of key. Each has the dependent's relation but VOICELESS.
WORDS, VOICELESS, HEAD_WORD, HEAD_CATEGORY, OWN_CATEGORY, RELATIONS, OWN_WORD = range(7)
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
    [("surprise", "f8"), ("presence", "f8"), ("fewest", "i8")],
)
_LEVEL_COUNT = len(LEVELS)
_DOUBT = 5.0  # the prior's precision
_NO_KEY = np.uint64(0)


def tallies_of(nodes: np.ndarray, links: np.ndarray) -> Tallies:
    rules = word_rules()
    voices = hashes_of([rules["relative_clause"], *rules["arguments"]])
    keys = np.empty((len(links), _LEVEL_COUNT), np.uint64)
    _all_keys(nodes, links, voices, keys)
    cells = np.flatnonzero(keys != _NO_KEY)
    index = index_of(keys.ravel()[cells], cells)
    link, level = np.divmod(index.rows, _LEVEL_COUNT)
    starts, sizes = index.firsts[:-1], np.diff(index.firsts)
    right, chance = links["right"][link].astype(np.float64), links["chance"][link]

    rows, levels = np.zeros(len(starts), TALLY), LEVELS[level[starts]]
    rows["right"] = np.add.reduceat(right, starts)
    rows["wrong"] = sizes - rows["right"]
    surprise = np.add.reduceat(right - chance, starts)
    certainty = np.add.reduceat(chance * (1 - chance), starts) + _DOUBT
    # A parser that was sure and wrong every time would get a step without bound.
    step_size = surprise / np.maximum(certainty, np.abs(surprise) / 2)
    bonus = levels["surprise"] * step_size + levels["presence"] * (rows["right"] > rows["wrong"])
    rows["bonus"] = bonus * (sizes >= levels["fewest"])
    support = (2 * right - 1 - chance) * np.repeat(np.sign(bonus), sizes)
    rows["link"] = link[np.lexsort((-support, np.repeat(starts, sizes)))[starts]]
    return Tallies(index._replace(firsts=index.firsts[:0], rows=index.rows[:0]), rows, voices)


@cache
def no_tallies() -> Tallies:
    index = index_of(np.empty(0, np.uint64), np.empty(0, np.int32))
    return Tallies(index, np.empty(0, TALLY), hashes_of([]))


@inline
def bonus_of(tallies: Tallies, dependent: np.record, head: np.record) -> float:
    total = 0.0
    for level in range(_LEVEL_COUNT):
        place = place_of(tallies.places, _key(level, dependent, head, tallies.voices))
        if place != MISSING:
            total += tallies.rows[place].bonus
    return total


@inline
def strongest(
    tallies: Tallies, dependent: np.record, head: np.record, sign: int
) -> tuple[int, float]:
    """The tally that says most for this head, or with a `sign` of -1 against it, and how much."""
    best, most = MISSING, 0.0
    for level in range(_LEVEL_COUNT):
        place = place_of(tallies.places, _key(level, dependent, head, tallies.voices))
        if place != MISSING and sign * tallies.rows[place].bonus > most:
            best, most = place, sign * tallies.rows[place].bonus
    return best, most


@kernel
def _all_keys(nodes: np.ndarray, links: np.ndarray, voices: np.ndarray, out: np.ndarray) -> None:
    for row in range(len(links)):
        for level in range(_LEVEL_COUNT):
            out[row, level] = _key(
                level, nodes[links[row].dependent], nodes[links[row].head], voices
            )


@inline
def _key(level: int, dependent: np.record, head: np.record, voices: np.ndarray) -> np.uint64:
    if level == VOICELESS:
        return _voiceless_key(dependent, head, voices)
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
def _voiceless_key(dependent: np.record, head: np.record, voices: np.ndarray) -> np.uint64:
    """One key for 機器を接続する and 接続した機器."""
    for index in range(len(voices)):
        if dependent.relation == voices[index]:
            noun, verb = (dependent.word, head.word) if index else (head.word, dependent.word)
            return join(join(VOICELESS, noun), verb)
    return _NO_KEY
