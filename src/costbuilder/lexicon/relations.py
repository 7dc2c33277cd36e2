"""Compiles the grammar's rules into a table of what may join or split."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError
from costbuilder.lexicon import arrays
from costbuilder.lexicon.grammar import Grammar
from costbuilder.lexicon.labels import Condition, Labels, alternatives, terms

_STATUS = {"barred": arrays.BARRED, "marked": arrays.MARKED, "free": arrays.FREE}
_MAX_CLASSES = 256
# Where the rules allow neither a join nor a split, these join the word on that side.
_JOINS_LEFT, _JOINS_RIGHT = "function|closer", "opener !begin"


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
    # The tables below grow with the square of the number of kinds.
    distinct, kind_of = _classes(_conditions_met([*rules, *grammar.match_rules["rules"]], kinds))
    kinds = [kinds[index] for index in distinct]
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
        left_class[kind_of],
        right_class[kind_of],
    )


def _conditions_met(rules: list[dict[str, Any]], kinds: Sequence[Labels]) -> np.ndarray:
    """A row for each kind, with a flag for each condition that `_apply` tests."""
    conditions = [rule.get(side, "any") for rule in rules for side in ("left", "right")]
    conditions += ["begin", "end", _JOINS_LEFT, _JOINS_RIGHT]
    chosen = _chooser(kinds)
    return np.stack([chosen(condition) for condition in conditions], axis=1)


def _chooser(kinds: Sequence[Labels]) -> Callable[[Condition], np.ndarray]:
    """Give a function that flags the kinds of which a condition holds."""

    @cache
    def having(names: Labels) -> np.ndarray:
        return ~np.fromiter(map(names.isdisjoint, kinds), bool, len(kinds))

    def chosen(condition: Condition) -> np.ndarray:
        flags = np.zeros(len(kinds), bool)
        for alternative in alternatives(condition):
            met = [having(names) != negated for negated, names in terms(alternative)]
            flags |= np.all(met, axis=0)
        return flags

    return chosen


def _classes(rows: np.ndarray) -> tuple[list[int], np.ndarray]:
    """One member of each class of equal rows, and each row's class."""
    seen: dict[bytes, int] = {}
    first = [seen.setdefault(row.tobytes(), index) for index, row in enumerate(rows)]
    members, classes = np.unique(first, return_inverse=True)
    return members.tolist(), classes


def _apply(rules: list[dict[str, Any]], kinds: Sequence[Labels]) -> dict[str, np.ndarray]:
    chosen = _chooser(kinds)
    shape = (len(CONVENTIONS), 2, len(kinds), len(kinds))
    status = {"join": np.zeros(shape, np.uint8), "split": np.zeros(shape, np.uint8)}
    for rule in rules:
        cells = np.ix_(
            np.array([rule.get("units", name) == name for name in CONVENTIONS]),
            np.array([rule.get("space", gap) == gap for gap in (0, 1)]),
            chosen(rule.get("right", "any")),
            chosen(rule.get("left", "any")),
        )
        for action in status.keys() & rule.keys():
            status[action][cells] = _STATUS[rule[action]]
    for edge in (np.s_[:, :, chosen("end")], np.s_[:, :, :, chosen("begin")]):
        status["join"][edge] = arrays.BARRED
    stuck = (status["join"] == arrays.BARRED) & (status["split"] == arrays.BARRED)
    joins = np.zeros(shape, bool)
    joins[:, :, chosen(_JOINS_LEFT)] = True
    joins[:, :, :, chosen(_JOINS_RIGHT)] = True
    joins[:, :, chosen("end")] = False
    joins[:, :, :, chosen("begin")] = False
    status["join"][stuck & joins] = arrays.FORCED
    status["split"][stuck & ~joins] = arrays.FORCED
    return status
