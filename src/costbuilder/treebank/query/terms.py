"""A query as it was written, and how to write it again."""

from collections.abc import Sequence
from dataclasses import dataclass

from costbuilder.errors import InputError


class QueryError(InputError):
    """A mistake in a query. `column` counts characters from 1."""

    def __init__(self, cause: str, column: int) -> None:
        super().__init__(f"query, column {column}: {cause}")
        self.column = column


@dataclass(frozen=True)
class Choice:
    """A string, or a regular expression with its flags."""

    text: str
    written: str
    column: int
    regex: bool = False
    flags: str = ""


@dataclass(frozen=True)
class Test:
    """Holds if the field is one of the choices. `category` looks only at a label's first part."""

    field: str
    choices: tuple[Choice, ...]
    negated: bool = False
    category: bool = False

    def __str__(self) -> str:
        return "!" * self.negated + "@" * self.category + "|".join(c.written for c in self.choices)


@dataclass(frozen=True)
class Term:
    """A node of the query. `=name` alone makes `same`, and `~name` makes `like`."""

    column: int
    tests: tuple[Test, ...] = ()
    root: bool = False
    name: str = ""
    same: str = ""
    like: str = ""
    conditions: tuple["Condition", ...] = ()
    joins_patterns: bool = False

    @classmethod
    def either(cls, patterns: Sequence["Term"]) -> "Term":
        """The query `A | B`: any node that is the first node of one of the patterns."""
        group = Group(tuple((Link(Relation("=="), pattern),) for pattern in patterns))
        return cls(1, conditions=(group,), joins_patterns=True)

    @property
    def patterns(self) -> list["Term"]:
        """The whole patterns that `either` joined, or else this one alone."""
        match self.conditions:
            case (Group(alternatives),) if self.joins_patterns:
                return [link.term for (link,) in alternatives if isinstance(link, Link)]
        return [self]

    @property
    def description(self) -> str:
        """The node's tests as query text, without its name and conditions."""
        if self.same:
            return f"={self.same}"
        label = "".join(str(test) for test in self.tests if test.field == "label")
        features = "; ".join(f"{t.field}:{t}" for t in self.tests if t.field != "label")
        label = "_ROOT_" if self.root else f"~{self.like}" if self.like else label
        return label + f"{{{features}}}" if features else label or "__"

    def __str__(self) -> str:
        if len(patterns := self.patterns) > 1:
            return " | ".join(f"({pattern})" for pattern in patterns)
        named = self.description + (f"={self.name}" if self.name else "")
        return " ".join([named, *map(str, self.conditions)])


@dataclass(frozen=True)
class Relation:
    """A relation between two nodes, as the query writes it.

    `symbol` is a key of relations.RELATIONS, in which N stands for `number` and C for `via`.
    """

    symbol: str
    number: int = 0
    via: Term | None = None

    def __str__(self) -> str:
        return self.symbol.replace("N", str(self.number)).replace("C", f"({self.via})")


@dataclass(frozen=True)
class Link:
    """A condition on a node: that it has this relation to a node that matches `term`."""

    relation: Relation
    term: Term

    def __str__(self) -> str:
        return (
            f"{self.relation} ({self.term})"
            if self.term.conditions
            else f"{self.relation} {self.term}"
        )


@dataclass(frozen=True)
class Group:
    """Holds if all the conditions of one alternative do. `mark` is !, ? or nothing."""

    alternatives: tuple[tuple["Condition", ...], ...]
    mark: str = ""

    def __str__(self) -> str:
        text = " | ".join(" ".join(map(str, conditions)) for conditions in self.alternatives)
        bare = self.mark and [len(conditions) for conditions in self.alternatives] == [1]
        return self.mark + (text if bare else f"[{text}]")


Condition = Link | Group
