"""Text files with a layout of their own: livedoor, the Mainichi CD-ROM and Aozora Bunko."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

# A livedoor article starts with its address and its date.
LIVEDOOR_HEADER = re.compile(r"https?://\S+\n\d{4}-\d\d-\d\dT[\d:+\-Z]+(?:\n|\Z)")

_MAINICHI_TAG = re.compile(r"[＼\\][A-ZＡ-Ｚ][A-Z0-9Ａ-Ｚ０-９][＼\\]")
_MAINICHI_TEXT = re.compile(r"^[＼\\][TＴ][12１２][＼\\](.*\n)", re.MULTILINE)
_MAINICHI_ARTICLE = re.compile(r"^[＼\\](?:ID|ＩＤ)[＼\\]", re.MULTILINE)

# The title and the author, then a key to the marks between two rules.
_AOZORA_HEADER = re.compile(
    r"(?:.*\n){0,20}?-{10,} *\n\s*[【《［]テキスト中に現れる記号について(?:.*\n){1,100}?-{10,} *\n"
)
_AOZORA_RULE = re.compile(r"^-{10,} *\n", re.MULTILINE)
_AOZORA_COLOPHON = re.compile(r"^(?:底本[：:]|［＃本文終わり］)", re.MULTILINE)
_AOZORA_NOTE = re.compile(r"(※?)［＃((?:[^［］\n]|［[^［］\n]{0,200}］){0,500})］")
_AOZORA_RUBY = re.compile(r"｜([^｜《\n]{1,100})《[^《》\n]{0,200}》|《[^《》\n]{0,200}》")
_KANA_RUBY = re.compile(r"[一-鿿々]《[ぁ-ゖー]{1,30}》")
_JIS_PLACE = re.compile(r"(?<!\d)([12])-(\d\d?)-(\d\d?)(?!\d)")
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{4,5})")
_UNKNOWN_CHARACTER = "〓"


def is_mainichi(head: str) -> bool:
    lines = [line for line in head[:4000].split("\n") if line.strip()][:20]
    return 2 * sum(bool(_MAINICHI_TAG.match(line)) for line in lines) > len(lines)


def mainichi_text(blocks: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Each block's headlines and body text, and how many articles start in it."""
    for block in blocks:
        yield "".join(_MAINICHI_TEXT.findall(block)), len(_MAINICHI_ARTICLE.findall(block))


def is_aozora(head: str) -> bool:
    """《》 alone is no sign: news uses it as a bracket."""
    if "［＃" in head or ("底本" in head and _AOZORA_COLOPHON.search(head)):
        return True
    opened = head.count("《")
    if not opened:
        return False
    return bool(_AOZORA_HEADER.match(head)) or len(_KANA_RUBY.findall(head)) > max(2, opened // 2)


def aozora_text(blocks: Iterable[str]) -> Iterator[str]:
    """Works joined into one file are told apart by the key that starts each."""
    in_colophon = False
    for block in blocks:
        at = header.end() if (header := _AOZORA_HEADER.match(block)) else 0
        in_colophon = in_colophon and not header
        while at < len(block):
            if in_colophon:
                key = block.find("テキスト中に現れる記号について", at)
                end = _AOZORA_RULE.search(block, max(key, at))
                if key < 0 or not end:
                    break
                at, in_colophon = end.end(), False
            colophon = _AOZORA_COLOPHON.search(block, at)
            body = block[at : colophon.start() if colophon else None]
            yield _AOZORA_NOTE.sub(_noted_character, _AOZORA_RUBY.sub(r"\1", body))
            at, in_colophon = colophon.end() if colophon else len(block), bool(colophon)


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
