"""Semantic categories: rules over the dictionary's notes, and a user's thesaurus."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import chain, islice
from os import PathLike

import numpy as np

from costbuilder.dependency.cases.arrays import MAX_CATEGORIES, NODE
from costbuilder.dependency.parser.vocabulary import DATA
from costbuilder.errors import InputError
from costbuilder.lexicon.arrays import string_hash
from costbuilder.lexicon.labels import Condition, alternatives, holds, mentioned
from costbuilder.lexicon.store import load_details
from costbuilder.text.composing import composed
from costbuilder.text.strings import unpack_strings
from costbuilder.text.tables import Quoting, Row, read_small_table, read_table_text
from costbuilder.text.yaml_text import parse_yaml

RULES_VERSION = 1
MAX_NAMES = 60_000
MAX_WORDS = 2_000_000

_MAX_TITLE_ROWS = 3
_UNSEEN = re.compile(r"[\r\n\u200b\u2060\ufeff]")
_CUT = re.compile("[:-]")

Thesaurus = Mapping[str, Sequence[str]]


class Categories:
    """Gives words their categories. A word in the thesaurus has those alone."""

    def __init__(self, rules: Mapping[str, Condition], thesaurus: Thesaurus) -> None:
        self._rules = rules
        names = dict.fromkeys([*rules, *(name for names in thesaurus.values() for name in names)])
        # 0 is kept for a word with no category.
        self._numbers = {name: number for number, name in enumerate(names, 1)}
        listed = {string_hash(word): names for word, names in thesaurus.items()}
        self._listed = np.array([self._row(listed[word], word) for word in sorted(listed)], NODE)
        self._words = self._listed["word"].copy()
        self._rows: dict[str, bytes] = {}

    def names_of(self, labels: str) -> list[str]:
        """The categories that the rules give a word, from its space-separated tags and notes."""
        found = _expanded(labels)
        return [name for name, rule in self._rules.items() if holds(rule, found)][:MAX_CATEGORIES]

    def nodes_of(self, words: np.ndarray, labels: Sequence[str], kinds: np.ndarray) -> np.ndarray:
        """Nodes for hashed words, each with the labels that its `kind` indexes."""
        for text in set(labels).difference(self._rows):
            self._rows[text] = np.array(self._row(self.names_of(text)), NODE).tobytes()
        nodes = np.frombuffer(b"".join([self._rows[text] for text in labels]), NODE)[kinds]
        if len(self._words):
            places = np.searchsorted(self._words, words) % len(self._words)
            found = self._words[places] == words
            nodes[found] = self._listed[places[found]]
        nodes["word"] = words
        return nodes

    def _row(self, names: Sequence[str], word: int = 0) -> tuple[int, int, int, int, list[int]]:
        numbers = sorted({self._numbers[name] for name in names})[:MAX_CATEGORIES]
        return word, 0, 0, len(numbers), numbers + [0] * (MAX_CATEGORIES - len(numbers))


def _expanded(labels: str) -> frozenset[str]:
    known = set()
    for label in labels.split():
        kind, colon, values = label.partition(":")
        for value in values.split(";"):
            whole = kind + colon + value
            known |= {whole, *(whole[: cut.start()] for cut in _CUT.finditer(whole))}
    return frozenset(known)


def check_labels(rules: Mapping[str, Condition], name: str | PathLike[str]) -> None:
    """Refuse a label that no word has, since a misspelt one would silently match nothing."""
    details = load_details()
    tags = [field for tag in unpack_strings(details.tags) for field in tag.split(",")[:2]]
    known = _expanded(" ".join([*tags, *unpack_strings(details.meanings)]))
    for category, rule in rules.items():
        for label in mentioned([rule]):
            if label not in known:
                close = "".join(
                    f"; did you mean {one}?" for one in get_close_matches(label[:100], known, 1)
                )
                raise InputError(f"{category}: no word has the label {label[:100]!r}{close}", name)


def bundled_rules() -> str:
    """The text of the shipped data/categories.yaml."""
    return (DATA / "categories.yaml").read_text("utf-8")


def parse_categories(text: str, name: str | PathLike[str]) -> dict[str, Condition]:
    """Read and check a file of categories, giving each category's condition."""
    parsed = parse_yaml(text, name)
    if not isinstance(parsed.data, dict) or set(parsed.data) != {"version", "categories"}:
        raise InputError("a file of categories has the keys version and categories alone", name)
    if (version := parsed.data["version"]) != str(RULES_VERSION):
        cause = f"version {str(version)[:20]}, but this costbuilder reads {RULES_VERSION}"
        raise InputError(cause, name, parsed.line_of(["version"]))
    rules = parsed.data["categories"]
    if not isinstance(rules, dict) or len(rules) > 1000:
        cause = "categories must map up to 1,000 names to their conditions"
        raise InputError(cause, name, parsed.line_of(["categories"]))
    for category, rule in rules.items():
        if isinstance(rule, dict) or not all(
            isinstance(one, str) and one.strip() for one in alternatives(rule)
        ):
            cause = f"{category} needs a condition, or a list of them"
            raise InputError(cause, name, parsed.line_of(["categories", category]))
    return rules


def read_thesaurus(path: str | PathLike[str], encoding: str | None = None) -> dict[str, list[str]]:
    """Read a user's thesaurus: a table with a word and then its categories in each row."""
    lines = read_table_text(path, encoding).split("\n")
    text = "\n".join("" if line.lstrip('"').startswith("#") else line for line in lines)
    thesaurus: dict[str, list[str]] = {}
    rows = read_small_table(text, path, _is_entry, usual="\t", quoting=Quoting(after_space=False))
    for row in _below_title(rows, path):
        if not _is_entry(row.cells):
            cause = "give a word and then its categories, separated by tabs or commas"
            raise InputError(cause, path, row.line)
        word, *names = [composed(_UNSEEN.sub("", cell)).strip() for cell in row.cells]
        thesaurus[word] = list(dict.fromkeys([*thesaurus.get(word, ()), *filter(None, names)]))
        if len(thesaurus[word]) > MAX_CATEGORIES:
            raise InputError(f"a word has over {MAX_CATEGORIES} categories", path, row.line)
        if len(thesaurus) > MAX_WORDS:
            raise InputError(f"more than {MAX_WORDS:,} words", path, row.line)
    if not thesaurus:
        raise InputError("holds no words", path)
    if len({name for names in thesaurus.values() for name in names}) > MAX_NAMES:
        raise InputError(f"more than {MAX_NAMES:,} categories", path)
    return thesaurus


def _below_title(rows: Iterator[Row], path: str | PathLike[str]) -> Iterator[Row]:
    """Leave out the few rows of one cell that may stand above the first entry."""
    top = list(islice(rows, _MAX_TITLE_ROWS + 1))
    start = next((at for at, row in enumerate(top) if _is_entry(row.cells)), 0)
    for row in top[:start]:
        message = "%s:%d: taken for a title, since it has no word with a category"
        logging.getLogger(__name__).warning(message, path, row.line)
    return chain(top[start:], rows)


def _is_entry(cells: list[str]) -> bool:
    return bool(cells[0].strip() and "".join(cells[1:]).strip())
