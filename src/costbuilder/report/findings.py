"""All that a run found, as its report takes it."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.hits import RuleHits
from costbuilder.costs.rules import parse_rules
from costbuilder.costs.table import CostTable
from costbuilder.mining.corrections.queue import Queue
from costbuilder.mining.examples import Example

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
    queue: Queue
    verdicts: list[dict[str, Any]]
    rule_hits: list[RuleHits]
    scores: list[dict[str, Any]]

    @cached_property
    def classes(self) -> list[str]:
        """Of each pattern but `<unseen>`: the class that it starts with."""
        rules = parse_rules(self.table.rules, self.rules_name, checked=True)
        names = {rules.otherwise, *(word_class.name for word_class in rules.classes)}
        start = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))
        found = map(start.match, self.table.patterns[:-1])
        return [name[0] if name else AS_WRITTEN for name in found]
