"""The grammar's data files, and the labels that they give to words."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import regex
import yaml

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError
from costbuilder.lexicon.jumandic import Word
from costbuilder.lexicon.labels import Condition, Labels, mentioned, with_defined

DATA = Path(__file__).parent / "data"

_SCRIPT = regex.compile(
    r"(?P<hiragana>[\p{Hiragana}ー]+$)|(?P<katakana>\p{Katakana})|(?P<letters>\p{Latin})"
    r"|(?P<kanji>\p{Han}+$)|(?P<mixed>.*\p{Han})"
)
_RULE_KEYS = {"left", "right", "join", "split", "units", "space", "example"}
_GROUP_KEYS = {"as", "after", "words", "units", "join", "polite", "leans", "bonus"}
_STATUSES = ("free", "marked", "barred")
_VALUES = {"join": _STATUSES, "split": _STATUSES, "units": CONVENTIONS}
_WORD_CONDITIONS = ("ignored", "function_only", "content_only", "kyoto_only", "punctuation")
_BUILT_IN = {"any", "begin", "end", "function", "compound", "unknown", "derived", "respelled"}
_BUILT_IN |= {*_SCRIPT.groupindex, "length1", "length2"}


def read_yaml(path: Path) -> Any:
    """Read a grammar file, reporting bad syntax with its line."""
    try:
        return yaml.safe_load(path.read_bytes())
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(str(error.problem), path, line) from None


def _check_keys(items: list[dict[str, Any]], path: Path, known: set[str]) -> None:
    """A misspelt key would silently widen a rule or void it."""
    for number, item in enumerate(items, 1):
        for key, value in item.items():
            if key not in known:
                raise InputError(f"item {number} has the unknown key {key}", path)
            if value not in _VALUES.get(key, [value]):
                choices = ", ".join(_VALUES[key])
                raise InputError(f"in item {number}, {key} must be one of {choices}", path)


@dataclass
class Grammar:
    """The contents of the grammar files. `joins` is grammar.yaml."""

    words: dict[str, Any]
    joins: dict[str, Any]
    function_words: list[dict[str, Any]]
    match_rules: dict[str, Any]
    folder: Path = DATA
    _labelled: dict[Labels, Labels] = field(default_factory=dict)

    @classmethod
    def read(cls, folder: Path = DATA) -> "Grammar":
        """Read the grammar files of a folder, and check their keys."""
        names = ("words", "grammar", "function_words", "match_rules")
        words, joins, function_words, match_rules = (read_yaml(folder / f"{n}.yaml") for n in names)
        _check_keys(joins["rules"], folder / "grammar.yaml", _RULE_KEYS)
        _check_keys(match_rules["rules"], folder / "match_rules.yaml", _RULE_KEYS)
        _check_keys(function_words, folder / "function_words.yaml", _GROUP_KEYS)
        return cls(words, joins, function_words, match_rules, folder)

    def conditions(self) -> Iterator[Condition]:
        """Yield every condition in the grammar files."""
        yield from self.joins["labels"].values()
        yield from (self.words[key] for key in _WORD_CONDITIONS)
        yield from (rule["from"] for key in ("derived", "respelled") for rule in self.words[key])
        yield from (group["after"] for group in self.function_words)
        for rule in (*self.joins["rules"], *self.match_rules["rules"]):
            yield from (rule[side] for side in ("left", "right") if side in rule)

    @cached_property
    def vocabulary(self) -> Labels:
        """Labels that some condition names. No others need telling apart."""
        return frozenset({"respelled", *mentioned(self.conditions())})

    def labels(self, word: Word, *extra: str) -> Labels:
        """Give the labels that conditions can test a word for, `extra` among them."""
        script = _SCRIPT.match(word.surface)
        own = self.vocabulary.intersection(
            (
                *word.tag,
                *word.notes.split(),
                *extra,
                f"={word.lemma}",
                f"length{len(word.surface)}",
                script.lastgroup if script else None,
            )
        )
        if own not in self._labelled:
            self._labelled[own] = with_defined(own | {"any"}, self.joins["labels"])
        return self._labelled[own]

    def check_labels(self, known: set[str]) -> None:
        """Refuse a label that no word has, since a misspelt one would silently never match."""
        known = known | _BUILT_IN | set(self.joins["labels"])
        for group in (*self.function_words, *self.words["respelled"]):
            known |= set(group.get("as", "").split())
        known |= {template["shape"] for template in self.words["unknown"]}
        if unknown := sorted(self.vocabulary - known):
            raise InputError(f"no word has the label {', '.join(unknown)}", self.folder)
