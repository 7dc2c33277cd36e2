"""The table and the review queue, as files that a spreadsheet opens."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from costbuilder.costs.table import COLUMNS
from costbuilder.lattice.rows import MATCHES
from costbuilder.mining.corrections.file import BAR, COLUMN
from costbuilder.mining.corrections.queue import Queue
from costbuilder.mining.examples import Example
from costbuilder.mining.shard_counts import MAX_EXAMPLES
from costbuilder.report.findings import Findings
from costbuilder.text.cells import spreadsheet_cell

Row = Sequence[object]


def patterns_csv(findings: Findings) -> str:
    """Give the text of costs.csv: the table, with each pattern's class and examples."""
    table = findings.table
    header = [*COLUMNS, "class", "corrected", *(f"example_{n + 1}" for n in range(MAX_EXAMPLES))]
    classes = [*findings.classes, ""]
    columns = zip(
        table.patterns, table.frequencies, table.levels, table.costs, classes, strict=True
    )
    rows = (
        [
            *row,
            "yes" * (row[0] in table.corrected),
            *map(_bracketed, findings.examples.get(row[0], ())),
        ]
        for row in columns
    )
    return _sheet(header, rows, ",")


def review_tsv(queue: Queue) -> str:
    """Give the text of review.tsv: the disagreements, with an empty column for corrections."""
    header = ["kind", "kind_count", "count", "stretch", *MATCHES, COLUMN, "example_1", "example_2"]
    return _sheet(header, _review_rows(queue), "\t")


def kind_name(patterns: Sequence[str]) -> str:
    """Name a kind of disagreement by the patterns of each match."""
    return " / ".join(patterns)


def _review_rows(queue: Queue) -> Iterator[Row]:
    for kind in queue["listed"]:
        about: Row = [kind_name(kind["patterns"]), kind["count"]]
        for one in kind["disagreements"]:
            text, examples = one["splits"][0].replace(BAR, ""), map(_bracketed, one["examples"])
            yield [*about, one["count"], text, *one["splits"], "", *examples]


def _bracketed(example: Example) -> str:
    return "{}【{}】{}".format(*example)


def _sheet(header: Row, rows: Iterable[Row], delimiter: str) -> str:
    """Without the byte order mark, Excel would read UTF-8 as CP932."""
    sheet = io.StringIO()
    writer = csv.writer(sheet, delimiter=delimiter)
    writer.writerow(header)
    writer.writerows(
        [*map(spreadsheet_cell, row), *[""] * (len(header) - len(row))] for row in rows
    )
    return "\ufeff" + sheet.getvalue().replace("\0", "\ufffd")
