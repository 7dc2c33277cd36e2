"""The layout of the compiled lexicon. Importing this loads no compiler."""

from typing import NamedTuple
from zlib import crc32

import numpy as np

# Scripts.
SYMBOL, KANJI, HIRAGANA, KATAKANA, LETTER, DIGIT, SPACE, ADDRESS = range(8)
# How a character binds to its neighbours in a grapheme.
ALONE, EXTENDS, JOINER, PICTURE, FLAG_HALF, PREPENDS, CONTROL, LINKER, CONSONANT = range(9)
# What a character can do in an unknown word.
PLAIN, NUMERAL, SEPARATOR, DRAWL, FULL_STOP, SPEECH_END = range(6)

# `vowel` is the kana that writes a hiragana's long vowel (う for と), counted from KANA_START.
CHARACTER = np.dtype(
    [("folded", "i4"), ("script", "u1"), ("binding", "u1"), ("use", "u1"), ("vowel", "u1")],
    align=True,
)

KANA_START, KANA_STOP, VOICING_MARK = 0x3040, 0x3100, 0x3099

# What an entry does to its bunsetsu's pattern: start it anew, add to it, or nothing.
CONTENT, FUNCTION, PUNCTUATION = range(3)

# How the grammar takes a join or a split between two words. FORCED is against the grammar, and
# exists so that any text has an analysis.
BARRED, FORCED, MARKED, FREE = range(4)

BEGIN, END = 0, 1  # the entries that stand at a sentence's two ends

SHAPES = ("kanji", "katakana", "letters", "number", "address", "symbol", "drawl", "kana", "reading")

# One JUMAN word, or a compound of them, as the lattice meets it.
ENTRY = np.dtype(
    [
        ("cost", "i2"),
        ("left_context", "u2"),
        ("right_context", "u2"),
        ("left_class", "u1"),  # its class as the second of two words, in `Lexicon.relations`
        ("right_class", "u1"),  # and as the first
        ("conventions", "u1"),  # a bit for each convention that has it
        ("role", "u1"),
        ("homographs", "u1"),  # entries from this one on that share its surface
        ("spelled_in", "u1"),  # the conventions that have any of those
    ],
    align=True,
)

# What is needed only of the entries that an analysis chose.
STRUCTURE = np.dtype(
    [
        ("first_part", "i4"),  # into `Lexicon.parts`
        ("bound", "i4"),  # the word that it is inside a compound, or 0: 国 is こく there
        ("part_count", "u1"),
        ("ending", "u1"),  # characters from the start of the inflectional ending to the end
        ("tail", "u1"),  # of those, how many the paper counts as a function word: た, て, ば
        ("leans", "u1"),  # it is written as one with the tail before it: てき/た
        ("suffix", "u2"),  # into the strings `dropped` and `kept`: its share of a pattern
    ],
    align=True,
)

WORD = np.dtype(
    [
        ("lemma", "i4"),  # into the strings `spellings`; 0, the empty string, means the surface
        ("reading", "i4"),
        ("lemma_hash", "u4"),  # 0 for a word made from a run of characters
        ("tag", "u2"),
        ("meaning", "u2"),
        ("length", "u1"),
        ("unknown", "u1"),
    ],
    align=True,
)

TAG_HASHES = np.dtype([(name, "u4") for name in ("pos", "subpos", "inflection_type", "form")])

# What a learned model sees of an entry. These are hashes of text, not numbers of rows, so a model
# outlives a change to the grammar.
ENTRY_FEATURES = np.dtype(
    [
        ("lemma", "u4"),
        ("kind", "u4"),  # its role, and its words' parts of speech
        ("form", "u4"),
        ("meaning", "u4"),
    ]
)

RELATION = np.dtype(
    [("join", "u1"), ("split", "u1"), ("corrected_join", "u1"), ("corrected_split", "u1")]
)

SHAPE = np.dtype([("entry", "i4"), ("cost_per_character", "i4")])

LIMITS = np.dtype(
    [(name, "i4") for name in ("beam", "paper_beam", "corrected_beam", "forced_cost")]
)

TRIE_NODE = np.dtype([("base", "i4"), ("parent", "i4"), ("value", "i4")])
NO_VALUE = -1


class Trie(NamedTuple):
    """A double array. `alphabet` gives each code point its offset from a node's base, or 0."""

    nodes: np.ndarray
    alphabet: np.ndarray


def string_hash(text: str) -> int:
    """Hash a string for use in features; the empty one gives 0. Stored models depend on this."""
    return crc32(text.encode())


def tag_hashes(pos: str, subpos: str, inflection_type: str, form: str) -> tuple[int, ...]:
    """Hash a word's four tags, as a row of TAG_HASHES."""
    return tuple(map(string_hash, (pos, f"{pos},{subpos}", inflection_type, form)))
