"""The strings that a query's tests match, as integers, and how often they occur.

This is the only place where a query's text meets the database, and it does so as a parameter.
"""

import re
from collections.abc import Iterable
from functools import cached_property
from math import prod
from typing import NamedTuple

from costbuilder.treebank.query.clock import Clock
from costbuilder.treebank.query.terms import Choice, QueryError, Term, Test
from costbuilder.treebank.store.bank import Bank, count_sentences
from costbuilder.treebank.store.phrases import category_of

# Compiling writes counted repeats out in full, and no time limit covers that.
MAX_REPEATS = 100_000
_COUNTED = re.compile(r"(?<![\\xpP])\{([\d\s]+)")
# Plain characters after ^, less the last if a quantifier makes it optional.
_PREFIX = re.compile(r"\^([\w-]*)(?![?*{])")
_LAST_CHARACTER = "\U0010ffff"


class Strings(NamedTuple):
    """The ids of the strings that a test accepts, or with `negated` rejects."""

    ids: tuple[int, ...]
    negated: bool

    def holds_for(self, column: str) -> str:
        """The SQL condition that a column passes the test."""
        if len(self.ids) == 1:
            return f"{column} {'!=' if self.negated else '='} {self.ids[0]}"
        return f"{column} {'NOT IN' if self.negated else 'IN'} ({', '.join(map(str, self.ids))})"


class Vocabulary:
    """Looks up a query's strings and their frequencies in a bank, and remembers them."""

    def __init__(self, bank: Bank, clock: Clock) -> None:
        self._bank = bank
        self._clock = clock
        self._strings: dict[Test, Strings] = {}
        self._counts: dict[tuple[str, Strings, Strings | None], int] = {}
        self.unknown: dict[str, None] = {}  # plain strings that the bank lacks, in order

    @cached_property
    def nodes(self) -> int:
        """The number of nodes in the bank, at least 1."""
        row = self._bank.execute("SELECT nodes FROM frequency WHERE field = 'all'").fetchone()
        return max(row[0], 1)

    @cached_property
    def sentences(self) -> int:
        """The number of sentences in the bank, at least 1."""
        return max(count_sentences(self._bank), 1)

    def strings(self, test: Test) -> Strings:
        """Find the strings that a test matches."""
        if test not in self._strings:
            ids = {id_ for choice in test.choices for id_ in self._find(choice, test)}
            self._strings[test] = Strings(tuple(sorted(ids)), test.negated)
        return self._strings[test]

    def listed(self, term: Term, field: str = "label") -> Strings | None:
        """The values that a field must have, if an index can look them up."""
        tests = [test for test in term.tests if test.field == field and not test.negated]
        return self.strings(tests[0]) if tests else None

    def count(self, term: Term) -> int:
        """How many nodes pass the term's strictest test."""
        counts = [self.sentences if term.root else self.nodes]
        for test in term.tests:
            count = self.occurrences(test.field, Strings(self.strings(test).ids, False))
            counts.append(self.nodes - count if test.negated else count)
        return min(counts)

    def occurrences(self, field: str, strings: Strings, under: Strings | None = None) -> int:
        """How many nodes have one of these strings in a field, and a parent `under`."""
        key = (field, strings, under)
        if key not in self._counts:
            self._counts[key] = self._bank.execute(
                "SELECT coalesce(sum(nodes), 0) FROM frequency WHERE field = ?"
                f" AND {strings.holds_for('string')}"
                f" AND {under.holds_for('+parent_label') if under else 1}",
                (field,),
            ).fetchone()[0]
        return self._counts[key]

    def frequency(self, field: str, text: str) -> int:
        """How many nodes have this very text in a field."""
        rows = self._bank.execute("SELECT id FROM string WHERE text = ?", (text,))
        return self.occurrences(field, Strings(tuple(id_ for (id_,) in rows), False))

    def is_word(self, term: Term) -> bool:
        """Whether the term describes a word, not a phrase, judged by one node that matches."""
        if not (labels := self.listed(term)):
            return any(test.field != "label" for test in term.tests)
        query = f"SELECT last = key FROM node WHERE {labels.holds_for('label')} LIMIT 1"
        return self._bank.execute(query).fetchone() == (1,)

    def _find(self, choice: Choice, test: Test) -> list[int]:
        if choice.regex:
            return self._search(choice, test.category)
        if test.category:
            rows = self._starting_with(choice.text)
            found = [id_ for id_, text in rows if category_of(text) == choice.text]
        else:
            rows = self._bank.execute("SELECT id, text FROM string WHERE text = ?", (choice.text,))
            found = [id_ for id_, _ in rows]
        # All fields share one table of strings, so 降る may be there only as a lemma.
        if not self.occurrences(test.field, Strings(tuple(found), False)):
            feature = f"{{{test.field}:{choice.written}}}"
            self.unknown[choice.written if test.field == "label" else feature] = None
        return found

    def _search(self, choice: Choice, category: bool) -> list[int]:
        import regex  # unlike re, it can be stopped

        counts = ["".join(digits.split())[:9] for digits in _COUNTED.findall(choice.text)]
        if prod(max(int(count or 1), 1) for count in counts) > MAX_REPEATS:
            cause = f"the counts in {{ }} multiply to over {MAX_REPEATS:,}"
            raise QueryError(cause, choice.column)
        flags = (regex.I * ("i" in choice.flags)) | (regex.X * ("x" in choice.flags))
        anchored = not (flags or "|" in choice.text or "(?" in choice.text)
        prefix = _PREFIX.match(choice.text) if anchored else None
        try:
            search = regex.compile(choice.text, flags).search
            # Watching the time is slow, and only a repeat or a group can run away.
            left = self._clock.left if set(choice.text) & set("*+?{(") else lambda: None
            return [
                id_
                for id_, text in self._starting_with(prefix[1] if prefix else "")
                if search(category_of(text) if category else text, timeout=left())
            ]
        except regex.error as error:
            column = choice.column + 1 + (error.pos or 0)
            raise QueryError(f"bad regular expression: {error.msg}", column) from None
        except (MemoryError, RecursionError, OverflowError, ValueError, KeyError):
            raise QueryError("this regular expression cannot be run", choice.column) from None

    def _starting_with(self, prefix: str) -> Iterable[tuple[int, str]]:
        query = "SELECT id, text FROM string WHERE text BETWEEN ? AND ?"
        return self._bank.execute(query, (prefix, prefix + _LAST_CHARACTER * 2))
