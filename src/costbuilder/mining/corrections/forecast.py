"""Whether each split that the review queue offers could win under `paper` scoring.

A correction can at most give its patterns the best level, so that is what is tried, on the first
example of each listed disagreement.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from costbuilder.analyzer.count_index import NO_COUNTS
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.pattern_index import index_table
from costbuilder.analyzer.search import Costs, best_paths
from costbuilder.costs.levels import COSTS
from costbuilder.costs.patterns import patterns_of
from costbuilder.costs.pieces import Pieces, compile_pieces
from costbuilder.costs.rules import parse_rules
from costbuilder.costs.table import CostTable
from costbuilder.lattice.analysis import Analysis, analysis_of
from costbuilder.lattice.arrays import Lattice
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.rows import rows_of
from costbuilder.lexicon.store import EntryDetails, Lexicon
from costbuilder.mining.corrections.analyses import nearest_in, rows_of_splits
from costbuilder.mining.corrections.contexts import CorrectionContext
from costbuilder.mining.corrections.file import BAR
from costbuilder.mining.corrections.queue import Disagreement, Queue
from costbuilder.text.batches import batched
from costbuilder.text.strings import unpack_strings

ALREADY, CAN_WIN, NOT_ALLOWED, TOO_COSTLY = "already", "yes", "no: grammar", "no: cost"

_BATCH_CHARACTERS = 50_000


@dataclass
class _Choice:
    """One split of a disagreement. It has no `patterns` unless the lattice allows it."""

    context: CorrectionContext
    verdict: str = NOT_ALLOWED
    patterns: Sequence[str] = ()


def add_forecasts(queue: Queue, table: CostTable, lexicon: Lexicon, details: EntryDetails) -> None:
    """Fill in `can_win` of every listed disagreement."""
    listed = [one for kind in queue["listed"] for one in kind["disagreements"]]
    choices = list(map(_choices, listed))
    pieces = compile_pieces(parse_rules(table.rules, "the pattern rules", checked=True), details)
    engine = Engine(lexicon, details, index_table(table, pieces), "viterbi", lambda: NO_COUNTS)
    rows = [list(own.values()) for own in choices if own]
    for batch in batched(rows, lambda row: len(row[0].context.text), _BATCH_CHARACTERS):
        _try_as_it_is(engine, pieces, batch)
    _try_best_levels(engine, table, pieces, [one for row in rows for one in row if one.patterns])
    for one, own in zip(listed, choices, strict=True):
        one["can_win"] = [own[split].verdict if own else "" for split in one["splits"]]


def _choices(disagreement: Disagreement) -> dict[str, _Choice]:
    """By their split. There are none if the text has a bar of its own, which no split can spell."""
    before, own, after = disagreement["examples"][0]
    before, after = before.removeprefix("…"), after.removesuffix("…")
    choices = {}
    for split in disagreement["splits"] if BAR not in own else ():
        parts = split.split(BAR)
        _, *cuts = accumulate(map(len, parts[:-1]), initial=len(before) + own.find("".join(parts)))
        bounds = [len(before), *cuts, len(before) + len(own)]
        choices[split] = _Choice(CorrectionContext(before + own + after, bounds))
    return choices


def _try_as_it_is(engine: Engine, pieces: Pieces, rows: list[list[_Choice]]) -> None:
    """Find which choices win already, and the patterns of the others that the lattice allows."""
    lattice, costs = _lattice(engine, [row[0] for row in rows])
    analysis = _search(engine, lattice, costs)
    for turn in range(max(map(len, rows))):
        choices = [row[turn % len(row)] for row in rows]
        contexts = [choice.context for choice in choices]
        nearest = nearest_in(lattice, contexts, costs.links)
        patterns = unpack_strings(
            patterns_of(pieces, engine.lexicon.entries["role"], rows_of(nearest))
        )
        found = rows_of_splits(analysis, contexts), rows_of_splits(nearest, contexts)
        for choice, won, allowed in zip(choices, *found, strict=True):
            if won:
                choice.verdict = ALREADY
            else:
                choice.patterns = [patterns[row] for row in allowed]


def _try_best_levels(
    engine: Engine, table: CostTable, pieces: Pieces, choices: list[_Choice]
) -> None:
    wanted = {pattern for choice in choices for pattern in choice.patterns}
    table = _with_unseen(table, sorted(wanted.difference(table.patterns)))
    engine = replace(engine, table=index_table(table, pieces))
    row_of = {pattern: row for row, pattern in enumerate(table.patterns)}
    groups = defaultdict(list)
    for choice in choices:
        groups[tuple(row_of[pattern] for pattern in choice.patterns)].append(choice)
    pattern_costs = engine.table.patterns.rows["cost"]
    for batch in batched(groups.items(), _characters, _BATCH_CHARACTERS):
        lattice, costs = _lattice(engine, [choice for _, group in batch for choice in group])
        for (rows, group), part in zip(batch, _parts(lattice, batch), strict=True):
            former = pattern_costs[list(rows)]
            pattern_costs[list(rows)] = COSTS[0]
            wins = rows_of_splits(_search(engine, part, costs), [one.context for one in group])
            pattern_costs[list(rows)] = former
            for choice, won in zip(group, wins, strict=True):
                choice.verdict = CAN_WIN if won else TOO_COSTLY


def _characters(group: tuple[object, list[_Choice]]) -> int:
    return sum(len(choice.context.text) for choice in group[1])


def _parts(lattice: Lattice, groups: Sequence[tuple[object, list[_Choice]]]) -> Iterator[Lattice]:
    """The lattice of each group's sentences alone."""
    first = 0
    for _, group in groups:
        yield lattice._replace(extents=lattice.extents[first : first + len(group) + 1])
        first += len(group)


def _lattice(engine: Engine, choices: list[_Choice]) -> tuple[Lattice, Costs]:
    lattice = build_lattice(engine.lexicon, batch_of([one.context.text for one in choices]))
    return lattice, engine.costs(lattice)


def _search(engine: Engine, lattice: Lattice, costs: Costs) -> Analysis:
    paths = best_paths(lattice, engine.lexicon.entries, engine.table.patterns, costs)
    return analysis_of(lattice, paths)


def _with_unseen(table: CostTable, patterns: list[str]) -> CostTable:
    """Add a row like that of `<unseen>` for each pattern."""
    return replace(
        table,
        patterns=[*table.patterns[:-1], *patterns, table.patterns[-1]],
        frequencies=table.frequencies + [0] * len(patterns),
        levels=table.levels + table.levels[-1:] * len(patterns),
        costs=table.costs + table.costs[-1:] * len(patterns),
    )
