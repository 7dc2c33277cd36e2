"""The one reader of CSV and TSV, however a spreadsheet or a person saved them.

`read_small_table` reads one that is in memory: a user dictionary, corrections or a thesaurus.
`stream_table` reads one of any size, such as a corpus. Both take commas, tabs or semicolons, obey
Excel's `sep=` line, and leave out blank rows. What the cells mean is left to the caller.
`read_table_text` gives a small table's text, whether its file is text or a workbook.
"""

import csv
import io
import logging
import re
import zlib
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from os import PathLike
from typing import NamedTuple

from costbuilder.errors import InputError
from costbuilder.text.decoding import read_blocks, unpacked
from costbuilder.text.workbooks import may_be_workbook, read_sheets

MAX_CELL_CHARACTERS = 1 << 24
MAX_SMALL_TABLE_BYTES = 1 << 29
WIDE_COMMA = "，"

_DELIMITERS = ",\t;"
_DECLARATION = re.compile(r"sep=(.)\n")
_ANY_DELIMITER = re.compile(f"[{_DELIMITERS}{WIDE_COMMA}]")
_JAPANESE_COMMA = re.compile("[，、]")
_LINE_BREAK = re.compile("\r*\n")
_SAMPLE_ROWS = 200
_SAMPLE_LINES = 2000
_SAMPLE_CHARACTERS = 1 << 16

# Given a row of two cells or more, how many signs it shows of having been split rightly.
Recognizer = Callable[[list[str]], int]


class Row(NamedTuple):
    """A row's cells, untrimmed, and its first and last line: a quoted cell may span lines."""

    cells: list[str]
    line: int
    last_line: int


class Quoting(NamedTuple):
    """How quotation marks are read.

    With `strict`, a quoted cell must end at its closing mark. With `after_space`, a mark opens a
    quoted cell even if spaces come before it.
    """

    strict: bool = True
    after_space: bool = True


_USUAL_QUOTING = Quoting()


def read_table_text(path: str | PathLike[str], encoding: str | None = None) -> str:
    """Read a small table's file: text in any encoding, or a workbook, which is given as TSV."""
    return table_text(table_bytes(path), str(path), encoding)


def table_bytes(path: str | PathLike[str]) -> bytes:
    """Read the bytes of a small table, unpacked if it is gzipped."""
    data = bytearray()
    try:
        with open(path, "rb") as file:
            stream = unpacked(file)
            while block := stream.read(1 << 20):
                data += block
                if len(data) > MAX_SMALL_TABLE_BYTES:
                    raise InputError(f"larger than {MAX_SMALL_TABLE_BYTES >> 20} MiB", path)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(getattr(error, "strerror", None) or str(error), path) from None
    return bytes(data)


def table_text(
    data: bytes, name: str, encoding: str | None = None, warn: Callable[[str], None] | None = None
) -> str:
    """Decode a small table. Of a workbook, give the first sheet that shows anything.

    Its rows keep their numbers as lines, so a line break in a cell becomes a carriage return.
    `warn` is told of the other sheets, in place of the log.
    """
    if not may_be_workbook(data):
        return "".join(read_blocks(io.BytesIO(data), name, encoding))
    text, lines, unread = io.StringIO(), 0, []
    writer = csv.writer(text, delimiter="\t", quoting=csv.QUOTE_ALL, lineterminator="\n")
    for sheet in read_sheets(io.BytesIO(data), name):
        if lines or sheet.hidden:
            unread += [sheet.title for _ in islice(sheet.rows, 1)]
            continue
        for number, cells in sheet.rows:
            text.write("\n" * (number - lines - 1))
            writer.writerow([_LINE_BREAK.sub("\r", cell) for cell in cells])
            lines = number
            if text.tell() > MAX_SMALL_TABLE_BYTES:  # one string can fill any number of cells
                raise InputError(f"larger than {MAX_SMALL_TABLE_BYTES >> 20} MiB as text", name)
    if unread:
        remark = f"not read: the sheet {', '.join(unread)}"
        if warn:
            warn(remark)
        else:
            logging.getLogger(__name__).warning("%s: %s", name, remark)
    return text.getvalue()


def read_small_table(
    text: str,
    name: str | PathLike[str],
    recognize: Recognizer,
    *,
    usual: str = ",",
    quoting: Quoting = _USUAL_QUOTING,
    header_line: int | None = None,
) -> Iterator[Row]:
    """Read the rows of a small table, which may differ in length.

    The delimiter is the one whose rows `recognize` scores highest, and `usual` in a tie. Given a
    `header_line`, the table starts there, and that line alone decides the delimiter. A row is
    also split at its full-width commas if `recognize` then scores it higher.
    """
    first = header_line or 1
    lines = list(lines_of([f"{text}\n"]))[first - 1 :]
    sample = lines[:1] if header_line else _sample(lines)

    def score(delimiter: str) -> int:
        if not any(delimiter in line for line in sample):
            return 0
        total = 0
        for cells in _trial_rows(sample, delimiter, quoting):
            if len(cells) < 2:
                continue
            content = "".join(cells)
            if signs := recognize(cells):
                # By lines, since a wrong delimiter makes several rows of one that spans lines.
                total += (signs + 1) * (content.count("\n") + 1)
            elif delimiter in ",\t" and "\t" not in content:
                # A semicolon or a full-width comma is often part of a word, and a tab seldom is.
                total += 1
        return total

    delimiters = usual + _DELIMITERS + WIDE_COMMA
    _, rows = _table(lines[0], iter(lines), name, delimiters, score, quoting, first)
    return rows if header_line else (_split_further(row, recognize) for row in rows)


def _sample(lines: list[str]) -> list[str]:
    """Enough lines to tell the delimiter by. A long list may start with rows of one cell."""
    if len(lines) <= _SAMPLE_LINES:
        return lines
    return list(islice(filter(_ANY_DELIMITER.search, lines), _SAMPLE_LINES))


def _split_further(row: Row, recognize: Recognizer) -> Row:
    """An input method types a full-width comma where a comma was meant."""
    if not _JAPANESE_COMMA.search("".join(row.cells)):
        return row

    def signs(cells: list[str]) -> int:
        # Only the first two cells count, since later ones may hold prose.
        return recognize(cells[:2]) if "".join(cells[1:]).strip() else 0

    cells = [part for cell in row.cells for part in _JAPANESE_COMMA.split(cell)]
    return row._replace(cells=cells) if signs(cells) > signs(row.cells) else row


def stream_table(
    head: str, blocks: Iterable[str], name: str, usual: str
) -> tuple[str, Iterator[Row]]:
    """Give the delimiter of a table of any size, and its rows as they are read.

    `blocks` are whole lines, and start with `head`. The delimiter is the one that splits the most
    rows of `head` into the same number of cells, and `usual` in a tie.
    """

    def score(delimiter: str) -> int:
        lines = lines_of([head[:_SAMPLE_CHARACTERS] + "\n"])
        rows = islice(_trial_rows(lines, delimiter, Quoting(after_space=False)), _SAMPLE_ROWS)
        widths = Counter(len(row) for row in rows if row)
        width, count = max(widths.items(), key=lambda item: item[::-1], default=(0, 0))
        return count if width > 1 and 2 * count >= widths.total() else 0

    return _table(head, lines_of(blocks), name, usual + _DELIMITERS, score, _USUAL_QUOTING, 1)


def lines_of(blocks: Iterable[str]) -> Iterator[str]:
    """Split blocks of whole lines at line feeds alone, and keep the line feeds."""
    return (f"{line}\n" for block in blocks for line in block.split("\n")[:-1])


def _table(
    head: str,
    lines: Iterator[str],
    name: str | PathLike[str],
    delimiters: str,
    score: Callable[[str], int],
    quoting: Quoting,
    first: int,
) -> tuple[str, Iterator[Row]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL_CHARACTERS))
    if declared := _DECLARATION.match(head):
        delimiter, lines, first = declared[1], islice(lines, 1, None), first + 1
    else:
        delimiter = max(dict.fromkeys(delimiters), key=score)
    rows = _rows(lines, delimiter, quoting, name, first)
    return delimiter, (row for row in rows if "".join(row.cells).strip())


def _trial_rows(lines: Iterable[str], delimiter: str, quoting: Quoting) -> Iterator[list[str]]:
    """The rows under a delimiter that may be wrong. A fault is left for `_rows` to report."""
    try:
        yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=quoting.after_space)
    except csv.Error:
        return


def _rows(
    lines: Iterator[str], delimiter: str, quoting: Quoting, name: str | PathLike[str], number: int
) -> Iterator[Row]:
    """In TSV, a quotation mark that breaks the rules of quoting is text."""
    again: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(lines, ""):
            taken.append(line)
            yield line

    strict, after_space = quoting
    while True:
        reader = csv.reader(
            feed(), delimiter=delimiter, strict=strict, skipinitialspace=after_space
        )
        try:
            for cells in reader:
                yield Row(cells, number, number + len(taken) - 1)
                number += len(taken)
                taken.clear()
            return
        except csv.Error:
            if delimiter != "\t":
                cause = 'a quoted cell is not closed; a " inside one is written ""'
                raise InputError(cause, name, number) from None
            yield Row(taken[0].removesuffix("\n").split("\t"), number, number)
            again.extendleft(reversed(taken[1:]))
            taken.clear()
            number += 1
