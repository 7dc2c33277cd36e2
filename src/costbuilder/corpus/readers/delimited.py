"""CSV and TSV, with one document a row."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from costbuilder.corpus.readers.records import SAMPLE_RECORDS, TEXT_NAMES, Record, read_records
from costbuilder.corpus.readers.source import Content, Source
from costbuilder.text.tables import Row, stream_table

# What a file's name promises. Excel may have used another.
DELIMITERS = {".csv": ",", ".tsv": "\t", ".tab": "\t"}

# A cell with any of these is text, not the name of a column such as 見出し or 記事の番号.
_PROSE = re.compile("[。．、！？「がをにはへで]|[ぁ-ん]{2}|.{31}")
_log = logging.getLogger("costbuilder")


def read(source: Source) -> Content | None:
    """Read the text column of a CSV or TSV file, with or without a header."""
    if source.suffix not in DELIMITERS:
        return None
    name, form = source.name, source.suffix[1:].upper()
    delimiter, rows = stream_table(source.head, source.blocks, name, DELIMITERS[source.suffix])
    return read_rows(form, rows, delimiter, name, source.text_column, source.date_column)


def read_rows(
    form: str,
    rows: Iterator[Row],
    delimiter: str,
    name: str,
    wanted: Sequence[str],
    date_column: str | None,
) -> Content:
    """Read the text column of rows of cells, which may start with a title and a header."""
    sample = list(islice(rows, SAMPLE_RECORDS))
    names, first = _header([row.cells for row in sample], wanted)
    names = [
        name if name and name not in names[:index] else str(index + 1)
        for index, name in enumerate(names)
    ]
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if all(map(str.isdecimal, wanted)):
        wanted = [by_number.get(column, column) for column in wanted]
    dates = date_column and by_number.get(date_column, date_column)
    records = _named(chain(sample[first:], rows), names, delimiter, name)
    return read_records(form, records, name, wanted, dates)


def _header(rows: list[list[str]], wanted: Sequence[str]) -> tuple[list[str], int]:
    """The columns' names, and the first row of data. With no header, columns are 1, 2, ..."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    cleaned = [[cell.strip() for cell in row] for row in rows[:20]]
    by_number = bool(wanted) and all(map(str.isdecimal, wanted))
    for index, row in enumerate(cleaned):
        if wanted and not by_number and set(wanted) <= set(row):
            return row, index + 1
    # A title may stand above the header.
    top = next((index for index, count in enumerate(filled[:5]) if count > 1), 0)
    if 2 * filled.count(1) > len(filled):
        top = 0
    width = Counter(map(len, rows[top:])).most_common(1)[0][0] if rows else 0
    numbers = [str(number) for number in range(1, width + 1)]
    if not rows or not _is_header(cleaned[top]):
        return numbers, top
    return cleaned[top] + numbers[len(cleaned[top]) :] * by_number, top + 1


def _is_header(cells: list[str]) -> bool:
    return any(cell.lower() in TEXT_NAMES for cell in cells) or not any(map(_PROSE.search, cells))


def _named(rows: Iterable[Row], names: list[str], delimiter: str, file: str) -> Iterator[Record]:
    warned = False
    for cells, number, _ in rows:
        if any(cells[len(names) :]):
            if not warned:
                cause = "more cells than columns; the extra ones were joined to the last column"
                _log.warning("%s:%d: %s", file, number, cause)
            warned = True
            cells[len(names) - 1 :] = [delimiter.join(cells[len(names) - 1 :])]
        yield number, dict(zip(names, cells, strict=False))
