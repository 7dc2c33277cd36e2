"""The classes of new words and their endings, read from endings.yaml."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from costbuilder.lexicon.arrays import Trie
from costbuilder.lexicon.grammar import read_yaml
from costbuilder.lexicon.trie import build_trie

PAUSE, COMPOUND = "。", "＋"
NO_ENDING = 0  # hiragana follow the stem, but none of the endings


class WordClass(NamedTuple):
    """A class of words. Each array has a column for every ending of any class."""

    pos: str
    lemma: str
    stem: str
    variety: int
    forms: np.ndarray  # a row of flags for each form
    allowed: np.ndarray
    needs: np.ndarray  # a row of flags for each list
    shares: list[tuple[np.ndarray, float]]

    @property
    def inflects(self) -> bool:
        """Whether its stem never stands bare, as a noun and a ナ adjective do."""
        return bool(self.lemma) and self.lemma != "だ"


class Endings(NamedTuple):
    """All the endings, by number and as a trie, and the classes that they tell apart."""

    texts: list[str]
    trie: Trie
    classes: list[WordClass]


@cache
def rules() -> dict[str, Any]:
    """Read endings.yaml."""
    return read_yaml(Path(__file__).with_name("endings.yaml"))


@cache
def load_endings() -> Endings:
    """Number the endings, and work out what each says of each class."""
    listed = sorted({one for rule in rules()["classes"] for one in _endings_of(rule)})
    texts = ["", *listed]
    trie = build_trie(listed, range(1, len(texts)))
    return Endings(texts, trie, [_word_class(rule, texts) for rule in rules()["classes"]])


def _endings_of(rule: dict[str, Any]) -> list[str]:
    return " ".join([*rule["forms"], *rule.get("also", []), *rule.get("never", [])]).split()


def _word_class(rule: dict[str, Any], texts: list[str]) -> WordClass:
    own = _endings_of(rule)
    # かない is an ending of verbs. After a noun, it is か.
    taken_as = [max(filter(text.startswith, own), key=len, default="") for text in texts]

    def flags(items: list[str]) -> np.ndarray:
        rows = [np.isin(taken_as, item.split()) for item in items]
        return np.array(rows, np.bool_).reshape(len(items), len(texts))

    return WordClass(
        rule["pos"],
        rule.get("lemma", ""),
        rule.get("stem", ""),
        rule["variety"],
        flags(rule["forms"]),
        flags([" ".join([*rule["forms"], *rule.get("also", [])])])[0],
        flags(rule.get("needs", [])),
        [(flags([item])[0], share) for item, share in rule.get("share", {}).items()],
    )
