"""The rows of a user dictionary, in our columns or MeCab's, Sudachi's, Janome's or Kuromoji's."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from costbuilder.errors import InputError
from costbuilder.lexicon.user_files.names import (
    by_last_part,
    column_named,
    inflecting_as,
    names,
    parts_of_speech,
)
from costbuilder.lexicon.user_files.remarks import Remarks
from costbuilder.text.tables import WIDE_COMMA, read_small_table

MAX_TITLE_ROWS = 20

_COLUMNS = ("word", "pos", "reading", "lemma")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff]")
_ID_OR_COST = re.compile(r"(?:[-+−]?[\d,.]+|\*)?")
_KATAKANA = re.compile("[ァ-ヶー・ｦ-ﾟ]+")
_ESCAPE = re.compile(r"\\u(?:\{(10[\da-f]{4}|[\da-f]{1,5})\}|([\da-f]{4}))", re.IGNORECASE)
_UNIDIC_BY_FEATURES = {26: "unidic-2.1", 29: "unidic-2.2"}

_Row = tuple[int, list[str]]


class Listing(NamedTuple):
    """What a row says of a word. In a row made for another tool, a fault is only a warning."""

    line: int
    word: str = ""
    pos: str = ""
    reading: str = ""
    lemma: str = ""
    inflection: str = ""
    form: str = ""
    for_other_tool: bool = False


def read_listings(text: str, name: str, remarks: Remarks) -> Iterator[Listing]:
    """Read the rows below any title and header. Without a header, each row tells its layout."""
    rows = _rows(text, name)
    top = list(islice(rows, MAX_TITLE_ROWS + 1))
    start, columns = _start(top, remarks)
    header = top[start - 1][1] if start and len(columns) != 1 else None
    for line, cells in chain(top[start:], rows):
        if cells == header:  # of two files that were joined
            continue
        if len(cells) == 1 and WIDE_COMMA in cells[0]:
            remarks.of_row(f"taken as one word, with its {WIDE_COMMA}", line)
        if columns:
            yield _by_name(line, cells, columns, name)
        elif not _has_context_ids(cells):
            yield _short_row(line, cells) or _by_name(line, cells, _COLUMNS, name)
        elif (layout := _layout(cells)) == "sudachi" and cells[1] == "-1":
            remarks.of_row("left out: only a part of other words", line)
        else:
            yield _by_layout(line, cells, layout)


def _rows(text: str, name: str) -> Iterator[_Row]:
    """Rows that are not blank, without their empty cells at the end."""
    for row in read_small_table(_INVISIBLE.sub("", text), name, _known_cells):
        cells = [cell.strip() for cell in row.cells]
        while not cells[-1]:
            cells.pop()
        yield row.line, cells


def _known_cells(cells: list[str]) -> int:
    """How many cells name a column, or after the first are empty or a part of speech."""
    cells = [cell.strip() for cell in cells]
    if any("\t" in cell for cell in cells):
        return 0
    return bool(column_named(cells[0])) + sum(map(_is_known, cells[1:6]))


@lru_cache(maxsize=1 << 10)
def _is_known(cell: str) -> bool:
    return bool(column_named(cell)) or _is_pos(cell)


def _is_pos(cell: str) -> bool:
    return parts_of_speech(cell) is not None or by_last_part(cell) is not None


def _start(top: list[_Row], remarks: Remarks) -> tuple[int, list[str]]:
    """Find how many rows come before the words, and the columns' names if a header gives them."""
    for at, (_, cells) in enumerate(top):
        columns = [column_named(cell) for cell in cells]
        is_header = _is_header(cells, columns, first=not at)
        if is_header or _has_context_ids(cells):
            # One row above a header is plainly a title. Others might be words.
            for line, _ in top[is_header:at]:
                remarks.of_row("taken for a title", line)
            if not is_header or columns[1:2] == ["context"]:
                return at + is_header, []
            named = zip(cells, columns, strict=True)
            if unused := [cell for cell, column in named if cell and not column]:
                remarks.of_file(f"not read: the column {', '.join(unused)}")
            return at + 1, columns
        if any(cell and parts_of_speech(cell) for cell in cells[1:2]):
            break
    return 0, []


def _is_header(cells: list[str], columns: list[str], first: bool) -> bool:
    if columns[1:2] == ["context"]:
        return True
    # 単語 may also be a word, alone or with its part of speech.
    if "word" not in columns or _has_context_ids(cells):
        return False
    if sum(map(bool, columns)) > 1:
        return columns[0] != "word" or parts_of_speech(cells[1]) is None or not cells[1]
    return first and (parts_of_speech(cells[1]) is None if cells[1:] else cells[0].isascii())


def _by_name(line: int, cells: list[str], columns: Sequence[str], name: str) -> Listing:
    if len(cells) > len(columns):
        listed = ", ".join(columns) if columns is _COLUMNS else "of the header"
        cause = f"more than the {len(columns)} columns {listed}"
        raise InputError(cause, name, line)
    found = dict(zip(columns, cells, strict=False))
    word, pos, reading, lemma = (found.get(column, "") for column in _COLUMNS)
    return Listing(line, word, pos, reading, lemma)


def _short_row(line: int, cells: list[str]) -> Listing | None:
    """Read a row of Janome's or Kuromoji's, whose part of speech is any name that a user likes."""
    match cells:
        case [word, pos, reading] if _KATAKANA.fullmatch(reading):
            return Listing(line, word, pos, reading, for_other_tool=True)
        case [word, parts, readings, pos] if parts.replace(" ", "") == word.replace(" ", ""):
            if parts_of_speech(parts) is None:
                return Listing(line, word, pos, readings.replace(" ", ""), for_other_tool=True)
    return None


def _has_context_ids(cells: list[str]) -> bool:
    if len(cells) <= len(_COLUMNS):
        return False
    # A spreadsheet may have written the numbers in any way, so a tag after them will do too.
    return all(map(_ID_OR_COST.fullmatch, cells[1:4])) or (
        any(cell in names()["tags"] for cell in cells[4:6]) and not parts_of_speech(cells[1])
    )


def _layout(cells: list[str]) -> str:
    """Tell the dictionary by what the cells hold, since users add columns and leave some off."""
    word, count, tags = cells[0], len(cells) - 4, names()["tags"]
    features = [*cells[4:], *[""] * 11]
    if features[1] in tags and (features[0] not in tags or features[0] == word):
        return "sudachi"
    if features[0] not in tags and count >= 13 and features[10] in ("*", "A", "B", "C"):
        return "sudachi"  # with a part of speech of the user's own
    if count >= 17 or (count >= 11 and features[8] == word and _KATAKANA.fullmatch(features[9])):
        return _UNIDIC_BY_FEATURES.get(count, "unidic")
    # Where JUMAN has the lemma and the reading, IPADIC has the inflection.
    if count <= 7 and (features[4] + features[5]).strip("*"):
        is_lemma = features[3] != "*" or features[4] == word or inflecting_as(features[4]) is None
        return "juman" if is_lemma else "ipadic"
    return "ipadic"


def _by_layout(line: int, cells: list[str], layout: str) -> Listing:
    if layout == "sudachi":
        cells = [_ESCAPE.sub(_unescaped, cell) if "\\" in cell else cell for cell in cells]
    filled = {at: cell for at, cell in enumerate(cells[4:]) if cell and cell != "*"}
    places = names()["layouts"][layout]
    reading, lemma, inflection, form = (
        next((filled[at] for at in places[field] if at in filled), "")
        for field in ("reading", "lemma", "inflection", "form")
    )
    pos = "-".join([filled[at] for at in places["tags"] if at in filled])
    return Listing(line, cells[0], pos, reading, lemma, inflection, form, for_other_tool=True)


def _unescaped(found: re.Match[str]) -> str:
    return chr(int(found[1] or found[2], 16))
