"""Reading a query in Tregex's syntax."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from typing import NoReturn

from costbuilder.errors import InputError
from costbuilder.treebank.query.relations import RELATIONS, SYNONYMS
from costbuilder.treebank.query.terms import (
    Choice,
    Condition,
    Group,
    Link,
    QueryError,
    Relation,
    Term,
    Test,
)
from costbuilder.treebank.store.trees import FEATURES

MAX_CHARACTERS = 100_000
# SQLite joins at most 64 tables.
MAX_TERMS = 60
MAX_NESTING = 60

_QUOTED_WIDTH = 30
_PLAIN = r"""[^\s()/|@!#%&=?\[\]><~.,$:{};"]"""
# In PP->VB the - starts an arrow, and in -LRB->NP it ends a label.
_WORD = re.compile(f"-{_PLAIN}*|(?:(?!-[<>]){_PLAIN})+")
# Labels that are easily typed without their quotes: Keyaki's NP;*SBJ* and the Penn Treebank's PRP$.
_SIGNED_LABEL = re.compile(rf"(?<!{_PLAIN})({_PLAIN}+[;$]{_PLAIN}*)\s*")
_NAME = re.compile(r"\w+")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"', re.DOTALL)
_REGEX = re.compile(r"/((?:[^/\\]|\\.)*)/([ix]*)", re.DOTALL)
_SPACE = re.compile(r"\s*")
_BAR_BEFORE_NO_LABEL = re.compile(r"\|\s*[({]")
_RELATION = re.compile(
    "|".join(
        re.escape(symbol).replace("N", r"[0-9]+").replace("C", r"(?=\s*\()")
        for symbol in sorted([*RELATIONS, *SYNONYMS, "<..."], key=len, reverse=True)
        if symbol != ":"
    )
)
# Marks and brackets, then a relation: how a condition differs from a node.
_CONDITION = re.compile(rf"[\s!?(\[]*(?:{_RELATION.pattern})")


def parse_query(text: str) -> Term:
    """Parse a query, giving its first node with all conditions. Raises QueryError."""
    if len(text) > MAX_CHARACTERS:
        raise QueryError(f"a query may have {MAX_CHARACTERS:,} characters", MAX_CHARACTERS + 1)
    if broken := re.search("[\ud800-\udfff]", text):
        raise QueryError("this is not UTF-8 text", broken.start() + 1)
    return _Parser(text).query()


def written_as(text: str) -> str:
    """Write a label or a feature's value for a query, with quotes if it needs them."""
    if _WORD.fullmatch(text) and text not in ("__", "_ROOT_"):
        return text
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


@contextmanager
def pointing_at_errors(text: str) -> Iterator[None]:
    """Quote the query in its errors, with a mark at the column."""
    try:
        yield
    except QueryError as error:
        at = error.column - 1
        before, after = text[max(at - _QUOTED_WIDTH, 0) : at], text[at : at + _QUOTED_WIDTH]
        raise InputError(f"{error}: {before}▶{after}") from None


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = self.terms = self.nesting = self.brackets = 0
        self.has_relation = self.has_patterns = self.is_looking_ahead = False
        self.advance(0)

    def query(self) -> Term:
        patterns = [self.pattern()]
        while self.take("||") or self.take("|"):
            self.has_patterns = True
            patterns.append(self.pattern())
        if self.at < len(self.text):
            self.expected("a relation such as < or $..")
        return patterns[0] if len(patterns) == 1 else Term.either(patterns)

    def pattern(self) -> Term:
        term = self.term()
        others = []
        while self.take(":"):
            others.append(Link(Relation(":"), self.term()))
        return replace(term, conditions=(*term.conditions, *others))

    def term(self) -> Term:
        term = self.operand()
        if not (self.sees_condition() or self.sees("[", "!", "?")):
            return term
        alternatives = self.alternatives()
        added = alternatives[0] if len(alternatives) == 1 else (Group(alternatives),)
        return replace(term, conditions=(*term.conditions, *added))

    def operand(self) -> Term:
        if not self.take("("):
            return self.node()
        self.open()
        term = self.term()
        self.close(")")
        return term

    def alternatives(self) -> tuple[tuple[Condition, ...], ...]:
        found = [self.conjunction()]
        while self.sees("|"):
            bar = "||" if self.sees("||") else "|"
            if not (self.brackets or self.sees_condition(after=len(bar))):
                break  # a whole pattern follows
            self.take(bar)
            found.append(self.conjunction())
        return tuple(found)

    def conjunction(self) -> tuple[Condition, ...]:
        found = self.condition()
        while self.take("&") or self.sees_condition() or self.sees("[", "!", "?"):
            found += self.condition()
        return found

    def condition(self) -> tuple[Condition, ...]:
        for mark in "!?":
            if self.take(mark):
                self.descend()
                inner = self.condition()
                self.nesting -= 1
                if len(inner) == 1 and isinstance(inner[0], Group) and not inner[0].mark:
                    return (replace(inner[0], mark=mark),)
                return (Group((inner,), mark),)
        for opening, closing in ("[]", "()"):
            if self.take(opening):
                self.open()
                alternatives = self.alternatives()
                self.close(closing)
                return alternatives[0] if len(alternatives) == 1 else (Group(alternatives),)
        if self.take("<..."):
            return self.children()
        return (Link(self.relation(), self.operand()),)

    def children(self) -> tuple[Condition, ...]:
        """All the children, in order."""
        if not self.take("{"):
            self.expected("{")
        self.open()
        self.has_relation = True
        terms = [self.term()]
        while self.take(";") and not self.sees("}"):
            terms.append(self.term())
        beyond = Link(Relation("<N", len(terms) + 1), Term(self.at + 1))
        self.close("}")
        links = [Link(Relation("<N", place), term) for place, term in enumerate(terms, 1)]
        return (*links, Group(((beyond,),), "!"))

    def relation(self) -> Relation:
        start, self.has_relation = self.at, True
        found = self.match(_RELATION) or self.expected("a relation such as < or $..")
        symbol = SYNONYMS.get(found[0], found[0])
        if symbol.endswith("+"):
            via = self.operand()
            if via.conditions or via.name or via.same or via.like:
                self.fail(f"{symbol}( ) takes a label or a /regex/, and nothing else", start)
            return Relation(symbol + "C", via=via)
        stem = symbol.rstrip("0123456789")
        if stem == symbol:
            return Relation(symbol)
        digits = symbol[len(stem) :]
        if len(digits) > 5 or not (int(digits) or stem.endswith("*")):
            self.fail("give a number from 1 to 99999", start + len(stem))
        return Relation(stem + "N", int(digits))

    def node(self) -> Term:
        term = Term(self.at + 1)
        self.terms += 1
        if self.terms > MAX_TERMS:
            self.fail(f"a query may have {MAX_TERMS} nodes")
        if self.take("="):
            return replace(term, same=self.name())
        if self.take("~"):
            term = replace(term, like=self.name())
        elif not self.sees("{"):
            test = self.test("label")
            written = [choice.written for choice in test.choices]
            if not {"__", "_ROOT_"} & set(written):
                term = replace(term, tests=(test,))
            elif test.negated or len(written) > 1:
                self.fail("__ and _ROOT_ stand alone", term.column - 1)
            term = replace(term, root=written == ["_ROOT_"])
        if self.sees("#"):
            self.fail("variable groups are not supported; ~name matches an equal label")
        if self.take("{"):
            term = replace(term, tests=(*term.tests, *self.features()))
        if not self.sees("==") and self.take("="):
            term = replace(term, name=self.name())
        return term

    def features(self) -> list[Test]:
        tests: list[Test] = []
        while not tests or self.take(";"):
            start = self.at
            field = self.match(_NAME)
            if not field or field[0] not in FEATURES:
                self.fail(f"expected one of {', '.join(FEATURES)}", start)
            if not self.take(":"):
                self.expected(":")
            tests.append(self.test(field[0]))
        if not self.take("}"):
            self.expected("; or }")
        return tests

    def test(self, field: str) -> Test:
        negated, category = self.take("!"), self.take("@")
        choices, has_looked = [self.choice()], field != "label" or self.brackets > 0
        while self.sees("|") and not self.sees("||") and not self.sees_condition(after=1):
            if not has_looked and _BAR_BEFORE_NO_LABEL.match(self.text, self.at):
                break
            if not has_looked and self.text[self.at - 1].isspace():
                if self.sees_pattern():
                    break
                has_looked = True
            self.take("|")
            choices.append(self.choice())
        return Test(field, tuple(choices), negated, category)

    def sees_pattern(self) -> bool:
        """Whether this spaced | parts whole patterns, as in `NP < N | PP < P`, and not labels."""
        if self.has_patterns or not self.has_relation or self.is_looking_ahead:
            return self.has_patterns
        ahead = copy(self)
        ahead.is_looking_ahead = True
        ahead.take("|")
        ahead.node()
        return ahead.sees_condition()

    def choice(self) -> Choice:
        column = self.at + 1
        if found := self.match(_WORD):
            return Choice(found[0], found[0], column)
        if found := self.match(_QUOTED):
            return Choice(re.sub(r"\\(.)", r"\1", found[1]), found[0], column)
        if found := self.match(_REGEX):
            return Choice(found[1], found[0], column, True, found[2])
        if self.sees("/", '"'):
            self.fail(f"this {self.text[self.at]} is never closed")
        self.expected('a label, "text", /regex/ or __')

    def name(self) -> str:
        return (self.match(_NAME) or self.expected("a name"))[0]

    def descend(self) -> None:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            self.fail(f"a query may nest {MAX_NESTING} deep")

    def open(self) -> None:
        self.descend()
        self.brackets += 1

    def close(self, bracket: str) -> None:
        if not self.take(bracket):
            self.expected(f"a relation or {bracket}")
        self.nesting -= 1
        self.brackets -= 1

    def sees(self, *marks: str) -> bool:
        return self.text.startswith(marks, self.at)

    def sees_condition(self, after: int = 0) -> bool:
        return bool(_CONDITION.match(self.text, self.at + after))

    def take(self, mark: str) -> bool:
        if seen := self.sees(mark):
            self.advance(self.at + len(mark))
        return seen

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.advance(found.end())
        return found

    def advance(self, at: int) -> None:
        self.at = _SPACE.match(self.text, at).end()  # type: ignore[union-attr]  # always matches

    def expected(self, what: str) -> NoReturn:
        rest = self.text[self.at :].split()
        cause = f"expected {what}, " + (f"not {rest[0][:12]}" if rest else "but the query ends")
        for label in _SIGNED_LABEL.finditer(self.text):
            if label.start() < self.at <= label.end():
                cause += f' (if {label[1]} is a label, write "{label[1]}")'
        self.fail(cause)

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        raise QueryError(cause, (self.at if at is None else at) + 1)
