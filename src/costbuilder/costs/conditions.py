"""Testing the conditions of pattern rules on many words of the lexicon at once."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from costbuilder.costs.rules import Condition
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.store import EntryDetails
from costbuilder.text.strings import unpack_strings

_TAG_FIELDS = ("pos", "subpos", "inflection_type")
_NOTE_FIELDS = {"category": "カテゴリ:", "domain": "ドメイン:"}
_MAX_DENSE_PAIRS = 1 << 23


class WordKinds:
    """Groups the words that no condition can tell apart, so that each group is tested once.

    Each of `words` has the lemmas `lemma_sets[named]`, of those that conditions name.
    """

    def __init__(
        self,
        details: EntryDetails,
        words: np.ndarray,
        named: np.ndarray,
        lemma_sets: list[set[str]],
    ) -> None:
        tags, meanings, pair_of = distinct_pairs(
            details.words["tag"][words], details.words["meaning"][words]
        )
        pairs, lemma_of, self.of_word = distinct_pairs(pair_of, named)
        self.count = len(pairs)

        # For each field: the sets of values that occur, and which of them each kind has.
        self._fields = {"lemma": (lemma_sets, lemma_of)}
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

    def first_match(self, choices: Sequence[Iterable[Condition]]) -> np.ndarray:
        """For each word, the first choice that it fits, or else the number of choices."""
        first = np.full(self.count, len(choices), np.int32)
        for index in reversed(range(len(choices))):
            first[self.matching(choices[index])] = index
        return first[self.of_word]


def lemmas_in(conditions: Iterable[Condition]) -> list[str]:
    """The lemmas that the conditions name, normalized."""
    return sorted({fold(lemma) for one in conditions for lemma in one.get("lemma", ())})


def kinds_of(details: EntryDetails, words: np.ndarray, lemmas: Sequence[str]) -> WordKinds:
    """Group single words, for conditions that name no lemma but these."""
    sets = [set(), *({lemma} for lemma in lemmas)]
    return WordKinds(details, words, lemma_numbers(details, words, lemmas), sets)


def lemma_numbers(details: EntryDetails, words: np.ndarray, lemmas: Sequence[str]) -> np.ndarray:
    """For each word, the place of its lemma in `lemmas` counted from 1, or 0."""
    data, offsets = details.spellings
    numbers = np.zeros(len(offsets) - 1, np.int32)
    wanted = {lemma.encode(): number for number, lemma in enumerate(lemmas, 1)}
    # Only spellings with the length and last byte of a wanted one are worth unpacking.
    signs = (np.diff(offsets) << 8) | data[offsets[1:] - 1]
    likely = np.isin(signs, [(len(lemma) << 8) | lemma[-1] for lemma in wanted if lemma])
    text, bounds = data.tobytes(), (offsets[:-1][likely].tolist(), offsets[1:][likely].tolist())
    numbers[likely] = [wanted.get(text[start:end], 0) for start, end in zip(*bounds, strict=True)]
    return numbers[details.words["lemma"][words]]


def distinct_pairs(left: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, ...]:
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


def _noted(notes: str, prefix: str) -> set[str]:
    """カテゴリ:人;場所-機能 gives 人, 場所-機能 and 場所."""
    lists = (note.removeprefix(prefix) for note in notes.split() if note.startswith(prefix))
    values = {value for listed in lists for value in re.split("[;:]", listed)}
    return values | {value.partition("-")[0] for value in values}
