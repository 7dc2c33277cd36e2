"""Letters that were saved apart from their marks, as macOS may save が, put together again."""

import re
import unicodedata

_LETTER_AND_MARKS = re.compile(".[\u0300-\u036f\u3099\u309a]+")


def composed(text: str) -> str:
    """Join voicing marks and accents to their letters. Unlike NFC, leave variant kanji alone."""
    return _LETTER_AND_MARKS.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)


def decomposed(text: str) -> str:
    """Undo `composed`."""
    apart = (unicodedata.normalize("NFD", letter) for letter in text)
    return "".join(new if new[1:] else old for old, new in zip(text, apart, strict=True))
