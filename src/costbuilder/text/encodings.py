"""Telling Japanese encodings apart.

There are few candidates, and a wrong one gives characters that Japanese text lacks. Counting those
settles even one short line from a pipe, which is too little for a general detector.
"""

import codecs
import re
from functools import cache

from costbuilder.errors import InputError

# A byte that could not be decoded. No decoder gives a lone surrogate for anything else.
BROKEN = "\udcff"
MARK_BROKEN = "costbuilder.mark"

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# What people mean by a name: files said to be Shift_JIS come from Windows.
_MEANT = {
    "shift_jis": "cp932",
    "windows-31j": "cp932",
    "iso2022_jp": "iso2022_jp_ext",
    "utf-8-sig": "utf-8",
}
# Chinese and Korean Windows save Japanese text in these, and EUC-JP can decode most of their bytes.
_FOREIGN = {"gb18030": "Chinese", "cp949": "Korean"}
_SAMPLE_BYTES = 1 << 16
_FOREIGN_SAMPLE_BYTES = 1 << 12
_KANA = re.compile("[ぁ-ヶ]")
_KANJI = re.compile("[一-鿿]")
_MAX_KANJI_WITHOUT_KANA = 40
_JIS_ESCAPE = re.compile(rb"\x1b(?:\$[@B]|\(I)")
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_IMPOSSIBLE = re.compile(f"[{BROKEN}\x80-\x9f\ue000-\uf8ff]")
_HALF_WIDTH = re.compile("[\uff61-\uff9f]")
_USUAL = re.compile("[\t\n\r -~\u3000-\u30ff\uff01-\uff5e]")
_UNUSUAL = re.compile(f"[\0-\x08\x0e-\x1f\u0500-\u1dff\u3400-\u4dff\ue000-\uf8ff{BROKEN}]")


def codec_named(name: str) -> str:
    """Give Python's codec for an encoding that a user named, or raise InputError."""
    try:
        codec = codecs.lookup(_MEANT.get(name.lower(), name)).name
        b"text".decode(codec, MARK_BROKEN)
    except (LookupError, ValueError):
        known = "utf-8, utf-16, cp932, euc-jp or iso-2022-jp"
        raise InputError(f"unknown encoding {name!r}; try {known}") from None
    return _MEANT.get(codec, codec)


def marked_codec(head: bytes) -> str | None:
    """The encoding that a byte order mark declares."""
    return next((codec for mark, codec in _BYTE_ORDER_MARKS if head.startswith(mark)), None)


def may_become_mark(head: bytes) -> bool:
    """Tell whether more bytes could make `head` a byte order mark."""
    return any(mark.startswith(head) and mark != head for mark, _ in _BYTE_ORDER_MARKS)


def unmarked_utf16(head: bytes) -> str | None:
    """The byte order, if `head` is UTF-16 with no mark. A stray NUL in other text is not."""
    sample = head[: min(len(head), 4096) // 2 * 2]
    if len(sample) < 4 or (b"\0" not in sample and sample.count(b"0") * 8 < len(sample)):
        return None
    if not _UNUSUAL.search(sample.decode("utf-8", MARK_BROKEN)[:-1]):
        return None
    decoded = {codec: sample.decode(codec, MARK_BROKEN) for codec in ("utf-16-le", "utf-16-be")}
    usual, codec = max((len(_USUAL.findall(text)), codec) for codec, text in decoded.items())
    length = len(sample) // 2
    unusual = len(_UNUSUAL.findall(decoded[codec]))
    return codec if usual * 4 >= length and unusual * 50 <= length else None


def guess_codec(lines: bytes) -> str:
    """Choose among the encodings in which a line end is one byte."""
    first = _NOT_ASCII.search(lines)
    escapes = len(_JIS_ESCAPE.findall(lines)) if b"\x1b" in lines else 0
    if escapes and escapes >= len(_NOT_ASCII.findall(lines)):
        return "iso2022_jp_ext"
    if first is None:
        return "utf-8"
    sample = lines[first.start() : first.start() + _SAMPLE_BYTES]
    try:
        codecs.getincrementaldecoder("utf-8")().decode(sample, len(sample) < _SAMPLE_BYTES)
    except UnicodeDecodeError:
        codec = min(("utf-8", "euc_jp", "cp932"), key=lambda codec: _oddness(sample, codec))
        return _foreign_codec(sample[:_FOREIGN_SAMPLE_BYTES], codec) or codec
    return "utf-8"


def doubt_about(codec: str, text: str) -> str | None:
    """What a user should hear of a guess that gave this text, if it may be wrong."""
    if codec in _FOREIGN:
        return f"read as {codec}, a {_FOREIGN[codec]} encoding"
    if codec == "euc_jp" and not _KANA.search(text):
        many = len(_KANJI.findall(text)) > _MAX_KANJI_WITHOUT_KANA
        return "read as euc_jp, but it has no kana, and may be Chinese or Korean" if many else None
    return None


def _foreign_codec(sample: bytes, rival: str) -> str | None:
    """The foreign encoding that gives ordinary Japanese, where `rival` gives rare characters."""
    rare = _count_rare(sample.decode(rival, MARK_BROKEN))
    for codec in _FOREIGN if rare >= 3 else ():
        text = sample.decode(codec, MARK_BROKEN)
        own, kana, kanji = _count_rare(text), len(_KANA.findall(text)), len(_KANJI.findall(text))
        if rare >= 3 + 2 * own and 8 * own <= kanji and 4 * kana > kanji:
            return codec
    return None


def _count_rare(text: str) -> int:
    return len(text.translate(_common_characters()))


@cache
def _common_characters() -> dict[int, None]:
    """ASCII, and the signs, kana and first-level kanji of JIS X 0208, as a table that deletes."""
    pairs = (bytes([row, cell]) for row in range(0xA1, 0xD0) for cell in range(0xA1, 0xFF))
    common = "".join(pair.decode("euc_jp", "ignore") for pair in pairs)
    return dict.fromkeys([*range(128), *map(ord, common)])


def _oddness(sample: bytes, codec: str) -> float:
    text = sample.decode(codec, MARK_BROKEN)
    # EUC-JP read as CP932 is nearly valid, but comes out as half-width kana.
    half_width = len(_HALF_WIDTH.findall(text)) / (16 if codec == "euc_jp" else 4)
    oddness = len(_IMPOSSIBLE.findall(text)) + half_width
    if codec == "utf-8":
        # Three bytes that form a character of UTF-8 seldom do so by chance.
        oddness -= sum("\u3000" <= char <= "\u9fff" for char in text) / 2
    return oddness


def _mark_broken(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    pair = error.object[error.start : error.start + 2]
    first = {"euc_jp": 0xA1, "iso2022_jp_ext": 0x21}.get(error.encoding)
    if first and len(pair) == 2 and all(first <= byte < first + 94 for byte in pair):
        return _windows_character(pair[0] - first, pair[1] - first), error.start + 2
    return BROKEN, error.end


def _windows_character(row: int, cell: int) -> str:
    """Windows puts ① and 髙 into rows that JIS X 0208 leaves empty, in every encoding."""
    lead, trail = divmod(row * 94 + cell, 188)
    pair = bytes([lead + (0x81 if lead < 31 else 0xC1), trail + (0x40 if trail < 63 else 0x41)])
    try:
        return pair.decode("cp932")
    except UnicodeDecodeError:
        return BROKEN


codecs.register_error(MARK_BROKEN, _mark_broken)
