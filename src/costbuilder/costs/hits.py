"""What each pattern rule did in a run, and for one that did nothing, why and what would work."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from costbuilder.costs.conditions import kinds_of, lemma_numbers, lemmas_in
from costbuilder.costs.pieces import compile_pieces, compounds_of, last_words
from costbuilder.costs.rules import BUNDLED_RULES, Condition, PatternRules, Rule, parse_rules
from costbuilder.lexicon.arrays import CONTENT, FUNCTION
from costbuilder.lexicon.store import EntryDetails

_NOT_IN_CORPUS = "nothing in this corpus's agreed bunsetsu calls for it"
_MAX_NAMED = 5


class RuleHits(NamedTuple):
    """How often a rule shaped a pattern. `warning` is empty if nothing seems wrong with it."""

    line: int
    key: str
    text: str
    hits: int
    warning: str


def review_rules(
    rules: PatternRules, hits: Sequence[int], patterns: Sequence[str], details: EntryDetails
) -> list[RuleHits]:
    """Give each rule its hits in a run that counted these patterns, and a warning if it needs one.

    A rule that is also a bundled one gets none for want of text: it is known to work.
    """
    warnings = [""] * len(hits)
    if rules.text not in _bundled_texts():
        advisor = Advisor(rules, details, patterns)
        for number, rule in enumerate(rules.listed):
            warnings[number] = advisor.fault(number, fired=hits[number] > 0)
            if not (warnings[number] or hits[number] or rule.text in _bundled_rules()):
                warnings[number] = f"never fired: {_NOT_IN_CORPUS}"
    return [
        RuleHits(rule.line, rule.key, rule.text, count, warning)
        for rule, count, warning in zip(rules.listed, hits, warnings, strict=True)
    ]


class Advisor:
    """Finds the faults of rules from the lexicon, and from the `patterns` that they gave."""

    def __init__(self, rules: PatternRules, details: EntryDetails, patterns: Sequence[str]) -> None:
        self._rules, self._details, self._patterns = rules, details, "\n".join(patterns)

    def fault(self, number: int, fired: bool = False) -> str:
        """Say what keeps a rule, or some of its lemmas, from working. Empty if nothing does."""
        rule = self._rules.listed[number]
        copied = rule.text in _bundled_rules()
        if rule.key == "pattern_rewrites" or (copied and rule.key == "rewrites"):
            return ""
        if rule.key == "rewrites":
            cause = "" if fired else self._rewrite_fault(number)
        elif fired or number in self._possible:
            cause = "" if copied else "; ".join(self._lemma_faults(rule))
            return cause and f"works only in part: {cause}"
        else:
            cause = "; ".join(self._lemma_faults(rule)) or self._class_fault(rule)
        return cause and f"never fired: {cause}"

    @cached_property
    def _pieces(self) -> tuple[np.ndarray, Sequence[tuple[int, ...]], set[int]]:
        pieces = compile_pieces(self._rules, self._details)
        used = [*np.flatnonzero(np.bincount(pieces.of_entry)), *pieces.pairs["joined"]]
        return pieces.of_entry, pieces.fired, {rule for one in used for rule in pieces.fired[one]}

    @property
    def _possible(self) -> set[int]:
        return self._pieces[2]

    @cached_property
    def _lemmas(self) -> tuple[set[str], set[str]]:
        """Of the lemmas that the rules name: those of one word, and those of two."""
        lemmas = lemmas_in(c for rule in self._rules.listed for c in self._conditions(rule))
        found = lemma_numbers(self._details, np.arange(len(self._details.words)), lemmas)
        known = {lemmas[number - 1] for number in set(found[found > 0].tolist())}
        others = [lemma for lemma in lemmas if lemma not in known]
        compounds = compounds_of(self._details, others) if others else []
        return known, {one.stem + one.last for one in compounds}

    def _in_version_2(self, form: str) -> str:
        return form if self._rules.version > 1 else f"`version: 2` and {form}"

    def _conditions(self, rule: Rule) -> list[Condition]:
        if rule.key == "as_written":
            return [self._rules.as_written[rule.place]]
        if rule.key in ("classes", "function_classes"):
            return getattr(self._rules, rule.key)[rule.place].conditions
        return []

    def _lemma_faults(self, rule: Rule) -> Iterator[str]:
        if not (lemmas := lemmas_in(self._conditions(rule))):
            return
        known, compounds = self._lemmas
        if self._rules.version == 1 and (two := [one for one in lemmas if one in compounds]):
            yield f"{_some(two)} is two words, which a lemma may be only under `version: 2`"
        if unknown := [one for one in lemmas if one not in known and one not in compounds]:
            advice = "`patterns --try TEXT` shows a text's lemmas, and `user_dict` adds words"
            yield f"the dictionary has no lemma {_some(unknown)} ({advice})"

    def _fitting(self, conditions: list[Condition], role: int) -> np.ndarray:
        entries = np.flatnonzero(self._details.entries["role"] == role)
        kinds = kinds_of(self._details, last_words(self._details, entries), lemmas_in(conditions))
        return entries[kinds.matching(conditions)[kinds.of_word]]

    def _class_fault(self, rule: Rule) -> str:
        conditions, of_functions = self._conditions(rule), rule.key == "function_classes"
        own, other = (FUNCTION, CONTENT) if of_functions else (CONTENT, FUNCTION)
        of_entry, fired, _ = self._pieces
        uses = np.bincount(of_entry[self._fitting(conditions, own)], minlength=1)
        takers = [fired[piece][0] for piece in np.flatnonzero(uses).tolist() if fired[piece]]
        listed = (self._rules.listed[number] for number in sorted(set(takers)))
        if first := next((one for one in listed if "rewrites" not in one.key), None):
            if first.key != rule.key:
                return f"its words are kept as written by line {first.line}; narrow that one"
            return f"line {first.line} takes its words first; move it above that line"
        if not len(self._fitting(conditions, other)):
            if self._rules.version > 1 and self._lemmas[1] & set(lemmas_in(conditions)):
                return "an earlier rule takes its words; move it to the top of its list"
            return "it fits no word that is in a pattern; all fields of a condition must hold"
        if of_functions:
            return "it fits only content words; move it to `classes`"
        if rule.key == "as_written":
            return "it fits only function words, which are kept as written anyway"
        form = self._in_version_2(f"`function_classes: [{rule.text}]`")
        return f"`classes` are for content words, and it fits only function words; write {form}"

    def _rewrite_fault(self, number: int) -> str:
        rewrite = self._rules.rewrites[self._rules.listed[number].place]
        possible = number in self._possible
        if rewrite.regex is not None:
            form = self._in_version_2("`pattern_rewrites` with `from` and `to`")
            return "" if possible else f"it changes no single piece; across pieces, write {form}"
        texts = sorted(rewrite.pieces - {rewrite.to})
        if possible:  # as one piece, but the corpus may have it as two
            texts = [text for text in texts if text in self._patterns and len(text) > 2]
        if not texts:
            return "" if possible else "it changes nothing"
        if not possible and len(self._fitting([{"lemma": frozenset(texts)}], CONTENT)):
            form = f"`as_written: {{lemma: [{', '.join(texts)}]}}`"
            return f"a content word's piece is its class; to rewrite its spelling, add {form}"
        before = "" if rewrite.to else "X"
        items = ", ".join(f"{{from: {before}{one}, to: {rewrite.to or before}}}" for one in texts)
        form = self._in_version_2(f"`pattern_rewrites: [{items}]`")
        form += ", where X is what stands before it" if before else ""
        cause = f"`rewrites` see one piece at a time, and none was {_some(texts)}"
        return f"{cause}; across pieces or with a class, write {form}"


@cache
def _bundled_texts() -> list[str]:
    return [path.read_text("utf-8") for path in BUNDLED_RULES.glob("*.yaml")]


@cache
def _bundled_rules() -> set[str]:
    files = (parse_rules(text, "", checked=True) for text in _bundled_texts())
    return {rule.text for rules in files for rule in rules.listed}


def _some(texts: Sequence[str]) -> str:
    return " or ".join(texts[:_MAX_NAMED]) + " …" * (len(texts) > _MAX_NAMED)
