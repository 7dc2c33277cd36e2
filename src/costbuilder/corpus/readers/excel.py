"""Excel workbooks (.xlsx), with one document a row."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

from costbuilder.corpus.readers.delimited import read_rows
from costbuilder.corpus.readers.records import SAMPLE_RECORDS, NoColumnError
from costbuilder.corpus.readers.source import Content
from costbuilder.corpus.sources import Skip
from costbuilder.text.tables import Row
from costbuilder.text.workbooks import read_sheets


def read(
    stream: Any, file: str, text_column: Sequence[str], date_column: str | None
) -> Iterator[tuple[str, Content] | Skip]:
    """Read each sheet of an open workbook as a table. Those after the first are FILE[SHEET].

    A column that was asked for need be in one sheet only.
    """
    lacking: list[tuple[str, NoColumnError]] = []
    found = False
    for index, sheet in enumerate(read_sheets(stream, file)):
        name = f"{file}[{sheet.title}]" if index else file
        rows = (Row(cells, number, number) for number, cells in sheet.rows)
        if not (sample := list(islice(rows, SAMPLE_RECORDS))):
            continue
        if sheet.hidden:
            yield Skip(name, "a hidden sheet")
            continue
        width = max(len(row.cells) for row in sample)
        for row in sample:
            row.cells.extend([""] * (width - len(row.cells)))
        try:
            content = read_rows("Excel", chain(sample, rows), "\t", name, text_column, date_column)
        except NoColumnError as error:
            lacking.append((name, error))
            continue
        found = True
        yield name, content
    if lacking and not found:
        raise lacking[0][1]
    yield from (Skip(name, "this sheet lacks a column that was named") for name, _ in lacking)
    if not (found or lacking):
        yield Skip(file, "a workbook with no text")
