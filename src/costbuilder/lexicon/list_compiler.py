"""Packs the rules for homographs into decision lists, and makes the words that they choose."""

from collections import defaultdict
from functools import cache, reduce
from pathlib import Path
from typing import NamedTuple

import numpy as np

from costbuilder.lexicon import decision_lists as layout
from costbuilder.lexicon.arrays import string_hash
from costbuilder.lexicon.decision_lists import DecisionLists, mix
from costbuilder.lexicon.grammar import read_yaml
from costbuilder.lexicon.homographs import CONJUGATED, Choice, Rule, Rules, is_tag, stem_of
from costbuilder.lexicon.jumandic import Word
from costbuilder.lexicon.numerals import numerals
from costbuilder.lexicon.supplement import UNKNOWN_READINGS, read_rows

_MAX_RANK = np.iinfo(layout.RULE["rank"]).max
# The first kind of run; the others are its multiples. A kind seeds a hash, in bits no letter has.
_NUMBER = 1 << 24


class _Packed(NamedTuple):
    templates: int
    first_rule: int
    size: int
    choices: list[Choice]


def compile_lists(words: dict[Word, int], folder: Path) -> dict[str, np.ndarray]:
    """Compile the lists of the words. `words` numbers each word that it is first asked for."""
    written = read_yaml(folder / "readings.yaml")
    rules = Rules(written["rules"], folder, {word.tag for word in words})
    model = next(word for word in words if not word.surface and word.notes == "number")
    numbers = {
        surface: model._replace(surface=surface, lemma=surface, reading=reading, notes="")
        for surface, reading in numerals(written["numerals"]).items()
    }
    runs = [(_hash_letters(text, _NUMBER), words[word]) for text, word in numbers.items()]
    runs.append((_NUMBER, words[model]))
    list_of = {words[model]: -_NUMBER}
    unknown = [word for word in words if not word.surface and word.notes == "kanji"]
    readings = read_rows(folder / UNKNOWN_READINGS)
    for number, word in enumerate(unknown, 2):
        kind = number * _NUMBER
        list_of[words[word]] = -kind
        # A copy, since this word's own place in `list_of` is taken.
        runs.append((kind, words[word._replace(cost=word.cost + 1)]))
        runs += [
            (_hash_letters(text, kind), words[word._replace(reading=reading)])
            for text, reading in readings
        ]
    runs.sort()
    conjugated: dict[str, list[Word]] = defaultdict(list)
    for word in words:
        if word.tag.pos in CONJUGATED:
            conjugated[word.surface].append(word)

    slots: list[tuple[int, int, int]] = []
    packed = cache(lambda groups: _pack([r for n in groups for r in rules.groups[n]], slots))
    lists = [(0, 0, 0, 0)]
    choices: list[int] = []
    for word, number in list(words.items()):
        rivals = conjugated.get(word.surface, ())
        is_verbal_noun = (
            bool(rivals) and word.tag.pos == "名詞" and any(map(_is_continuative, rivals))
        )
        if word.tag.subpos == "数詞" and numbers.get(word.surface, word) != word:
            list_of[number] = -_NUMBER
        elif number not in list_of and (groups := rules.groups_of(word, is_verbal_noun)):
            found = packed(groups)
            chosen = [_chosen(word, choice, list(rivals)) for choice in found.choices]
            if any(one != word for one in chosen):
                list_of[number] = len(lists)
                lists.append((*found[:3], len(choices)))
                choices += [words[one] for one in chosen]
    table = np.full(len(words), layout.NO_LIST, np.int32)
    table[list(list_of)] = list(list_of.values())
    compiled = DecisionLists(
        table,
        np.array(lists, layout.LIST),
        np.array(slots, layout.RULE),
        np.array(choices, np.int32),
        np.array([key for key, _ in runs], np.uint32),
        np.array([word for _, word in runs], np.int32),
    )
    return {f"decision_{name}": array for name, array in compiled._asdict().items()}


def _is_continuative(word: Word) -> bool:
    return word.tag.pos == "動詞" and word.tag.inflection_form == "基本連用形"


def _chosen(word: Word, choice: Choice, rivals: list[Word]) -> Word:
    """The word that a choice makes of this one. It stays as it is if the choice cannot apply."""
    if choice.tag.startswith("動詞"):
        verbs = [*filter(_is_continuative, rivals)] or [r for r in rivals if r.tag.pos == "動詞"]
        return min(verbs, key=lambda verb: (verb.reading != word.reading, verb.cost), default=word)
    if choice.tag:
        word = word._replace(tag=type(word.tag)(*choice.tag.split()))
    if choice.lemma and choice.lemma != word.lemma:
        others = [one for one in rivals if (one.lemma, one.tag.pos) == (choice.lemma, word.tag.pos)]
        if not others:
            return word
        form = word.tag.inflection_form
        word = min(others, key=lambda other: (other.tag.inflection_form != form, other.cost))
    if choice.stem:
        rest = word.reading[len(stem_of(word, word.reading)) :]
        return word._replace(reading=choice.stem + rest)
    old, new = choice.ending
    if old and word.reading.endswith(old):
        return word._replace(reading=word.reading.removesuffix(old) + new)
    return word


def _pack(rules: list[Rule], slots: list[tuple[int, int, int]]) -> _Packed:
    """Append one list's hash table to `slots`."""
    size, templates = 1 << (2 * len(rules)).bit_length(), 0
    table = [(layout.VACANT, 0, 0)] * size
    choices: dict[Choice, int] = {}
    for rank, rule in enumerate(sorted(rules, key=lambda rule: rule.order)):
        (left_kind, left), (right_kind, right) = _side(rule.left, -1), _side(rule.right, 1)
        templates |= 1 << (left_kind * layout.SIDES + right_kind)
        key = mix(mix(left, 0), right) | 1
        at = (key >> 1) % size
        while table[at][0] not in (layout.VACANT, key):
            at = (at + 1) % size
        if table[at][0] == layout.VACANT:
            table[at] = key, min(rank, _MAX_RANK), choices.setdefault(rule.choice, len(choices))
    slots += table
    return _Packed(templates, len(slots) - size, size, list(choices))


@cache
def _side(side: str, step: int) -> tuple[int, int]:
    """A side's kind and hash. Letters are hashed from the word outwards."""
    if is_tag(side):
        name = side if side == layout.BOUNDARY else side[1:-1]
        return layout.TAG_SIDE, mix(layout.TAG_SEED, string_hash(name))
    return len(side), _hash_letters(side[::step])


def _hash_letters(letters: str, seed: int = layout.NO_LETTERS) -> int:
    return reduce(mix, map(ord, letters), seed)
