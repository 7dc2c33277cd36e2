"""Compiles the grammar's rules into a table of what may join or split."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError
from costbuilder.lexicon import arrays
from costbuilder.lexicon.grammar import Grammar
from costbuilder.lexicon.labels import Condition, Labels, alternatives, holds

_STATUS = {"barred": arrays.BARRED, "marked": arrays.MARKED, "free": arrays.FREE}
_MAX_CLASSES = 256


class Relations(NamedTuple):
    """Whether two neighbouring words may join or split, and the classes of each kind of word.

    `table` is indexed [convention, space between, left_class, right_class].
    """

    table: np.ndarray
    left_class: np.ndarray
    right_class: np.ndarray


def group_label(number: int) -> str:
    """Name the label that the words of one group in function_words.yaml share."""
    return f"group{number}"


def compile_relations(grammar: Grammar, kinds: Sequence[Labels]) -> Relations:
    """Apply the grammar's rules to every pair of kinds of word.

    Kinds of word that no rule tells apart share a class, which keeps the table small.
    """
    attachments = [
        {"left": group["after"], "right": group_label(number), "join": group.get("join", "free")}
        for number, group in enumerate(grammar.function_words)
    ]
    rules = [*attachments, *grammar.joins["rules"]]
    plain = _apply(rules, kinds)
    corrected = _apply([*rules, *grammar.match_rules["rules"]], kinds)
    table = np.zeros(plain["join"].shape, arrays.RELATION)
    for action in ("join", "split"):
        table[action] = plain[action]
        table[f"corrected_{action}"] = corrected[action]
    cells = table.view(np.uint32)
    left_members, left_class = _classes(np.moveaxis(cells, 2, 0))
    right_members, right_class = _classes(np.moveaxis(cells, 3, 0))
    if max(len(left_members), len(right_members)) > _MAX_CLASSES:
        cause = f"the rules tell more than {_MAX_CLASSES} kinds of word apart"
        raise InputError(cause, grammar.folder)
    return Relations(
        np.ascontiguousarray(table[:, :, left_members][:, :, :, right_members]),
        left_class,
        right_class,
    )


def _classes(rows: np.ndarray) -> tuple[list[int], np.ndarray]:
    """One member of each class of equal rows, and each row's class."""
    seen: dict[bytes, int] = {}
    first = [seen.setdefault(row.tobytes(), index) for index, row in enumerate(rows)]
    members, classes = np.unique(first, return_inverse=True)
    return members.tolist(), classes


def _apply(rules: list[dict[str, Any]], kinds: Sequence[Labels]) -> dict[str, np.ndarray]:
    @cache
    def members(alternative: str) -> set[int]:
        return {index for index, labels in enumerate(kinds) if holds(alternative, labels)}

    def chosen(condition: Condition) -> list[int]:
        return sorted(set().union(*map(members, alternatives(condition))))

    shape = (len(CONVENTIONS), 2, len(kinds), len(kinds))
    status = {"join": np.zeros(shape, np.uint8), "split": np.zeros(shape, np.uint8)}
    for rule in rules:
        cells = np.ix_(
            [i for i, name in enumerate(CONVENTIONS) if rule.get("units", name) == name],
            [gap for gap in (0, 1) if rule.get("space", gap) == gap],
            chosen(rule.get("right", "any")),
            chosen(rule.get("left", "any")),
        )
        for action in status.keys() & rule.keys():
            status[action][cells] = _STATUS[rule[action]]
    for edge in (np.s_[:, :, chosen("end")], np.s_[:, :, :, chosen("begin")]):
        status["join"][edge] = arrays.BARRED
    stuck = (status["join"] == arrays.BARRED) & (status["split"] == arrays.BARRED)
    joins = np.zeros(shape, bool)
    joins[:, :, chosen("function|closer")] = True
    joins[:, :, :, chosen("opener !begin")] = True
    joins[:, :, chosen("end")] = False
    joins[:, :, :, chosen("begin")] = False
    status["join"][stuck & joins] = arrays.FORCED
    status["split"][stuck & ~joins] = arrays.FORCED
    return status
