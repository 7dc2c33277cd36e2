"""What differs between two cost tables."""

from typing import NamedTuple

from costbuilder.costs.table import CostTable


class Standing(NamedTuple):
    frequency: int
    level: int
    cost: int


class Change(NamedTuple):
    pattern: str
    old: Standing | None
    new: Standing | None


def rows_by_pattern(table: CostTable) -> dict[str, Standing]:
    standings = map(Standing, table.frequencies, table.levels, table.costs)
    return dict(zip(table.patterns, standings, strict=True))


def compare_tables(old: CostTable, new: CostTable) -> dict[str, list[Change]]:
    """The patterns that `appeared`, `vanished` and `changed` level or cost, most frequent first."""
    before, after = rows_by_pattern(old), rows_by_pattern(new)
    return {
        "appeared": [Change(p, None, row) for p, row in after.items() if p not in before],
        "vanished": [Change(p, row, None) for p, row in before.items() if p not in after],
        "changed": [
            Change(pattern, was, row)
            for pattern, row in after.items()
            if (was := before.get(pattern)) and (was.level, was.cost) != (row.level, row.cost)
        ],
    }
