"""CoNLL-U with the `BunsetuBILabel` marks of the Japanese treebanks."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from costbuilder.errors import InputError
from costbuilder.formats.draft import Draft
from costbuilder.sentence import Sentence

COLUMNS = 10
_NUMBER = re.compile(r"\d{1,9}")
_RANGE = re.compile(r"(\d{1,9})-(\d{1,9})\t.*\t(.*)")
_MAX_TOKEN_WORDS = 1000
_RANGE_OR_EMPTY_NODE = re.compile(r"\d+[-.]\d+")
_SPACE_ESCAPE = re.compile(r"\\([stnr]|u[0-9A-Fa-f]{4})")
_SPACES = {"s": " ", "t": "\t", "n": " ", "r": " "}


class _Word(NamedTuple):
    line: int
    form: str
    lemma: str
    upos: str
    xpos: str
    head: int | None  # counts from 1; 0 is the root
    misc: dict[str, str]


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Read the sentences of a CoNLL-U file, turning heads of words into heads of bunsetsu."""
    draft = None
    words: list[_Word] = []
    spacing: dict[int, dict[str, str]] = {}  # of the words of multiword tokens, by number
    for number, line in enumerate(chain(lines, [""]), 1):
        if line := line.strip():
            draft = draft or Draft(name, number)
            if line[0] != "#" and (word := _word(line, len(words) + 1, name, number)):
                words.append(word)
                word.misc.update(spacing.get(len(words), ()))
            elif token := _RANGE.fullmatch(line):
                spacing = _spacing(int(token[1]), int(token[2]), token[3])
        else:
            if draft and words:
                yield _sentence(words, draft)
            draft, words, spacing = None, [], {}


def _spacing(first: int, last: int, misc: str) -> dict[int, dict[str, str]]:
    """No space parts the words of a multiword token, and the token's line says what follows."""
    inner = range(first, min(last, first + _MAX_TOKEN_WORDS))
    spacing = {number: {"SpaceAfter": "No"} for number in inner}
    for key, value in _notes(misc).items():
        if key.startswith("Space"):
            spacing.setdefault(first if key == "SpacesBefore" else last, {})[key] = value
    return spacing


def _notes(misc: str) -> dict[str, str]:
    return dict(note.partition("=")[::2] for note in misc.split("|"))


def _word(line: str, expected_id: int, name: str, number: int) -> _Word | None:
    fields = line.split("\t")
    if len(fields) != COLUMNS:
        raise InputError(f"{len(fields)} columns, where CoNLL-U has {COLUMNS}", name, number)
    word_id, form, lemma, upos, xpos, _, head, _, _, misc = fields
    if word_id != str(expected_id):
        if _RANGE_OR_EMPTY_NODE.fullmatch(word_id):
            return None
        raise InputError(f"expected word {expected_id}, not {word_id[:20]!r}", name, number)
    if head != "_" and not _NUMBER.fullmatch(head):
        raise InputError(f"head {head[:20]!r} is not a number", name, number)
    notes = _notes(misc)
    if notes.get("BunsetuBILabel") not in ("B", "I"):
        raise InputError("no BunsetuBILabel=B or I to mark the bunsetsu", name, number)
    return _Word(number, form, lemma, upos, xpos, None if head == "_" else int(head), notes)


def _sentence(words: list[_Word], draft: Draft) -> Sentence:
    bunsetsu_of = [-1]  # by word number
    for word in words:
        if word.misc["BunsetuBILabel"] == "B" or not draft.bunsetsu:
            draft.add_bunsetsu(None, word.line)
        bunsetsu_of.append(len(draft.bunsetsu) - 1)
        pos, _, subpos = (word.upos if word.xpos == "_" else word.xpos).partition("-")
        lemma = word.form if word.lemma == "_" else word.lemma
        reading = word.misc.get("Reading", word.form)
        if word is words[0] and "SpacesBefore" in word.misc:
            draft.add_space(word.line, _unescaped(word.misc["SpacesBefore"]))
        draft.add_word(word.line, word.form, lemma, reading, pos, subpos or "*", "*", "*")
        if space := _space_after(word, "" if word is words[-1] else " "):
            draft.add_space(word.line, space)

    # Where several words lead out of a bunsetsu, the root wins, then the last that is no mark.
    for number, word in sorted(enumerate(words, 1), key=lambda pair: _rank(pair[1])):
        if word.head is None:
            continue
        if word.head > len(words):
            raise InputError(f"head {word.head} is outside the sentence", draft.file, word.line)
        if bunsetsu_of[word.head] != bunsetsu_of[number]:
            draft.bunsetsu[bunsetsu_of[number]].head = bunsetsu_of[word.head]
    # We write this where coordination, headed by its first part, hides a bunsetsu's own head.
    for number, word in enumerate(words, 1):
        if (head := word.misc.get("BunsetuHead")) is not None:
            if head != "-1" and not (_NUMBER.fullmatch(head) and int(head) < len(draft.bunsetsu)):
                cause = f"BunsetuHead={head[:20]} is no bunsetsu of the sentence"
                raise InputError(cause, draft.file, word.line)
            draft.bunsetsu[bunsetsu_of[number]].head = int(head)
    return draft.finish()


def _rank(word: _Word) -> tuple[bool, bool]:
    return word.head == 0, word.upos != "PUNCT"


def _space_after(word: _Word, default: str) -> str:
    spaces = "" if word.misc.get("SpaceAfter") == "No" else word.misc.get("SpacesAfter", default)
    return _unescaped(spaces)


def _unescaped(spaces: str) -> str:
    return _SPACE_ESCAPE.sub(
        lambda found: _SPACES.get(found[1]) or chr(int(found[1][1:], 16)), spaces
    )
