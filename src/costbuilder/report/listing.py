"""Tables and their differences, as lines for a terminal."""

import csv
import unicodedata
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING

from costbuilder.costs.changes import Change, compare_tables
from costbuilder.costs.table import CostTable
from costbuilder.text.cells import printable, terminal_width

if TYPE_CHECKING:
    from costbuilder.costs.merges import Merge

MAX_TARGETS = 6

_TITLES = {"appeared": "appeared", "vanished": "vanished", "changed": "changed level"}
_SIGNS = {"appeared": "+", "vanished": "-", "changed": "~"}
_PATTERN_COLUMNS = 24


def table_file(path: str | Path) -> Path:
    """Find the table that a path means: the file itself, or a results folder's costs.sqlite."""
    return Path(path, "costs.sqlite") if Path(path).is_dir() else Path(path)


def pattern_lines(table: CostTable, query: str, beside: Path) -> Iterator[str]:
    """The patterns that contain `query`, or with * or ? in it, those that it fits whole.

    Examples come from the costs.csv in the folder `beside`, if that is of the same table.
    """
    query = unicodedata.normalize("NFKC", query).strip().replace("[", "[[]")
    query = query if "*" in query or "?" in query else f"*{query}*"
    examples = _examples(beside / "costs.csv")
    rows = zip(table.patterns, table.frequencies, table.levels, table.costs, strict=True)
    for pattern, frequency, level, cost in rows:
        if fnmatchcase(unicodedata.normalize("NFKC", pattern), query):
            label = pattern + " (corrected)" * (pattern in table.corrected)
            example = examples.get((pattern, str(frequency)), "")
            yield f"{frequency:11}{level:7}{cost:6}  {_padded(label)}  {example}".rstrip()


def difference_lines(old: CostTable, new: CostTable) -> Iterator[str]:
    """List the patterns that appeared, vanished or changed level between two tables."""
    from costbuilder.costs.merges import find_merges

    changes = compare_tables(old, new)
    counts = ", ".join(f"{len(changes[name]):,} {title}" for name, title in _TITLES.items())
    yield f"{len(old.patterns) - 1:,} patterns, then {len(new.patterns) - 1:,}: {counts}"
    if old.units != new.units:
        yield f"The units were {old.units}, and are {new.units}."
    if old.rules != new.rules:
        yield "The pattern rules differ."
    if merges := find_merges(old, new):
        yield f"\n{'merged':{_PATTERN_COLUMNS + 24}}{'bunsetsu moved':>22}"
        yield from (f"> {_padded(_merge(merge), 22)} {merge.moved:>21}" for merge in merges)
    for name, title in _TITLES.items():
        if changes[name]:
            yield f"\n{title:{_PATTERN_COLUMNS + 2}}{'frequency':>22}{'level':>10}{'cost':>12}"
            yield from (f"{_SIGNS[name]} {_change(change)}" for change in changes[name])


def _merge(merge: "Merge") -> str:
    more = len(merge.into) - MAX_TARGETS
    into = ", ".join(merge.into[:MAX_TARGETS]) + f" and {more} more" * (more > 0)
    return f"{merge.pattern}{'' if merge.whole else ' (in part)'} → {into}"


def _change(change: Change) -> str:
    sides = filter(None, (change.old, change.new))
    frequency, level, cost = (" → ".join(map(str, both)) for both in zip(*sides, strict=True))
    return f"{_padded(change.pattern)}{frequency:>22}{level:>10}{cost:>12}"


def _padded(text: str, more: int = 0) -> str:
    return text + " " * (_PATTERN_COLUMNS + more - terminal_width(text))


def _examples(path: Path) -> dict[tuple[str, str], str]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = csv.DictReader(file, restval="")
            return {(r["pattern"], r["frequency"]): _one_line(r["example_1"]) for r in rows}
    except (OSError, UnicodeError, KeyError, csv.Error):
        return {}


def _one_line(text: str) -> str:
    """An example with a plain space for each control character and each other kind of space."""
    return "".join(" " if char.isspace() else char for char in printable(text, lambda _: " "))
