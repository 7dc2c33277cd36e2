"""The rules that choose among a word's readings and lemmas: those learned, and readings.yaml's."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from costbuilder.errors import InputError
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.decision_lists import BOUNDARY, MAX_LETTERS
from costbuilder.lexicon.jumandic import Tag, Word
from costbuilder.lexicon.numerals import pairs
from costbuilder.lexicon.supplement import read_rows

LEARNED_RULES = "homographs.tsv.xz"
CONJUGATED = ("動詞", "形容詞")
_KEYS = {"words", "numbers", "verbal_nouns", "unknown", "tag", "left", "right", "becomes", "weak"}
# The order of a list's rules. A weak rule yields to what was learned of a context.
_STRONG, _LEARNED, _WEAK, _LEARNED_DEFAULT = range(4)


class Subject(NamedTuple):
    """The words that a learned list is for: all forms of a lemma, or with `surface`, only one."""

    lemma: str
    tag: str
    stem: str
    surface: str = ""


class Choice(NamedTuple):
    """What a word becomes. An empty field keeps what the word has."""

    lemma: str = ""
    stem: str = ""
    tag: str = ""
    ending: tuple[str, str] = ("", "")  # of the reading, and what replaces that


class Rule(NamedTuple):
    """A choice, and its context. A side is letters, or a tag between < and >."""

    order: tuple[int, ...]
    left: str
    right: str
    choice: Choice


def is_tag(side: str) -> bool:
    """Whether a side of a context is a tag."""
    return len(side) > MAX_LETTERS


def tag_side(tag: Tag) -> str:
    """A tag, as a side of a context."""
    return f"<{tag.pos},{tag.subpos}>"


def stem_of(word: Word, reading: str) -> str:
    """A reading of the word, without the kana that end it if it inflects: ひら of 開いた."""
    kept = 0
    if word.tag.inflection_type != "*":
        most = min(len(word.surface), len(reading))
        while kept < most and word.surface[-kept - 1] == reading[-kept - 1]:
            kept += 1
    return reading[: len(reading) - kept]


def subject_of(word: Word) -> Subject:
    """What a list for all forms of this word is kept under."""
    tag = " ".join(name for name in word.tag[:3] if name != "*")
    return Subject(word.lemma, tag, stem_of(word, word.reading))


class Rules:
    """All the rules, in groups. `groups_of` finds those that bear on a word."""

    def __init__(self, written: list[dict[str, Any]], folder: Path, tags: Iterable[Tag]) -> None:
        self.groups: list[list[Rule]] = []
        self._file, self._tags = folder / "readings.yaml", set(tags)
        self._learned: dict[Subject, int] = {}
        # For each lemma, its groups, each with the tag that it asks for.
        self._by_lemma: dict[str, list[tuple[str, int]]] = defaultdict(list)
        self._by_number: dict[str, list[int]] = defaultdict(list)
        self._verbal: list[int] = []
        self._by_shape: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for number, row in enumerate(read_rows(folder / LEARNED_RULES)):
            subject, (left, right, lemma, stem) = Subject(*row[:4]), row[4:]
            if subject not in self._learned:
                self._learned[subject] = self._group([])
                self._by_lemma.setdefault(subject.lemma, [])
            order = _LEARNED if left or right else _LEARNED_DEFAULT, number
            self.groups[self._learned[subject]].append(
                Rule(order, left, right, Choice(lemma, stem))
            )
        for number, item in enumerate(written, 1):
            if unknown := item.keys() - _KEYS:
                raise InputError(f"item {number} has the unknown key {min(unknown)}", self._file)
            self._add(item, number)

    def groups_of(self, word: Word, is_verbal_noun: bool) -> tuple[int, ...]:
        """The numbers of the groups that bear on a word."""
        found = list(self._verbal) if is_verbal_noun else []
        if not word.surface:
            found += _fitting(self._by_shape.get(word.notes, ()), word)
        if word.tag.subpos == "数詞" and word.surface:
            for ending in (word.surface[-1], f"^{word.surface}"):
                found += self._by_number.get(ending, ())
        if word.lemma in self._by_lemma:
            found += _fitting(self._by_lemma[word.lemma], word)
            subject = subject_of(word)
            own = self._learned.get(subject._replace(surface=word.surface))
            if (learned := self._learned.get(subject) if own is None else own) is not None:
                found.append(learned)
        return tuple(found)

    def _group(self, rules: Iterable[Rule]) -> int:
        self.groups.append(list(rules))
        return len(self.groups) - 1

    def _add(self, item: dict[str, Any], number: int) -> None:
        sides = (list(self._sides(item.get(name), number)) for name in ("left", "right"))
        contexts = list(product(*sides))

        def group(choice: Choice) -> int:
            strength = _WEAK if item.get("weak") else _STRONG
            return self._group(
                Rule((strength, -_size(left) - _size(right), -number), left, right, choice)
                for left, right in contexts
            )

        for lemma, chosen in pairs(item.get("words", "")).items():
            other, _, stem = chosen.rpartition(":")
            made = group(Choice(other, stem, item.get("becomes", "")))
            self._by_lemma[lemma].append((item.get("tag", ""), made))
        for ending, change in pairs(item.get("numbers", "")).items():
            old, _, new = change.rpartition(">")
            choice = Choice(ending=(old, new)) if old else Choice(stem=new)
            self._by_number[ending].append(group(choice))
        if item.get("verbal_nouns"):
            self._verbal.append(group(Choice(tag=item["becomes"])))
        if shape := item.get("unknown"):
            self._by_shape[shape].append((item.get("tag", ""), group(Choice(tag=item["becomes"]))))

    def _sides(self, notation: str | list[str] | None, number: int) -> Iterator[str]:
        if notation is None:
            yield ""
            return
        for side in (notation if isinstance(notation, str) else " ".join(notation)).split():
            if side == BOUNDARY:
                yield side
            elif tags := {tag_side(t) for t in self._tags if side in (f"<{t[0]}>", f"<{t[1]}>")}:
                yield from sorted(tags)
            elif len(side) > MAX_LETTERS or side.startswith("<"):
                cause = f"in item {number}, {side} is neither a tag nor up to {MAX_LETTERS} letters"
                raise InputError(cause, self._file)
            else:
                yield fold(side)


def _fitting(groups: Iterable[tuple[str, int]], word: Word) -> list[int]:
    return [group for tag, group in groups if not tag or tag in word.tag]


def _size(side: str) -> int:
    """How much a side tells, so that the more exact of two written rules wins."""
    return 1 if is_tag(side) else 2 * len(side)
