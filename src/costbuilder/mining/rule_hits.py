"""The hits of each pattern rule in a run, with a warning of those that did nothing."""

import json
import logging
from pathlib import Path
from typing import TYPE_CHECKING

from costbuilder.costs.hits import RuleHits, review_rules
from costbuilder.costs.pattern_rewrites import sources_of
from costbuilder.costs.rules import parse_rules
from costbuilder.costs.table import CostTable
from costbuilder.lexicon.store import load_details

if TYPE_CHECKING:
    from costbuilder.lexicon.user_words import UserDictionary

MAX_WARNINGS = 10

_log = logging.getLogger("costbuilder")


def check_rules(
    table: CostTable, name: str, totals_file: Path, user: "UserDictionary | None"
) -> list[RuleHits]:
    """Judge the rules in the file `name` by the table that they gave."""
    rules = parse_rules(table.rules, name, checked=True)
    # Refuses rewrites with which no analyzer could load the table.
    sources_of(rules.pattern_rewrites, table.patterns[:-1])
    counts = json.loads(totals_file.read_bytes())["hits"]
    hits = [counts[str(number)] for number in range(len(rules.listed))]
    found = review_rules(rules, hits, table.patterns, load_details(user))
    faulty = [rule for rule in found if rule.warning]
    for rule in faulty[:MAX_WARNINGS]:
        _log.warning("%s:%d: %s %s", name, rule.line, rule.text, rule.warning)
    if len(faulty) > MAX_WARNINGS:
        _log.warning("%s: the report has %d more such rules", name, len(faulty) - MAX_WARNINGS)
    return found
