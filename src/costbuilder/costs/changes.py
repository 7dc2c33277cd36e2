"""What differs between two cost tables."""

from typing import NamedTuple

from costbuilder.costs.table import CostTable


class TableRow(NamedTuple):
    """What a table says of one pattern."""

    frequency: int
    level: int
    cost: int


class Change(NamedTuple):
    """A pattern's row in the old table and in the new, or None where it has none."""

    pattern: str
    old: TableRow | None
    new: TableRow | None


def rows_by_pattern(table: CostTable) -> dict[str, TableRow]:
    """Index a table's rows by their pattern."""
    rows = map(TableRow, table.frequencies, table.levels, table.costs)
    return dict(zip(table.patterns, rows, strict=True))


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
