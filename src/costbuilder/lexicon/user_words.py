"""A user's dictionary: a CSV file of words, each with its part of speech, reading and lemma."""

import logging
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from os import PathLike
from typing import Any, NamedTuple

import regex

from costbuilder.digests import digest
from costbuilder.errors import InputError
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.grammar import DATA, read_yaml
from costbuilder.text.decoding import read_text
from costbuilder.text.tables import read_small_table

MAX_WORDS = 1_000_000
MAX_LENGTH = 100

_COLUMNS = ("word", "pos", "reading", "lemma")
_INVISIBLE = regex.compile(r"[\u200b\u2060\ufeff]")
_CONTROL = regex.compile(r"[\p{Cc}\ufffd]")
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}


class UserWord(NamedTuple):
    """An entry of a user dictionary.

    `key` is folded as look-up folds text. It inflects as `model`, a word of the dictionary.
    """

    key: str
    model: str
    reading: str
    lemma: str


@dataclass(frozen=True)
class UserDictionary:
    """A user's words, with a digest by which two dictionaries are compared."""

    digest: str
    words: Sequence[UserWord] = field(compare=False, repr=False)


@cache
def _layout() -> dict[str, Any]:
    return {
        **read_yaml(DATA / "user_words.yaml"),
        **read_yaml(DATA.parent / "user_files" / "names.yaml"),
    }


def read_user_dictionary(path: str | PathLike[str]) -> UserDictionary:
    """Read a user dictionary, with or without a header. A bad row raises InputError."""
    words: list[UserWord] = []
    columns: Sequence[str] | None = None
    for line, cells in _rows(read_text(path), path):
        if columns is None:
            columns = _header(cells, path) or _COLUMNS
            if columns is not _COLUMNS:
                continue
        try:
            if len(cells) > len(columns):
                raise ValueError(f"more than the {len(columns)} columns {', '.join(columns)}")
            if len(words) == MAX_WORDS:
                raise ValueError(f"more than {MAX_WORDS:,} words")
            words.append(
                _word(**{name: cell for name, cell in zip(columns, cells, strict=False) if name})
            )
        except ValueError as error:
            raise InputError(str(error), path, line) from None
    return UserDictionary(digest(repr(words)), words)


def _rows(text: str, path: str | PathLike[str]) -> Iterator[tuple[int, list[str]]]:
    """Rows that are not blank, without their empty cells at the end."""
    for row in read_small_table(text, path, _known_cells):
        cells = [_INVISIBLE.sub("", cell).strip() for cell in row.cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield row.line, cells


def _known_cells(cells: list[str]) -> int:
    """How many cells name a column, or after the first are empty or a part of speech."""
    if any("\t" in cell.strip() for cell in cells):
        return 0
    starts_header = cells[0].strip().lower() in _layout()["headers"]
    return starts_header + sum(_is_known(cell.strip()) for cell in cells[1:])


@lru_cache(maxsize=1 << 10)
def _is_known(cell: str) -> bool:
    layout = _layout()
    return fold(cell).lower() in layout["headers"] or _pos_name(cell) in layout["parts_of_speech"]


def _header(cells: list[str], path: str | PathLike[str]) -> list[str] | None:
    """The columns' names, if this first row gives them. One that we do not know is empty."""
    names = [_layout()["headers"].get(fold(cell).lower(), "") for cell in cells]
    # 単語 may also be a word, alone or with its part of speech.
    is_a_word = (
        _pos_name(cells[1]) in _layout()["parts_of_speech"] if cells[1:] else not cells[0].isascii()
    )
    if "word" not in names or is_a_word:
        return None
    if unused := [cell for cell, name in zip(cells, names, strict=True) if cell and not name]:
        logging.getLogger(__name__).warning("%s: not read: the column %s", path, ", ".join(unused))
    return names


def _pos_name(cell: str) -> str:
    """名詞-固有名詞-人名 and person are both 人名."""
    pos, others = fold(cell).lower() or "名詞", _layout()["other_names"]
    last = regex.split(r"[-,:/ ]+", pos)[-1]
    return str(others.get(pos) or others.get(last, last))


def _word(word: str = "", pos: str = "", reading: str = "", lemma: str = "") -> UserWord:
    if not word:
        raise ValueError("the word is empty")
    if any(_CONTROL.search(cell) for cell in (word, reading, lemma)):
        raise ValueError("a cell has a line break, a control character or a broken byte")
    if max(map(len, (word, reading, lemma))) > MAX_LENGTH:
        raise ValueError(f"a cell is longer than {MAX_LENGTH} characters")
    key = "".join(grapheme[0] for grapheme in regex.findall(r"\X", " ".join(fold(word).split())))
    reading = fold(reading).translate(_TO_HIRAGANA)
    lemma = unicodedata.normalize("NFC", lemma or word)
    return UserWord(key, _model(key, reading, pos), reading, lemma)


def _model(key: str, reading: str, pos: str) -> str:
    known = _layout()["parts_of_speech"]
    name = _pos_name(pos)
    if name not in known:
        raise ValueError(f"unknown part of speech {pos}; choose from {', '.join(known)}")
    if isinstance(known[name], str):
        return str(known[name])
    for ending, model in known[name].items():
        if len(key) > 1 and regex.search(f"{ending}$", reading or key) and key[-1] == ending[-1]:
            return str(model)
    raise ValueError(f"give the {name} in its dictionary form")
