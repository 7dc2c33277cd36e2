"""sentence_ends.toml, compiled to the arrays that the sentence splitter reads."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from costbuilder.cache import Arrays, cached_arrays
from costbuilder.digests import code_digest

RULES_FILE = Path(__file__).with_name("sentence_ends.toml")
CODE_POINTS = 0x110000

# Kinds of character. The splitter passes over those before LETTER without a second look.
OTHER, KANJI, HIRAGANA, KATAKANA, SPACE, EXTENDER, LETTER, DIGIT = range(8)
NEWLINE, STOP, EXCLAMATION, PERIOD, EMOTICON, STAR, OPENER, CLOSER, QUOTE = range(8, 17)

# What else a character may be.
PREDICATE_END, ASIDE, FACE, ARM, LAUGH, SPEECH_END = range(1, 7)

# What the word after a mark is; NO_WORD is any that the file does not list.
NO_WORD, NEVER_STARTS, GOES_ON, PARTICLE, BOUND_PARTICLE = range(5)

_KIND_PATTERNS = {
    KANJI: r"\p{Han}",
    HIRAGANA: r"\p{Hiragana}",
    KATAKANA: r"[\p{Katakana}ー]",
    SPACE: r"\s",
    EXTENDER: r"[\p{GCB=Extend}\p{GCB=ZWJ}\p{GCB=SpacingMark}]",
    LETTER: "[A-Za-zＡ-Ｚａ-ｚ]",
    DIGIT: "[0-9０-９]",
    NEWLINE: r"\n",
}
_MARK_KINDS = {"stops": STOP, "exclamations": EXCLAMATION, "periods": PERIOD, "stars": STAR}
_USES = {
    "predicate_ends": PREDICATE_END,
    "asides": ASIDE,
    "faces": FACE,
    "arms": ARM,
    "laughs": LAUGH,
}
_WORD_ROLES = {
    "never_start": NEVER_STARTS,
    "go_on": GOES_ON,
    "particles": PARTICLE,
    "bound_particles": BOUND_PARTICLE,
    "start_anew": NO_WORD,
}


class Marks(NamedTuple):
    """The rules for sentence ends, as arrays that a kernel can read."""

    kind: np.ndarray  # by code point
    use: np.ndarray  # by code point
    pair: np.ndarray  # by code point: which pair a bracket belongs to
    words: np.ndarray  # one a row, longest first, padded with zeros
    word_length: np.ndarray
    word_role: np.ndarray


@cache
def load_marks() -> Marks:
    """Load the compiled rules for sentence ends, compiling them on first use."""
    name = f"sentence-marks-{code_digest(__name__, whole=True)}"
    return Marks(**cached_arrays(name, _compile))


def _compile() -> Arrays:
    import tomllib
    import unicodedata

    import regex

    rules = tomllib.loads(RULES_FILE.read_text(encoding="utf-8"))
    everything = np.arange(CODE_POINTS, dtype="<u4").tobytes().decode("utf-32-le", "surrogatepass")
    kind = np.zeros(CODE_POINTS, np.uint8)
    for value, pattern in (_KIND_PATTERNS | {EMOTICON: rules["marks"]["emoticons"]}).items():
        for run in regex.finditer(f"{pattern}+", everything):
            kind[run.start() : run.end()] = value
    for key, value in _MARK_KINDS.items():
        kind[[ord(mark) for mark in rules["marks"][key]]] = value
    use = np.zeros(CODE_POINTS, np.uint8)
    for key, value in _USES.items():
        use[list(map(ord, rules["marks"][key]))] = value
    use[list(map(ord, rules["brackets"]["speech"]))] = SPEECH_END

    pair = np.zeros(CODE_POINTS, np.uint8)
    for index, (openers, closers) in enumerate(rules["brackets"]["pairs"]):
        for bracket in openers + closers:
            opens, closes = bracket in openers, bracket in closers
            kind[ord(bracket)] = QUOTE if opens and closes else OPENER if opens else CLOSER
            pair[ord(bracket)] = index

    roles = {word: role for key, role in _WORD_ROLES.items() for word in rules["words"][key]}
    # Text from macOS has its voicing marks decomposed.
    roles |= {unicodedata.normalize("NFD", word): role for word, role in roles.items()}
    words = sorted(roles, key=len, reverse=True)
    return Marks(
        kind,
        use,
        pair,
        words=np.array(words).view(np.uint32).reshape(len(words), -1),
        word_length=np.array([len(word) for word in words]),
        word_role=np.array([roles[word] for word in words]),
    )._asdict()
