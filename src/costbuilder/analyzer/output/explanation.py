"""Why a sentence was split as it was: each bunsetsu's row of the table, and the runner-up."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.output.counted_pairs import CountedPair, neighbours_at
from costbuilder.analyzer.output.objects import result_patterns
from costbuilder.analyzer.pattern_index import look_up
from costbuilder.analyzer.runner_up import find_runners_up
from costbuilder.analyzer.search import Costs
from costbuilder.lattice.analysis import analysis_of
from costbuilder.text.cells import terminal_width

_MAX_COLUMN_WIDTH = 40


class ExplainedBunsetsu(NamedTuple):
    """A bunsetsu's span, with its pattern's row of the table."""

    start: int
    end: int
    pattern: str
    frequency: int
    cost: int


class Split(NamedTuple):
    """One way to split a sentence, and its total cost."""

    total: int
    bunsetsu: list[ExplainedBunsetsu]

    def as_json(self) -> dict[str, Any]:
        """Give the split as `jsonl` shows it."""
        return {"total": self.total, "bunsetsu": [one._asdict() for one in self.bunsetsu]}


class Explanation(NamedTuple):
    """A sentence's chosen split, and the second best if there is one."""

    chosen: Split
    runner_up: Split | None
    counts: list[CountedPair]  # of the words that meet where the two differ

    def as_json(self) -> dict[str, Any]:
        """Give the explanation as `jsonl` shows it, with the runner-up under the key `rival`."""
        more = {"counts": [pair.as_json() for pair in self.counts]} if self.counts else {}
        return {
            **self.chosen.as_json(),
            "rival": self.runner_up and self.runner_up.as_json(),
            **more,
        }

    def as_text(self, text: str) -> str:
        """Write the lines under the sentence. Of the runner-up, only what differs is listed."""
        if not self.chosen.bunsetsu:
            return ""
        own = {one[:2] for one in self.chosen.bunsetsu}
        lines = [f"  total {self.chosen.total}", *_rows(text, self.chosen.bunsetsu)]
        if self.runner_up is None:
            lines.append("  no runner-up split")
        else:
            split = "|".join(text[one.start : one.end] for one in self.runner_up.bunsetsu)
            lines.append(f"  runner-up, total {self.runner_up.total}: {split}")
            lines += _rows(text, [one for one in self.runner_up.bunsetsu if one[:2] not in own])
            lines += [f"    {pair.as_text()}" for pair in self.counts]
        return "\n".join(lines) + "\n"


def explain(engine: Engine, result: Result) -> list[Explanation]:
    """Explain the split of each sentence of a batch."""
    lattice, entries, index = result.lattice, engine.lexicon.entries, engine.table.patterns
    costs = engine.costs(lattice)
    runners_up = find_runners_up(lattice, entries, index, costs, result.paths)
    analysis = analysis_of(lattice, runners_up.paths)
    rows = look_up(index, entries, analysis)
    other = Result(
        result.batch, lattice, runners_up.paths, analysis, rows, np.ones(len(rows), np.bool_)
    )
    found = (
        _splits(engine, costs, result),
        _splits(engine, costs, other),
        runners_up.exist.tolist(),
    )
    explanations = []
    for sentence, (chosen, runner_up, exists) in enumerate(zip(*found, strict=True)):
        places = {one.start for one in chosen.bunsetsu} ^ {one.start for one in runner_up.bunsetsu}
        pairs = (
            pair for one in (result, other) for pair in neighbours_at(engine, one, sentence, places)
        )
        counts = list(dict.fromkeys(pairs)) if exists else []
        explanations.append(Explanation(chosen, runner_up if exists else None, counts))
    return explanations


def _splits(engine: Engine, costs: Costs, result: Result) -> list[Split]:
    rows = result.rows
    columns = (
        *(result.analysis.bunsetsu[side].tolist() for side in ("start", "end")),
        result_patterns(engine, result),
        *(rows[name].tolist() for name in ("frequency", "cost")),
    )
    bunsetsu = list(map(ExplainedBunsetsu, *columns))
    bounds = pairwise(result.analysis.first_bunsetsu.tolist())
    splits = []
    for (first, stop), path in zip(bounds, pairwise(result.paths.firsts.tolist()), strict=True):
        if engine.weights is None:
            total = rows["cost"][first:stop].sum()
        else:
            links = result.paths.links[slice(*path)]
            total = costs.links[links].sum() + costs.levels[rows["level"][first:stop]].sum()
        shown = [one for at, one in enumerate(bunsetsu[first:stop], first) if result.shown[at]]
        splits.append(Split(int(total), shown))
    return splits


def _rows(text: str, bunsetsu: list[ExplainedBunsetsu]) -> list[str]:
    words = _padded([text[one.start : one.end] for one in bunsetsu])
    patterns = _padded([one.pattern for one in bunsetsu])
    return [
        f"    {word}  {pattern}  frequency {one.frequency:<7}  cost {one.cost}"
        for word, pattern, one in zip(words, patterns, bunsetsu, strict=True)
    ]


def _padded(cells: list[str]) -> list[str]:
    widths = list(map(terminal_width, cells))
    widest = min(max(widths, default=0), _MAX_COLUMN_WIDTH)
    return [cell + " " * (widest - width) for cell, width in zip(cells, widths, strict=True)]
