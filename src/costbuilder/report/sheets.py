"""The table and the review queue, as files that a spreadsheet opens."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from costbuilder.costs.table import COLUMNS, UNSEEN
from costbuilder.lattice.rows import MATCHES
from costbuilder.mining.corrections.file import BAR, COLUMN, KIND_COLUMN, kind_name
from costbuilder.mining.corrections.queue import Queue
from costbuilder.mining.examples import Example
from costbuilder.mining.shard_counts import MAX_EXAMPLES
from costbuilder.report.findings import Findings
from costbuilder.text.cells import spreadsheet_cell

Row = Sequence[object]


def patterns_csv(findings: Findings) -> str:
    """Give the text of costs.csv: the table, with each pattern's class, examples and words."""
    examples = (f"example_{n + 1}" for n in range(MAX_EXAMPLES))
    header = [*COLUMNS, "class", "corrected", *examples, "found", "top_words"]
    return _sheet(header, _pattern_rows(findings), ",")


def review_tsv(queue: Queue) -> str:
    """Give the text of review.tsv: the disagreements, with empty columns for corrections."""
    header = ["kind", "kind_count", "count", "stretch", *MATCHES, COLUMN, "example_1", "example_2"]
    header += [KIND_COLUMN, *(f"{match}_can_win" for match in MATCHES)]
    return _sheet(header, _review_rows(queue), "\t")


def _pattern_rows(findings: Findings) -> Iterator[Row]:
    table, classes = findings.table, [*findings.classes, ""]
    columns = table.patterns, table.frequencies, table.levels, table.costs, classes
    for pattern, *numbers in zip(*columns, strict=True):
        examples = _examples(findings.examples.get(pattern, []), MAX_EXAMPLES)
        row = [pattern, *numbers, "yes" * (pattern in table.corrected), *examples]
        if findings.found is not None and pattern != UNSEEN:
            frequency, words = findings.found.get(pattern, (0, []))
            row += [frequency, ", ".join(f"{word} {count}" for word, count in words)]
        yield row


def _review_rows(queue: Queue) -> Iterator[Row]:
    for kind in queue["listed"]:
        about: Row = [kind_name(kind["patterns"]), kind["count"]]
        for one in kind["disagreements"]:
            text, examples = one["splits"][0].replace(BAR, ""), _examples(one["examples"], 2)
            yield [*about, one["count"], text, *one["splits"], "", *examples, "", *one["can_win"]]


def _examples(examples: list[Example], cells: int) -> list[str]:
    return ["{}【{}】{}".format(*one) for one in examples] + [""] * (cells - len(examples))


def _sheet(header: Row, rows: Iterable[Row], delimiter: str) -> str:
    """Without the byte order mark, Excel would read UTF-8 as CP932."""
    sheet = io.StringIO()
    writer = csv.writer(sheet, delimiter=delimiter)
    writer.writerow(header)
    writer.writerows(
        [*map(spreadsheet_cell, row), *[""] * (len(header) - len(row))] for row in rows
    )
    return "\ufeff" + sheet.getvalue().replace("\0", "\ufffd")
