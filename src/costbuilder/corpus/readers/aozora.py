"""Aozora Bunko's text files, with their ruby, notes and colophon."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from costbuilder.corpus.readers.source import (
    Content,
    Header,
    Passage,
    Source,
    line_by_line,
    one_document,
)

# The title and the author, then a key to the marks between two rules.
_HEADER = re.compile(
    r"(?:.*\n){0,20}?-{10,} *\n\s*[【《［]テキスト中に現れる記号について(?:.*\n){1,100}?-{10,} *\n"
)
_RULE = re.compile(r"^-{10,} *\n", re.MULTILINE)
_COLOPHON = re.compile(r"^(?:底本[：:]|［＃本文終わり］)", re.MULTILINE)
_NOTE = re.compile(r"(※?)［＃((?:[^［］\n]|［[^［］\n]{0,200}］){0,500})］")
_RUBY = re.compile(r"｜([^｜《\n]{1,100})《[^《》\n]{0,200}》|《[^《》\n]{0,200}》")
_KANA_RUBY = re.compile(r"[一-鿿々]《[ぁ-ゖー]{1,30}》")
_JIS_PLACE = re.compile(r"(?<!\d)([12])-(\d\d?)-(\d\d?)(?!\d)")
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{4,5})")
_UNKNOWN_CHARACTER = "〓"


def read(source: Source) -> Content | None:
    """Read a work of Aozora Bunko without its header, ruby, notes and colophon."""
    if not _is_aozora(source.head):
        return None
    title = _plain(source.head.partition("\n")[0]) if _HEADER.match(source.head) else ""
    header = Header(fields={"title": title})
    return Content("Aozora Bunko", one_document(_passages(source.blocks), header))


def _is_aozora(head: str) -> bool:
    """《》 alone is no sign: news uses it as a bracket."""
    if "［＃" in head or ("底本" in head and _COLOPHON.search(head)):
        return True
    opened = head.count("《")
    if not opened:
        return False
    return bool(_HEADER.match(head)) or len(_KANA_RUBY.findall(head)) > max(2, opened // 2)


def _passages(blocks: Iterable[str]) -> Iterator[Passage]:
    """Works joined into one file are told apart by the key that starts each."""
    in_colophon, line = False, 1
    for block in blocks:
        at = header.end() if (header := _HEADER.match(block)) else 0
        in_colophon = in_colophon and not header
        while at < len(block):
            if in_colophon:
                key = block.find("テキスト中に現れる記号について", at)
                end = _RULE.search(block, max(key, at))
                if key < 0 or not end:
                    break
                at, in_colophon = end.end(), False
            colophon = _COLOPHON.search(block, at)
            body = block[at : colophon.start() if colophon else None]
            yield from line_by_line([_plain(body)], line + block.count("\n", 0, at))
            at, in_colophon = colophon.end() if colophon else len(block), bool(colophon)
        line += block.count("\n")


def _plain(text: str) -> str:
    return _NOTE.sub(_noted_character, _RUBY.sub(r"\1", text))


def _noted_character(note: re.Match[str]) -> str:
    """After ※, a note describes a character that Shift_JIS lacks. Any other note is dropped."""
    if not note[1]:
        return ""
    with suppress(ValueError):
        if code := _CODE_POINT.search(note[2]):
            return chr(int(code[1], 16)).encode().decode()
        if place := _JIS_PLACE.search(note[2]):
            plane, row, cell = map(int, place.groups())
            return (b"\x8f" * (plane - 1) + bytes([0xA0 + row, 0xA0 + cell])).decode("euc_jis_2004")
    return _UNKNOWN_CHARACTER
