"""Giving the patterns of a correction the levels at which its split wins under `paper` scoring.

The costliest of the patterns is made one level cheaper at a time, until the analyzer chooses the
split in every sentence that it is tried on.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.atomic import scratch_folder
from costbuilder.costs.levels import COSTS, UNSEEN_LEVEL
from costbuilder.costs.patterns import patterns_of
from costbuilder.costs.pieces import Pieces, compile_pieces
from costbuilder.costs.rules import parse_rules
from costbuilder.costs.table import UNSEEN, CostTable, write_parquet
from costbuilder.lattice.build import batch_of
from costbuilder.lattice.rows import rows_of
from costbuilder.lexicon.store import Lexicon, load_details, load_lexicon
from costbuilder.lexicon.user_words import read_user_dictionary
from costbuilder.mining.corrections.analyses import nearest_analyses, rows_of_splits
from costbuilder.mining.corrections.contexts import CorrectionContext
from costbuilder.text.strings import unpack_strings

# One correction's levels may undo another's, so all are gone through again.
_MAX_ROUNDS = 4


class Outcome(NamedTuple):
    """How a correction fares with the fitted levels.

    Of the sentences `tried`, the lattice has the split in `possible`, and it wins in `won`.
    """

    patterns: list[str]
    tried: int
    possible: int
    won: int

    def problem(self) -> str:
        """Say why the split does not always win, or nothing if it does."""
        if self.won == self.tried:
            return ""
        where = f" in {self.tried - self.won} of {self.tried} sentences tried" if self.won else ""
        if self.won >= self.possible:
            why = "the grammar or the dictionary does not allow this split"
        else:
            why = "another split is as cheap even at the best level"
        return f"cannot win under paper scoring{where}: {why}"


class _Target(NamedTuple):
    """A correction's contexts, each with its split's patterns, or none if the lattice lacks it."""

    contexts: Sequence[CorrectionContext]
    patterns: list[list[str]]


class _LevelFitter:
    """Changes levels in an engine's table, and tests which splits it then chooses."""

    def __init__(self, engine: Engine, table: CostTable) -> None:
        self._engine, self._rows = engine, engine.table.patterns.rows
        self._row_of = {pattern: row for row, pattern in enumerate(table.patterns)}
        self.levels = dict(zip(table.patterns, table.levels, strict=True))

    def set_level(self, pattern: str, level: int) -> None:
        self.levels[pattern] = level
        row = self._rows[self._row_of[pattern]]
        row["level"], row["cost"] = level, COSTS[level - 1]

    def wins(self, target: _Target) -> list[bool]:
        analysis = self._engine.run(
            batch_of([context.text for context in target.contexts])
        ).analysis
        return [bool(rows) for rows in rows_of_splits(analysis, target.contexts)]

    def raise_levels(self, target: _Target) -> bool:
        """Keep the fewest steps that win the most sentences. Returns whether any were kept."""
        steps: list[str] = []
        most = kept = 0
        while True:
            wins = self.wins(target)
            if sum(wins) > most:
                most, kept = sum(wins), len(steps)
            lost = (found for found, won in zip(target.patterns, wins, strict=True) if not won)
            open_ = {p for found in lost for p in found if self.levels[p] > 1}
            if not open_:
                break
            steps.append(max(sorted(open_), key=self.levels.__getitem__))
            self.set_level(steps[-1], self.levels[steps[-1]] - 1)
        for pattern in steps[kept:]:
            self.set_level(pattern, self.levels[pattern] + 1)
        # A step that came before the deciding one may have been idle.
        for pattern in reversed(steps[:kept]):
            self.set_level(pattern, self.levels[pattern] + 1)
            if sum(self.wins(target)) < most:
                self.set_level(pattern, self.levels[pattern] - 1)
        return kept > 0


def fit_levels(
    table: CostTable,
    contexts: Sequence[Sequence[CorrectionContext]],
    user_dict: str | None,
    scratch: Path,
) -> tuple[CostTable, list[Outcome]]:
    """Give the table with its levels fitted to the corrections, and the outcome of each.

    `contexts` has those of each correction.
    """
    user = read_user_dictionary(user_dict) if user_dict else None
    lexicon = load_lexicon(table.units, user)
    pieces = compile_pieces(parse_rules(table.rules, "the pattern rules"), load_details(user))
    targets = [_Target(some, _patterns_of_splits(lexicon, pieces, some)) for some in contexts]
    own = [list(dict.fromkeys(p for found in target.patterns for p in found)) for target in targets]
    involved = {pattern for patterns in own for pattern in patterns}

    earned = dict(zip(table.patterns[:-1], table.levels, strict=False))
    earned |= dict.fromkeys(sorted(involved - earned.keys()), UNSEEN_LEVEL)
    draft = _with_levels(table, earned)
    with scratch_folder(scratch) as folder:
        write_parquet(draft, path := Path(folder, "costs.parquet"))
        fitter = _LevelFitter(
            load_engine(Settings(db=path, scoring="paper", user_dict=user_dict)), draft
        )
    for _ in range(_MAX_ROUNDS):
        if not sum(map(fitter.raise_levels, targets)):
            break

    outcomes = [
        Outcome(
            patterns,
            len(target.contexts),
            sum(map(bool, target.patterns)),
            sum(fitter.wins(target)),
        )
        for target, patterns in zip(targets, own, strict=True)
    ]
    levels = {pattern: level for pattern, level in fitter.levels.items() if level < UNSEEN_LEVEL}
    corrected = {pattern: earned[pattern] for pattern in sorted(involved & levels.keys())}
    return replace(_with_levels(table, levels), corrected=corrected), outcomes


def _with_levels(table: CostTable, levels: dict[str, int]) -> CostTable:
    """`levels` has the table's patterns in their order, and then any that were never counted."""
    counted = table.frequencies[:-1]
    column = [*levels.values(), UNSEEN_LEVEL]
    return replace(
        table,
        patterns=[*levels, UNSEEN],
        frequencies=counted + [0] * (len(column) - len(counted)),
        levels=column,
        costs=[COSTS[level - 1] for level in column],
        meta=table.meta | {"patterns": len(levels)},
    )


def _patterns_of_splits(
    lexicon: Lexicon, pieces: Pieces, contexts: Sequence[CorrectionContext]
) -> list[list[str]]:
    analysis = nearest_analyses(lexicon, contexts, paper_only=True)
    patterns = unpack_strings(patterns_of(pieces, lexicon.entries["role"], rows_of(analysis)))
    return [[patterns[row] for row in rows] for rows in rows_of_splits(analysis, contexts)]
