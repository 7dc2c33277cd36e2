"""data/words.yaml and the dictionary's tags and notes, as arrays for kernels."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from costbuilder.lexicon.arrays import string_hash
from costbuilder.lexicon.labels import holds
from costbuilder.lexicon.store import EntryDetails
from costbuilder.text.strings import unpack_strings
from costbuilder.text.yaml_text import parse_yaml

DATA = Path(__file__).parents[1] / "data"

_ROLES = ("particle", "comma", "opening", "closing", "number", "name", "predicate")
_HASHES = ("pos", "subpos", "form", "relation")
TAG = np.dtype([(name, "u4") for name in _HASHES] + [(name, "?") for name in _ROLES], align=True)
MEANING = np.dtype([("category", "u4"), ("domain", "u4"), ("usage", "u4")])
_NOTES = (
    ("カテゴリ",),
    ("ドメイン",),
    ("補文ト", "修飾", "弱時相名詞", "人名末尾", "地名末尾", "組織名末尾"),
)


class Vocabulary(NamedTuple):
    """What feature extraction looks up about tags, meanings and listed words."""

    tags: np.ndarray
    meanings: np.ndarray
    light_verbs: np.ndarray
    particles: np.ndarray


@cache
def word_rules() -> dict[str, Any]:
    """The contents of data/words.yaml."""
    path = DATA / "words.yaml"
    return parse_yaml(path.read_text("utf-8"), path).data


def hashes_of(texts: list[str]) -> np.ndarray:
    """The lexicon's hash of each string, as an array."""
    return np.array([string_hash(text) for text in texts], np.uint32)


def vocabulary_of(details: EntryDetails) -> Vocabulary:
    """Build the parser's lookup arrays for a dictionary."""
    rules = word_rules()
    return Vocabulary(
        np.array([_tag_row(tag) for tag in unpack_strings(details.tags)], TAG),
        np.array([_meaning_row(notes) for notes in unpack_strings(details.meanings)], MEANING),
        hashes_of(rules["light_verbs"]),
        hashes_of(rules["particles"]),
    )


@cache
def relation_of_tag(tag: str) -> str:
    """Name the relation of a bunsetsu that ends in a word with this tag, not in a particle."""
    pos, _, _, form = fields = tag.split(",")
    named = (n for n, rule in word_rules()["relations"].items() if holds(rule, frozenset(fields)))
    return next(named, pos if form == "*" else form)


def _tag_row(tag: str) -> tuple[int, ...]:
    pos, subpos, _, form = tag.split(",")
    names = (pos, pos + subpos, form, relation_of_tag(tag))
    return (*map(string_hash, names), *_roles(pos, subpos))


@cache
def _roles(*labels: str) -> list[bool]:
    return [holds(word_rules()["roles"][role], frozenset(labels)) for role in _ROLES]


def _meaning_row(notes: str) -> tuple[int, ...]:
    return tuple(
        string_hash(next((n for n in notes.split() if n.startswith(kind)), "").partition(";")[0])
        for kind in _NOTES
    )
