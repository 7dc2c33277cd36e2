"""Regular expressions, for DuckDB, that find a text however wide its characters are."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

_WIDTH_FORMS = (0x3000, *range(0xFF01, 0xFFEF))
_WILDCARDS = {"*": ".*", "?": "."}


def folded(text: str) -> str:
    """A text with no difference of width or case, and no spaces around it."""
    return unicodedata.normalize("NFKC", text).strip().casefold()


def has_wildcard(text: str) -> bool:
    return any(char in _WILDCARDS for char in unicodedata.normalize("NFKC", text))


def any_width(text: str, *, wildcards: bool = False) -> str:
    """A regular expression for the text in either width, with voicing marks joined or apart."""
    pieces = []
    # A half-width voicing mark is a character of its own, which must join the kana before it.
    for typed in re.findall("(?s).[\u3099\u309a\uff9e\uff9f]?", text):
        plain = unicodedata.normalize("NFKC", typed)
        if wildcards and plain in _WILDCARDS:
            pieces.append(_WILDCARDS[plain])
            continue
        apart = "".join(map(_either_width, unicodedata.normalize("NFD", plain)))
        spellings = dict.fromkeys((apart, _escaped(plain), _escaped(typed)))
        pieces.append(f"(?:{'|'.join(spellings)})")
    return "".join(pieces)


def _either_width(char: str) -> str:
    others = _other_widths().get(char)
    return f"[{_escaped(char + others)}]" if others else _escaped(char)


@cache
def _other_widths() -> dict[str, str]:
    others: dict[str, str] = defaultdict(str)
    for char in map(chr, _WIDTH_FORMS):
        others[unicodedata.normalize("NFKC", char)] += char
    return others


def _escaped(text: str) -> str:
    return "".join(rf"\x{{{ord(char):x}}}" for char in text)
