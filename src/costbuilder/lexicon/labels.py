"""The conditions in which the grammar files are written.

A word has labels: its JUMAN tags, `=lemma`, its script and length, and the names that
grammar.yaml defines. A condition is terms separated by spaces, all of which must hold. A term is
labels separated by `|`, one of which the word must have, or, after `!`, none. A list of conditions
holds when any of them does.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

Labels = frozenset[str]
Condition = str | list[str]


@cache
def terms(condition: str) -> list[tuple[bool, Labels]]:
    """Give each term of a condition: whether it is negated, and its labels."""
    return [
        (term.startswith("!"), frozenset(term.removeprefix("!").split("|")))
        for term in condition.split()
    ]


def alternatives(condition: Condition) -> list[str]:
    """List the conditions of which any one must hold."""
    return [condition] if isinstance(condition, str) else condition


def holds(condition: Condition, labels: Labels) -> bool:
    """Test a condition on a word's labels."""
    return any(
        all(labels.isdisjoint(names) == negated for negated, names in terms(alternative))
        for alternative in alternatives(condition)
    )


def mentioned(conditions: Iterable[Condition]) -> Iterator[str]:
    """Yield every label that the conditions name."""
    for condition in conditions:
        for alternative in alternatives(condition):
            for _, names in terms(alternative):
                yield from names


def with_defined(labels: Labels, definitions: Mapping[str, Condition]) -> Labels:
    """Add each defined label whose condition holds. A definition may use those before it."""
    for name, condition in definitions.items():
        if holds(condition, labels):
            labels |= {name}
    return labels
