"""new_words.csv, which both a run and its user write. docs/new-words.md has the rules.

A record beside the sheet has the rows as the last run wrote them. A row that differs from it is
the user's, and a word that has gone from the sheet is rejected.
"""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from costbuilder.atomic import write_text
from costbuilder.costs.new_words import NewWord
from costbuilder.digests import digest
from costbuilder.errors import InputError
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.mined_words import words_of
from costbuilder.lexicon.user_files.names import column_named
from costbuilder.text.cells import printable, spreadsheet_cell
from costbuilder.text.decoding import read_text
from costbuilder.text.tables import read_small_table

SHEET, RECORD = "new_words.csv", "new_words.record.json"
RECORD_VERSION = 1

_COLUMNS = list(NewWord._fields)
_RECORD_KEY = "new_words_format"
# A whole number as a spreadsheet may save it: 1,200 or 1200.0.
_FORMATTED = re.compile(r"(\d{1,3}(?:[,.\s]\d{3})+|\d+)(?:\.00?)?")


class Edits(NamedTuple):
    """What a user has done to the sheet: its header, their own rows, and the words they reject."""

    header: list[str]
    rows: list[list[str]]
    rejected: list[str]

    @property
    def digest(self) -> str:
        """Stands for the edits. Writing the sheet does not change it."""
        return digest(json.dumps(self))

    def words(self) -> list[NewWord]:
        """The user's own rows, as words."""
        return [_word(self.header, row) for row in self.rows]


def read_edits(results: Path, whole: bool = False) -> Edits:
    """Compare the sheet with its record. With `whole`, every row counts as the user's."""
    path, record = results / SHEET, _read_record(results / RECORD)
    if not os.path.lexists(path):
        return Edits(_COLUMNS, [], record["rejected"])
    table = list(read_small_table(read_text(path), path, _known_cells))
    header = _trimmed(table[0].cells) if table else []
    if not table and record["written"]:
        header = _COLUMNS
    if not set(_names(header)) >= {"word", "pos"} or path.is_symlink():
        raise _unusable(path, bool(record["written"]))
    if not record["written"] and not set(_names(header)) >= set(_COLUMNS):
        raise _unusable(path, False)
    rows = {row.line: _unformatted(header, _trimmed(row.cells)) for row in table[1:]}
    words = {line: _word(header, cells) for line, cells in rows.items()}
    words = {line: word for line, word in words.items() if word.word or word.pos}
    own = [
        line
        for line, word in words.items()
        if whole or rows[line] != _cells(header, record["written"].get(word.word))
    ]
    words_of(((line, words[line][:4]) for line in own), str(path))  # for its errors
    rejected = {*record["rejected"], *record["written"]} - {word.word for word in words.values()}
    own += rows.keys() - words.keys()  # notes, on a line of their own
    return Edits(header, [rows[line] for line in sorted(own)], sorted(rejected))


def unedited(mined: Iterable[NewWord], edits: Edits) -> list[NewWord]:
    """The mined words of which the user has said nothing."""
    settled = {fold(word) for word in (*edits.rejected, *(one.word for one in edits.words()))}
    return [word for word in mined if word.word not in settled]


def edited(mined: Iterable[NewWord], edits: Edits) -> list[NewWord]:
    """All the words of the sheet: the user's, then the other mined ones."""
    return [*(word for word in edits.words() if word.word), *unedited(mined, edits)]


def write_sheet(words: Iterable[NewWord], edits: Edits, sheet: Path, record: Path) -> None:
    """Write the user's rows as they are, then the mined words; and the record of that."""
    written: dict[str, Any] = {word.word: None for word in edits.words() if word.word}
    mined = [_as_shown(word) for word in unedited(words, edits)]
    written |= {cells[0]: cells for cells in mined}
    text = io.StringIO()
    rows = [edits.header, *edits.rows, *(_cells(edits.header, cells) for cells in mined)]
    csv.writer(text).writerows([*row, *[""] * (len(edits.header) - len(row))] for row in rows)
    # Without the byte order mark, Excel would read UTF-8 as CP932.
    write_text(sheet, "\ufeff" + text.getvalue())
    content = {_RECORD_KEY: RECORD_VERSION, "rejected": edits.rejected, "written": written}
    write_text(record, json.dumps(content, ensure_ascii=False) + "\n")


def _as_shown(word: NewWord) -> list[str]:
    return [str(spreadsheet_cell(printable(str(cell)).strip())) for cell in word]


def _read_record(path: Path) -> dict[str, Any]:
    if not os.path.lexists(path):
        return {"rejected": [], "written": {}}
    try:
        record: dict[str, Any] = json.loads(path.read_bytes())
        version, rejected, written = (record[key] for key in (_RECORD_KEY, "rejected", "written"))
        is_newer = version > RECORD_VERSION
        cells = [*rejected, *(cell for row in written.values() for cell in row or ())]
        if is_newer or all(isinstance(cell, str) for cell in cells):
            record["rejected"] = list(rejected)
        else:
            raise ValueError
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise _unusable(path, False) from None
    if is_newer:
        raise InputError("this is of a later costbuilder; upgrade", path)
    return record


def _unusable(path: Path, is_ours: bool) -> InputError:
    if is_ours:
        return InputError(f"its first row must name the columns: {','.join(_COLUMNS)}", path)
    cause = "this file was not written by costbuilder, and the run would replace it; move it away"
    return InputError(cause, path)


def _known_cells(cells: list[str]) -> int:
    return sum(name in _COLUMNS for name in _names(cells))


def _names(header: Sequence[str]) -> list[str]:
    return [
        cell.strip().lower() if cell.strip().lower() in _COLUMNS else column_named(cell)
        for cell in header
    ]


def _trimmed(cells: Iterable[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unformatted(header: Sequence[str], cells: list[str]) -> list[str]:
    """A spreadsheet's way of showing the frequency is no edit."""
    for column, name in enumerate(_names(header)[: len(cells)]):
        if name == "frequency" and (number := _FORMATTED.fullmatch(cells[column])):
            cells[column] = re.sub(r"\D", "", number[1])
    return cells


def _cells(header: Sequence[str], row: Sequence[str] | None) -> list[str]:
    """Lay out a row of our columns under the sheet's header, which the user may have changed."""
    named = dict(zip(_COLUMNS, row or (), strict=False))
    return _trimmed(named.get(name, "") for name in _names(header))


def _word(header: Sequence[str], cells: Sequence[str]) -> NewWord:
    named = dict(zip(_names(header), cells, strict=False))
    word, pos, reading, lemma, frequency, example = (named.get(name, "") for name in _COLUMNS)
    count = int(frequency) if frequency.isdecimal() and len(frequency) < 19 else 0
    return NewWord(word, pos, reading, lemma, count, example)
