"""The query that a user probably meant, where theirs finds less because of how words are stored."""

import unicodedata
from collections.abc import Callable
from dataclasses import replace

from costbuilder.errors import InputError
from costbuilder.treebank.query.search import Searcher
from costbuilder.treebank.query.syntax import written_as
from costbuilder.treebank.query.terms import Choice, Condition, Link, Relation, Term, Test

# Longer text is not tried as two words, and longer lists are left as they are.
MAX_LETTERS = 30
MAX_CHOICES = 30

_TO_FULL_WIDTH = {code: code + 0xFEE0 for code in range(ord("!"), ord("~") + 1)}

# How many nodes have a text in a field.
_Frequency = Callable[[str, str], int]


def hint_for(searcher: Searcher, query: Term) -> str:
    """Name a query with more hits, or give the empty string.

    It has letters in the bank's width, lemmas for words that inflect, and two words for one that
    the bank splits.
    """
    try:
        with searcher.clock.running():
            meant = _meant(query, searcher.vocabulary.frequency)
        if meant == query or (count := searcher.count(meant)) <= searcher.count(query):
            return ""
    except InputError:  # out of time, which must not fail the search itself
        return ""
    return f"this query has {count:,} hit{'s' * (count > 1)}: {meant}"


def _meant(term: Term, frequency: _Frequency) -> Term:
    tests = [_respelled(test, frequency) for test in term.tests]
    conditions = [_within(condition, frequency) for condition in term.conditions]
    for at, test in enumerate(tests):
        if not _is_plain(test) or test.field not in ("label", "lemma"):
            continue
        texts = [choice.text for choice in test.choices]
        as_lemma = [frequency("lemma", text) for text in texts]
        as_asked = [frequency(test.field, text) for text in texts]
        if all(as_lemma) and sum(as_lemma) > sum(as_asked):
            tests[at] = replace(test, field="lemma")
        elif as_asked == [0] and (halves := _two_words(test, frequency)):
            tests[at] = halves[0]
            conditions.insert(0, Link(Relation("."), Term(term.column, halves[1:])))
    return replace(term, tests=tuple(tests), conditions=tuple(conditions))


def _within(condition: Condition, frequency: _Frequency) -> Condition:
    if isinstance(condition, Link):
        return replace(condition, term=_meant(condition.term, frequency))
    if condition.mark == "!":
        return condition
    options = (tuple(_within(one, frequency) for one in all_) for all_ in condition.alternatives)
    return replace(condition, alternatives=tuple(options))


def _is_plain(test: Test) -> bool:
    is_special = test.negated or test.category or any(choice.regex for choice in test.choices)
    return not is_special and len(test.choices) <= MAX_CHOICES


def _respelled(test: Test, frequency: _Frequency) -> Test:
    def known(choice: Choice) -> Choice:
        narrow = unicodedata.normalize("NFKC", choice.text)
        for text in (choice.text, narrow, narrow.translate(_TO_FULL_WIDTH)):
            if frequency(test.field, text):
                return choice if text == choice.text else _choice(text)
        return choice

    return replace(test, choices=tuple(map(known, test.choices))) if _is_plain(test) else test


def _two_words(test: Test, frequency: _Frequency) -> tuple[Test, Test] | None:
    """観測する is 観測 and then する. The longest first word counts."""
    text = test.choices[0].text
    for cut in range(len(text) - 1, 0, -1) if len(text) <= MAX_LETTERS else ():
        first, second = text[:cut], text[cut:]
        if frequency("lemma", first):
            for field in ("lemma", test.field):
                if frequency(field, second):
                    return Test(test.field, (_choice(first),)), Test(field, (_choice(second),))
    return None


def _choice(text: str) -> Choice:
    return Choice(text, written_as(text), 0)
