"""All that a run found, as its report takes it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.hits import RuleHits
from costbuilder.costs.new_words import NewWord
from costbuilder.costs.rules import PatternRules, parse_rules
from costbuilder.costs.table import CostTable
from costbuilder.mining.corrections.queue import Queue
from costbuilder.mining.examples import Example
from costbuilder.mining.found import Found
from costbuilder.mining.repeated_patterns import Repeats

AS_WRITTEN = "as written"


@dataclass(frozen=True)
class Findings:
    """The results of a run, from which the report and the spreadsheets are made."""

    corpus: list[str]
    rules_name: str
    table: CostTable
    previous: CostTable | None
    manifest: CorpusManifest
    first_seen: np.ndarray  # for each pattern, in any order: the sentences before its first
    agreement: dict[str, int]
    examples: dict[str, list[Example]]
    found: dict[str, Found] | None  # without an annotated corpus, None
    new_words: list[NewWord]
    repeats: Repeats
    queue: Queue
    verdicts: list[dict[str, Any]]
    rule_hits: list[RuleHits]
    scores: list[dict[str, Any]]

    @cached_property
    def rules(self) -> PatternRules:
        """The rules that made the patterns."""
        return parse_rules(self.table.rules, self.rules_name, checked=True)

    @cached_property
    def classes(self) -> list[str]:
        """Of each pattern but `<unseen>`: the class that it starts with."""
        return self.classes_of(self.table.patterns[:-1])

    def classes_of(self, patterns: Iterable[str]) -> list[str]:
        """The class that each pattern starts with."""
        names = {self.rules.otherwise, *(word_class.name for word_class in self.rules.classes)}
        start = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))
        return [name[0] if name else AS_WRITTEN for name in map(start.match, patterns)]

    def class_key(self) -> dict[str, str]:
        """What each class holds: the comment on its first line in the rules, or its conditions."""
        lines, key = self.rules.text.split("\n"), defaultdict(list)
        for one in (*self.rules.classes, *self.rules.function_classes):
            rule = self.rules.listed[one.rule]
            comment = "".join(lines[rule.line - 1 : rule.line]).partition(" #")[2].strip()
            fields = (
                " and ".join(f"{field} {', '.join(sorted(own))}" for field, own in fits.items())
                for fits in one.conditions
            )
            key[one.name].append(comment or "; ".join(fields))
        key[self.rules.otherwise].append("any other content word, or none")
        return {name: "; ".join(meanings) for name, meanings in key.items()}
