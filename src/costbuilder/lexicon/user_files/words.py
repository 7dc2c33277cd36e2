"""Makes a user's words of the rows of their file: one word of all the forms that are listed."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import regex

from costbuilder.errors import InputError
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.user_files.layouts import Listing
from costbuilder.lexicon.user_files.names import (
    NOUN,
    by_last_part,
    inflecting_as,
    inflects,
    model_of,
    names,
    parts_of_speech,
)
from costbuilder.lexicon.user_files.remarks import Remarks

MAX_WORDS = 1_000_000
MAX_LENGTH = 100

_CONTROL = regex.compile(r"[\p{Cc}\p{Cs}\ufffd]")
_WITHOUT_MARKS = re.compile("[ -~ぁ-ゖァ-ー一-鿿]*")
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}


class UserWord(NamedTuple):
    """An entry of a user dictionary.

    `key` is folded as look-up folds text. It inflects as `model`, a word of the dictionary.
    """

    key: str
    model: str
    reading: str
    lemma: str


def make_words(listings: Iterable[Listing], name: str, remarks: Remarks) -> list[UserWord]:
    """Give the words. A bad row raises InputError, unless it was made for another tool."""
    words: list[UserWord] = []
    for listing in _dictionary_forms(listings, remarks):
        try:
            words += _words(listing, remarks)
        except ValueError as error:
            if not listing.for_other_tool:
                raise InputError(str(error), name, listing.line) from None
            remarks.of_row(f"left out: {error}", listing.line)
        if len(words) > MAX_WORDS:
            raise InputError(f"more than {MAX_WORDS:,} words", name, listing.line)
    return words


def _dictionary_forms(listings: Iterable[Listing], remarks: Remarks) -> Iterator[Listing]:
    """Keep one listing for each spelling of an inflecting word, with the names of its forms."""
    inflected: dict[tuple[str, str, str], list[Listing]] = {}
    for listing in listings:
        if listing.form and listing.inflection:
            inflected.setdefault((listing.lemma, listing.pos, listing.inflection), []).append(
                listing
            )
        else:
            yield listing
    for group in inflected.values():
        forms = " ".join(dict.fromkeys(listing.form for listing in group))
        found = [listing for listing in group if listing.form in names()["dictionary_forms"]]
        if not found and group[0].lemma:
            found = [_uninflected(group[0])]
        for listing in found:
            yield listing._replace(form=forms)
        for listing in () if found else group:
            remarks.of_row("left out: an inflected form with no lemma", listing.line)


def _uninflected(listing: Listing) -> Listing:
    """Make the row for the dictionary form, which the file lacks, of that for another form."""
    word, lemma = listing.word, listing.lemma
    reading = fold(listing.reading).translate(_TO_HIRAGANA)
    shared = max(length for length in range(len(word) + 1) if lemma.startswith(word[:length]))
    if not reading.endswith(lemma[-1]):  # UniDic gives the reading of the dictionary form
        fits = shared and reading and reading.endswith(word[shared:])
        reading = reading.removesuffix(word[shared:]) + lemma[shared:] if fits else ""
    return listing._replace(word=lemma, reading=reading)


def _words(listing: Listing, remarks: Remarks) -> list[UserWord]:
    cells = listing.word, listing.reading, listing.lemma
    if not listing.word:
        raise ValueError("the word is empty")
    if _CONTROL.search("".join(cells)):
        raise ValueError("a cell has a line break, a control character or a broken byte")
    if max(map(len, cells)) > MAX_LENGTH:
        raise ValueError(f"a cell is longer than {MAX_LENGTH} characters")
    key = " ".join(fold(listing.word).split())
    if not _WITHOUT_MARKS.fullmatch(key):
        key = "".join(grapheme[0] for grapheme in regex.findall(r"\X", key))
    reading = fold(listing.reading).translate(_TO_HIRAGANA)
    lemma = unicodedata.normalize("NFC", listing.lemma or listing.word)
    word = UserWord(key, "", reading, lemma)
    return [_as(pos, word, listing) for pos in _parts_of_speech(listing, remarks)]


def _parts_of_speech(listing: Listing, remarks: Remarks) -> list[str]:
    pos = listing.pos
    found = parts_of_speech(pos)
    if found is None:
        found = (inflecting_as(pos) or [])[:1] or by_last_part(pos)
    if found:
        return found
    if not listing.for_other_tool:
        known = ", ".join(names()["parts_of_speech"])
        raise ValueError(f"unknown part of speech {pos}; choose from {known}")
    if found is not None:
        tags = pos.split("-")
        raise ValueError("-".join(tags[: 2 if parts_of_speech(tags[0]) else 1]))
    remarks.of_row(f"taken as {NOUN}: {pos}", listing.line)
    return [NOUN]


def _as(pos: str, word: UserWord, listing: Listing) -> UserWord:
    """Give a word the model for one of our parts of speech."""
    pos, _, ending = pos.partition("+")
    choices = [pos]
    if ending:
        word = _with_ending(word, "", ending)
    elif inflects(pos):
        choices = _inflections(pos, word.key, listing)
        if endings := names()["optional_endings"].get(choices[0]):
            given = next(filter(word.key.endswith, endings), "")
            word = _with_ending(word, given, endings[0])
    for choice in choices:
        reading = "" if choice in names()["without_reading"] else word.reading
        if model := model_of(choice, word.key, reading):
            return UserWord(word.key, model, reading, word.lemma)
    # A reading that does not end as the word does cannot be inflected with it.
    if listing.for_other_tool and word.reading:
        return _as(pos, word._replace(reading=""), listing)
    raise ValueError(f"give the {pos} in its dictionary form")


def _inflections(pos: str, key: str, listing: Listing) -> list[str]:
    """Narrow 動詞 or 形容詞 by the inflection type, which may be part of the part of speech."""
    if listing.inflection:
        found = inflecting_as(f"{listing.inflection} {listing.form}")
        if not found:
            raise ValueError(f"the inflection {listing.inflection}")
        return found
    spellings = names()["spellings"].get(pos, {})
    spelled = [spellings[pattern] for pattern in spellings if re.search(pattern, key)]
    named = inflecting_as(listing.pos) if pos in names()["narrowed"] else None
    return named or spelled or [pos]


def _with_ending(word: UserWord, old: str, new: str) -> UserWord:
    if old == new:
        return word
    key, reading, lemma = (
        text and text.removesuffix(old) + new for text in (word.key, word.reading, word.lemma)
    )
    return UserWord(key, word.model, reading, lemma)
