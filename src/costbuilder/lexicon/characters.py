"""What each code point is: its folded form, its script, and how it binds in a grapheme."""

import sys
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import regex

from costbuilder.lexicon import arrays

# Later rows win.
_SCRIPTS = (
    (arrays.LETTER, r"\p{L}"),
    (arrays.DIGIT, r"\p{Nd}"),
    (arrays.KANJI, r"[\p{Han}〆]"),
    (arrays.HIRAGANA, r"\p{Hiragana}"),
    (arrays.KATAKANA, r"[\p{Katakana}ー]"),
    (arrays.SPACE, r"[\s\x1c-\x1f]"),
)
_BINDINGS = (
    (arrays.PICTURE, r"\p{Extended_Pictographic}"),
    (arrays.EXTENDS, r"[\p{GCB=Extend}\p{GCB=SpacingMark}\p{GCB=V}\p{GCB=T}]"),
    (arrays.LINKER, r"\p{InCB=Linker}"),
    (arrays.CONSONANT, r"\p{InCB=Consonant}"),
    (arrays.JOINER, r"\p{GCB=ZWJ}"),
    (arrays.FLAG_HALF, r"\p{GCB=Regional_Indicator}"),
    (arrays.PREPENDS, r"[\p{GCB=Prepend}\p{GCB=L}]"),
    (arrays.CONTROL, r"[\p{GCB=Control}\r\n]"),
)
_USES = {
    "numerals": arrays.NUMERAL,
    "separators": arrays.SEPARATOR,
    "drawls": arrays.DRAWL,
    "full_stops": arrays.FULL_STOP,
    "speech_ends": arrays.SPEECH_END,
}
_KANGXI_RADICALS = range(0x2F00, 0x2FE0)
_VOICING_MARKS = "\u3099\u309a"


@cache
def variant_kanji() -> dict[str, str]:
    """Today's form of each old or variant kanji."""
    lines = (Path(__file__).parent / "data" / "variant_kanji.txt").read_text("utf-8").splitlines()
    return {pair[0]: pair[1] for line in lines if not line.startswith("#") for pair in line.split()}


@cache
def folding() -> dict[int, str]:
    """One-for-one replacements made before look-up: widths, and other forms of a kanji."""
    # Shift_JIS and CP932 decode the same bytes to these pairs.
    table = {ord("〜"): "~", ord("−"): "-", ord("‖"): "∥", ord("—"): "―"}
    for code in range(0x30000):
        character = chr(code)
        kind = unicodedata.decomposition(character)
        if kind.startswith(("<wide>", "<narrow>")) or code in _KANGXI_RADICALS:
            folded = unicodedata.normalize("NFKC", character)
        else:
            folded = unicodedata.normalize("NFC", character) if kind else character
        if len(folded) == 1 and folded != character:
            table[code] = variant_kanji().get(folded, folded)
    return table | str.maketrans(variant_kanji())


def fold(text: str) -> str:
    """Normalize text to the form in which the dictionary is searched."""
    return unicodedata.normalize("NFC", text.translate(folding()))


def character_table(uses: Mapping[str, Any]) -> np.ndarray:
    """Build the CHARACTER row of every code point. `uses` is `characters` of words.yaml."""
    table = np.zeros(sys.maxunicode + 1, arrays.CHARACTER)
    everything = "".join(map(chr, range(len(table))))
    for column, rows in (("script", _SCRIPTS), ("binding", _BINDINGS)):
        for value, pattern in rows:
            for run in regex.finditer(pattern + "+", everything):
                table[column][run.start() : run.end()] = value
    # ㍿, ㈱ and ㌔ are words in one character.
    for code in range(0x3200, 0x3400):
        if any(map(str.isalpha, unicodedata.normalize("NFKC", chr(code)))):
            table["script"][code] = arrays.LETTER
    for name, use in _USES.items():
        table["use"][[ord(character) for character in uses[name]]] = use
    for vowel, kana in uses["long_vowels"].items():
        table["vowel"][list(map(ord, kana))] = ord(vowel) - arrays.KANA_START
    table["folded"] = np.arange(len(table))
    for code, folded in folding().items():
        table[code] = table[ord(folded)]
    return table


def voicing_table() -> np.ndarray:
    """The kana that each kana makes with U+3099 and with U+309A; itself where there is none."""
    return np.array(
        [
            [ord(unicodedata.normalize("NFC", chr(code) + mark)[0]) for mark in _VOICING_MARKS]
            for code in range(arrays.KANA_START, arrays.KANA_STOP)
        ],
        np.int32,
    )
