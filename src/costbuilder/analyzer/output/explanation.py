"""Why a sentence was split as it was: each bunsetsu's row of the table, and the best rival."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.output.objects import patterns_of
from costbuilder.analyzer.pattern_index import look_up
from costbuilder.analyzer.runner_up import best_rivals
from costbuilder.analyzer.search import Prices
from costbuilder.lattice.analysis import analysis_of
from costbuilder.text.cells import terminal_width

_WIDEST_COLUMN = 40


class Priced(NamedTuple):
    start: int
    end: int
    pattern: str
    frequency: int
    cost: int


class Split(NamedTuple):
    total: int
    bunsetsu: list[Priced]

    def as_json(self) -> dict[str, Any]:
        return {"total": self.total, "bunsetsu": [unit._asdict() for unit in self.bunsetsu]}


class Explanation(NamedTuple):
    chosen: Split
    rival: Split | None

    def as_json(self) -> dict[str, Any]:
        return {**self.chosen.as_json(), "rival": self.rival and self.rival.as_json()}

    def as_text(self, text: str) -> str:
        """Lines to stand under the sentence. Of the rival, only what differs is listed."""
        if not self.chosen.bunsetsu:
            return ""
        own = {unit[:2] for unit in self.chosen.bunsetsu}
        lines = [f"  total {self.chosen.total}", *_rows(text, self.chosen.bunsetsu)]
        if self.rival is None:
            lines.append("  no rival split")
        else:
            split = "|".join(text[unit.start : unit.end] for unit in self.rival.bunsetsu)
            lines.append(f"  rival, total {self.rival.total}: {split}")
            lines += _rows(text, [unit for unit in self.rival.bunsetsu if unit[:2] not in own])
        return "\n".join(lines) + "\n"


def explain(engine: Engine, result: Result) -> list[Explanation]:
    """One for each sentence of the batch."""
    lattice, entries, index = result.lattice, engine.lexicon.entries, engine.table.patterns
    prices = engine.prices(lattice)
    rivals = best_rivals(lattice, entries, index, prices, result.paths)
    analysis = analysis_of(lattice, rivals.paths)
    rows = look_up(index, entries, analysis)
    other = Result(
        result.batch, lattice, rivals.paths, analysis, rows, np.ones(len(rows), np.bool_)
    )
    found = (_splits(engine, prices, result), _splits(engine, prices, other), rivals.exist.tolist())
    return [
        Explanation(chosen, rival if exists else None)
        for chosen, rival, exists in zip(*found, strict=True)
    ]


def _splits(engine: Engine, prices: Prices, result: Result) -> list[Split]:
    rows = result.rows
    columns = (
        *(result.analysis.bunsetsu[side].tolist() for side in ("start", "end")),
        patterns_of(engine, result),
        *(rows[name].tolist() for name in ("frequency", "cost")),
    )
    units = list(map(Priced, *columns))
    bounds = pairwise(result.analysis.first_bunsetsu.tolist())
    splits = []
    for (first, stop), path in zip(bounds, pairwise(result.paths.firsts.tolist()), strict=True):
        if engine.weights is None:
            total = rows["cost"][first:stop].sum()
        else:
            links = result.paths.links[slice(*path)]
            total = prices.links[links].sum() + prices.levels[rows["level"][first:stop]].sum()
        shown = [unit for at, unit in enumerate(units[first:stop], first) if result.shown[at]]
        splits.append(Split(int(total), shown))
    return splits


def _rows(text: str, units: list[Priced]) -> list[str]:
    words = _padded([text[unit.start : unit.end] for unit in units])
    patterns = _padded([unit.pattern for unit in units])
    return [
        f"    {word}  {pattern}  frequency {unit.frequency:<7}  cost {unit.cost}"
        for word, pattern, unit in zip(words, patterns, units, strict=True)
    ]


def _padded(cells: list[str]) -> list[str]:
    widths = list(map(terminal_width, cells))
    widest = min(max(widths, default=0), _WIDEST_COLUMN)
    return [cell + " " * (widest - width) for cell, width in zip(cells, widths, strict=True)]
