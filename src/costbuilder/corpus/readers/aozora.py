"""Aozora Bunko's text files, with their ruby, notes and colophon.

News has 《》, ［＃ and 底本： too. So unless a file has Aozora's legend or colophon, only the marks
that can be nothing else are taken out.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from costbuilder.corpus.readers.source import (
    Content,
    Header,
    Passage,
    Source,
    line_by_line,
    one_document,
)

# The title and the author, then a key to the marks between two rules.
_LEGEND = re.compile(
    r"(?:.*\n){0,20}?-{10,} *\n\s*[【《［]テキスト中に現れる記号について(?:.*\n){1,100}?-{10,} *\n"
)
# Up to its closing lines, or else for as long as the lines look like a colophon's.
_COLOPHON = re.compile(
    r"^(?:底本[：:]|［＃本文終わり］).*\n(?:"
    r"(?:(?!-{10}).*\n){0,100}?青空文庫作成ファイル.*\n(?:このファイルは.*\n)?"
    r"|(?:(?:(?:[ 　]{2}|※|\d{4}年.{0,9}(?:公開|修正)|[^\s：。「]{1,8}：).*| *)\n){0,100})",
    re.MULTILINE,
)
_CREDITS = re.compile(r"青空文庫|\n入力[：:].*\n校正[：:]|［＃本文終わり］")
_LOOK_AHEAD = 1 << 15  # characters, enough for a colophon and the next legend

_NOTE = re.compile(r"(※?)［＃((?:[^［］\n]|［[^［］\n]{0,200}］){0,500})］")
_USUAL_NOTE = re.compile(
    r"^(?:「.+」(?:[には]|の左に).+|ここ(?:から|で).{3,}|改(?:ページ|頁|丁|段|見開き)|地付き)$"
    r"|字(?:下げ|上げ)|[大中小]見出し|傍[点線]|割り注|水準[12]-\d|U\+[0-9A-F]{4}"
)
_RUBY = re.compile(r"｜([^｜《\n]{1,100})《[^《》\n]{0,200}》|《[^《》\n]{0,200}》")
_CLEAR_RUBY = r"｜([^｜《\n]{1,100})《[^《》\n]{0,200}》|(?<=[一-鿿々］])《[ぁ-ゖー／″＼]{1,30}》"
_MIN_RUBIES = 4  # different ones, since 代表作《ひまわり》 looks the same
_REPEAT_MARKS = {"／＼": "〱", "／″＼": "〲"}
_JIS_PLACE = re.compile(r"(?<!\d)([12])-(\d\d?)-(\d\d?)(?!\d)")
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{4,5})")
_UNKNOWN_CHARACTER = "〓"


def read(source: Source) -> Content | None:
    """Read a work of Aozora Bunko without its legend, ruby, notes and colophon."""
    head = source.head
    legend = _LEGEND.match(head)
    sure = bool(legend or ("底本" in head and _colophon(head, 0, False)))
    if not (sure or _has_marks(head)):
        return None
    header = Header(fields={"title": _plain(head.partition("\n")[0], sure) if legend else ""})
    return Content("Aozora Bunko", one_document(_passages(source.blocks, sure), header))


def _has_marks(head: str) -> bool:
    if "［＃" in head and any(_USUAL_NOTE.search(note[2]) for note in _NOTE.finditer(head)):
        return True
    rubies = [ruby[0] for ruby in re.finditer(_CLEAR_RUBY, head)] if "《" in head else []
    return len(set(rubies)) >= _MIN_RUBIES and 4 * len(rubies) >= 3 * head.count("《")


def _colophon(text: str, start: int, sure: bool) -> re.Match[str] | None:
    found = _COLOPHON.finditer(text, start)
    return next((one for one in found if sure or _CREDITS.search(one[0])), None)


def _passages(blocks: Iterable[str], sure: bool) -> Iterator[Passage]:
    """Another work may follow a colophon."""
    text, line, at_start = "", 1, True
    for block in chain(blocks, [""]):
        text += block
        stop = text.rfind("\n", 0, -_LOOK_AHEAD) + 1 if block else len(text)
        at = 0
        while at < stop:
            colophon = _colophon(text, at, sure)
            if at_start and (legend := _LEGEND.match(text, at)):
                end, sure = legend.end(), True
            elif colophon and colophon.start() < stop:
                yield from line_by_line([_plain(text[at : colophon.start()], sure)], line)
                end, at_start = colophon.end(), True
            else:
                yield from line_by_line([_plain(text[at:stop], sure)], line)
                end, at_start = stop, False
            at, line = end, line + text.count("\n", at, end)
        text = text[at:]


def _plain(text: str, sure: bool) -> str:
    text = re.sub(_RUBY if sure else _CLEAR_RUBY, r"\1", text)
    # How many letters a mark repeats is not written, so it stays a mark.
    for spelled, mark in _REPEAT_MARKS.items():
        text = text.replace(spelled, mark)
    return _NOTE.sub(lambda note: _in_place_of(note, sure), text)


def _in_place_of(note: re.Match[str], sure: bool) -> str:
    """After ※, a note describes a character that Shift_JIS lacks. Any other note is dropped."""
    if not note[1]:
        return "" if sure or _USUAL_NOTE.search(note[2]) else note[0]
    with suppress(ValueError):
        if code := _CODE_POINT.search(note[2]):
            character = chr(int(code[1], 16)).encode().decode()
            return _UNKNOWN_CHARACTER if character < " " else character
        if place := _JIS_PLACE.search(note[2]):
            plane, row, cell = map(int, place.groups())
            return (b"\x8f" * (plane - 1) + bytes([0xA0 + row, 0xA0 + cell])).decode("euc_jis_2004")
    return _UNKNOWN_CHARACTER
