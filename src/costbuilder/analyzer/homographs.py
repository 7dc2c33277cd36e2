"""Chooses each word's reading and lemma in its context, by the lexicon's decision lists."""

from collections.abc import Callable
from typing import Any

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import Lattice
from costbuilder.lexicon import decision_lists
from costbuilder.lexicon.arrays import DIGIT, string_hash
from costbuilder.lexicon.decision_lists import (
    BOUNDARY,
    EDGE,
    MAX_LETTERS,
    NO_LETTERS,
    NO_LIST,
    SIDES,
    TAG_SEED,
    TAG_SIDE,
    VACANT,
    DecisionLists,
    load_decision_lists,
)
from costbuilder.lexicon.store import EntryDetails

_mix: Callable[..., Any] = inline(decision_lists.mix)
_EDGE, _BOUNDARY = ord(EDGE), string_hash(BOUNDARY)
_LEFT, _RIGHT = 0, 1
_NO_RANK = 1 << 16


def choose_homographs(
    details: EntryDetails,
    lattice: Lattice,
    first_bunsetsu: np.ndarray,
    rows: np.ndarray,
    firsts: np.ndarray,
) -> None:
    """Replace the `word` of each of the morphemes' `rows` that its context tells to."""
    sides = np.full((2, SIDES), NO_LETTERS, np.int64)
    words, tags, lists = details.words, details.tag_hashes, load_decision_lists()
    _choose_all(lists, words, tags, lattice, first_bunsetsu, rows, firsts, sides)


@kernel
def _choose_all(
    lists: DecisionLists,
    words: np.ndarray,
    tags: np.ndarray,
    lattice: Lattice,
    first_bunsetsu: np.ndarray,
    rows: np.ndarray,
    firsts: np.ndarray,
    sides: np.ndarray,
) -> None:
    for sentence in range(len(first_bunsetsu) - 1):
        # Without the one that closes the sentence.
        last = lattice.extents[sentence + 1].char - 1
        chars, start = lattice.chars[lattice.extents[sentence].char : last], 0
        for bunsetsu in range(first_bunsetsu[sentence], first_bunsetsu[sentence + 1]):
            own = rows[firsts[bunsetsu] : firsts[bunsetsu + 1]]
            for index in range(len(own)):
                row = own[index]
                if row.word >= len(lists.list_of) or lists.list_of[row.word] == NO_LIST:
                    continue
                start = _char_at(chars, start, row.start)
                end = _char_at(chars, start, row.end)
                if lists.list_of[row.word] < NO_LIST:
                    row.word = _read_run(lists, chars[start:end], row.word)
                if lists.list_of[row.word] > NO_LIST:
                    _hash_letters(chars, start - 1, -1, sides[_LEFT])
                    _hash_letters(chars, end, 1, sides[_RIGHT])
                    sides[_LEFT, TAG_SIDE] = _hash_tag(words, tags, own, index - 1)
                    sides[_RIGHT, TAG_SIDE] = _hash_tag(words, tags, own, index + 1)
                    row.word = _decide(lists, sides, row.word)


@inline
def _char_at(chars: np.ndarray, at: int, offset: int) -> int:
    while at < len(chars) and chars[at].start < offset:
        at += 1
    return at


@inline
def _read_run(lists: DecisionLists, chars: np.ndarray, word: int) -> int:
    """The word that has the reading of a run of kanji, or else the word of the empty run."""
    key = kind = -np.int64(lists.list_of[word])
    for at in range(len(chars)):
        if chars[at].script == DIGIT:
            return word
        key = _mix(key, np.int64(chars[at].code))
    at = _place_of(lists.run_keys, key)
    return lists.run_words[at if lists.run_keys[at] == key else _place_of(lists.run_keys, kind)]


@inline
def _place_of(keys: np.ndarray, key: np.int64) -> int:
    low, high = 0, len(keys) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if keys[middle] < key else (low, middle)
    return low


@inline
def _hash_letters(chars: np.ndarray, at: int, step: int, out: np.ndarray) -> None:
    for count in range(MAX_LETTERS):
        code = chars[at].code if 0 <= at < len(chars) else _EDGE
        out[count + 1] = _mix(out[count], np.int64(code))
        at += step


@inline
def _hash_tag(words: np.ndarray, tags: np.ndarray, own: np.ndarray, index: int) -> int:
    tag = tags[words[own[index].word].tag].subpos if 0 <= index < len(own) else _BOUNDARY
    return _mix(TAG_SEED, np.int64(tag))


@inline
def _decide(lists: DecisionLists, sides: np.ndarray, word: int) -> int:
    found = lists.lists[lists.list_of[word]]
    rules, mask = lists.rules[found.first_rule :], found.size - 1
    rank = np.int64(_NO_RANK)
    for left in range(SIDES):
        rights, right = (found.templates >> (left * SIDES)) & ((1 << SIDES) - 1), 0
        while rights:
            if rights & 1:
                key = _mix(_mix(sides[_LEFT, left], 0), sides[_RIGHT, right]) | 1
                at = (key >> 1) & mask
                while rules[at].key != key and rules[at].key != VACANT:
                    at = (at + 1) & mask
                if rules[at].key == key and rules[at].rank < rank:
                    rank = np.int64(rules[at].rank)
                    word = lists.choices[found.first_choice + rules[at].choice]
            rights, right = rights >> 1, right + 1
    return word
