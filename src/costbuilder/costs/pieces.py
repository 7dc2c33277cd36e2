"""Pattern rules, compiled to one piece of pattern for each entry of the lexicon.

A bunsetsu's pattern starts as the bare piece. A CONTENT entry starts it anew with its own piece, a
FUNCTION entry appends its piece, and a PUNCTUATION entry has the empty piece.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from costbuilder.costs.rules import Condition, PatternRules
from costbuilder.lexicon.arrays import CONTENT, FUNCTION, string_at, unpack_strings
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.store import EntryDetails

_TAG_FIELDS = ("pos", "subpos", "inflection_type")
_NOTE_FIELDS = {"category": "カテゴリ:", "domain": "ドメイン:"}
_MAX_DENSE_PAIRS = 1 << 23


class Pieces(NamedTuple):
    """What each entry of the lexicon adds to a pattern.

    `of_entry` and `bare` index `strings`, which are distinct, and start with the empty one.
    """

    strings: list[str]
    of_entry: np.ndarray
    bare: int


def compile_pieces(rules: PatternRules, details: EntryDetails) -> Pieces:
    """Apply pattern rules to every entry of the lexicon."""
    numbers = {"": 0}

    def numbered(strings: Iterable[str]) -> np.ndarray:
        return np.array([numbers.setdefault(s, len(numbers)) for s in strings], np.int32)

    structures, roles = details.structures, details.entries["role"]
    dropped, kept = unpack_strings(details.dropped), unpack_strings(details.kept)
    tails = rules.rewritten(kept)
    of_entry = np.where(roles == FUNCTION, numbered(tails)[structures["suffix"]], np.int32(0))

    content = np.flatnonzero(roles == CONTENT)
    suffixes = structures["suffix"][content]
    word_of = details.parts[(structures["first_part"] + structures["part_count"] - 1)[content]]
    kinds = _Kinds(rules, details, word_of)
    names = [*(word_class.name for word_class in rules.classes), rules.otherwise]
    classes = np.full(kinds.count, len(rules.classes))
    for index in reversed(range(len(rules.classes))):
        classes[kinds.matching(rules.classes[index].conditions)] = index
    heads, rests, pair_of = _distinct_pairs(classes[kinds.of_word], suffixes)
    of_entry[content] = numbered(
        names[head] + dropped[rest] * rules.keep_endings + tails[rest]
        for head, rest in zip(heads.tolist(), rests.tolist(), strict=True)
    )[pair_of]

    # An unknown word has no spelling in the lexicon, so it keeps its class.
    chosen = np.flatnonzero(kinds.matching(rules.as_written)[kinds.of_word])
    chosen = chosen[details.words["lemma"][word_of[chosen]] != 0]
    words = details.words[word_of[chosen]]
    stem_lengths = words["length"].astype(int) - structures["ending"][content[chosen]]
    rows = list(zip(words["lemma"].tolist(), stem_lengths.tolist(), suffixes[chosen], strict=True))
    spelled = rules.rewritten(
        string_at(details.spellings, lemma)[:length] + dropped[rest] + kept[rest]
        for lemma, length, rest in rows
    )
    # No pattern may be empty.
    of_entry[content[chosen]] = numbered(piece or rules.otherwise for piece in spelled)
    bare = int(numbered([rules.otherwise])[0])
    return Pieces(list(numbers), of_entry, bare)


class _Kinds:
    """Groups the words that no condition can tell apart, so that each group is tested once."""

    def __init__(self, rules: PatternRules, details: EntryDetails, word_of: np.ndarray) -> None:
        conditions = [*rules.as_written, *(c for item in rules.classes for c in item.conditions)]
        lemmas = sorted({lemma for c in conditions for lemma in c.get("lemma", ())})
        named = _lemma_numbers(details, lemmas)[details.words["lemma"][word_of]]
        tags, meanings, pair_of = _distinct_pairs(
            details.words["tag"][word_of], details.words["meaning"][word_of]
        )
        pairs, lemma_of, self.of_word = _distinct_pairs(pair_of, named)
        self.count = len(pairs)

        # For each field: the sets of values that occur, and which of them each kind has.
        self._fields = {"lemma": ([set(), *({fold(lemma)} for lemma in lemmas)], lemma_of)}
        tag_rows = [tag.split(",") for tag in unpack_strings(details.tags)]
        for column, field in enumerate(_TAG_FIELDS):
            self._fields[field] = [{row[column]} for row in tag_rows], tags[pairs]
        notes = unpack_strings(details.meanings)
        for field, prefix in _NOTE_FIELDS.items():
            self._fields[field] = [_noted(note, prefix) for note in notes], meanings[pairs]

    def matching(self, conditions: Iterable[Condition]) -> np.ndarray:
        """Flag the kinds that fit any of the conditions."""
        found = np.zeros(self.count, np.bool_)
        for condition in conditions:
            fits = np.ones(self.count, np.bool_)
            for field, values in condition.items():
                wanted = set(map(fold, values)) if field == "lemma" else values
                sets, set_of = self._fields[field]
                fits &= np.array([not wanted.isdisjoint(had) for had in sets])[set_of]
            found |= fits
        return found


def _noted(notes: str, prefix: str) -> set[str]:
    """カテゴリ:人;場所-機能 gives 人, 場所-機能 and 場所."""
    lists = (note.removeprefix(prefix) for note in notes.split() if note.startswith(prefix))
    values = {value for listed in lists for value in re.split("[;:]", listed)}
    return values | {value.partition("-")[0] for value in values}


def _lemma_numbers(details: EntryDetails, lemmas: Sequence[str]) -> np.ndarray:
    """For each spelling, its place in `lemmas` counted from 1, or 0."""
    data, offsets = details.spellings
    numbers = np.zeros(len(offsets) - 1, np.int32)
    wanted = {fold(lemma).encode(): number for number, lemma in enumerate(lemmas, 1)}
    # Only spellings with the length and last byte of a wanted one are worth unpacking.
    signs = (np.diff(offsets) << 8) | data[offsets[1:] - 1]
    likely = np.isin(signs, [(len(lemma) << 8) | lemma[-1] for lemma in wanted if lemma])
    text, bounds = data.tobytes(), (offsets[:-1][likely].tolist(), offsets[1:][likely].tolist())
    numbers[likely] = [wanted.get(text[start:end], 0) for start, end in zip(*bounds, strict=True)]
    return numbers


def _distinct_pairs(left: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, ...]:
    """The two halves of each distinct pair, and the pair of each row."""
    width = int(right.max(initial=0)) + 1
    keys = left.astype(np.int64) * width + right
    span = int(keys.max(initial=0)) + 1
    if span > _MAX_DENSE_PAIRS:
        distinct, pair_of = np.unique(keys, return_inverse=True)
    else:
        numbers = np.zeros(span, np.int32)
        numbers[keys] = 1
        distinct = np.flatnonzero(numbers)
        numbers[distinct] = np.arange(len(distinct))
        pair_of = numbers[keys]
    return distinct // width, distinct % width, pair_of
