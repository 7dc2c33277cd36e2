"""Hits and counts as text, CSV or JSON Lines."""

import csv
import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from costbuilder.formats.jsonl import format_jsonl
from costbuilder.query.concordance import Hit, with_parses
from costbuilder.query.corpus import AnnotatedCorpus
from costbuilder.query.counts import Counts
from costbuilder.text.cells import printable, spreadsheet_cell, terminal_width

_HIT_COLUMNS = ("left", "text", "right", "pattern", "word", "head_word", "sentence", "position")
_RED, _DIM, _PLAIN = "\x1b[1;31m", "\x1b[2m", "\x1b[0m"
_MEASURED_ROWS = 1000
_MAX_VALUE_COLUMNS = 40
_MIN_SCREEN_COLUMNS = 60


def hit_lines(corpus: AnnotatedCorpus, hits: Iterable[Hit], form: str) -> Iterator[str]:
    """The lines of a concordance in an output format."""
    if form == "jsonl":
        return (format_jsonl(parse, hit=hit.position) for hit, parse in with_parses(corpus, hits))
    if form == "csv":
        fields = [f"source_{name}" if name in _HIT_COLUMNS else name for name in corpus.columns]
        return csv_lines([*_HIT_COLUMNS, *fields], _hit_rows(hits))
    return (
        printable(hit.place) + "\t" + printable("{}【{}】{}".format(*hit.parts)) + "\n"
        for hit in hits
    )


def aligned_lines(hits: Iterable[Hit], columns: int, colour: bool) -> Iterator[str]:
    """A concordance for a terminal so many columns wide, with the hits under one another."""
    columns = max(columns, _MIN_SCREEN_COLUMNS) - 1
    place_width = columns // 4
    left_width = (columns - place_width) * 2 // 5
    right_width = columns - place_width - left_width - 1
    opening, closing, dim, plain = (_RED, _PLAIN, _DIM, _PLAIN) if colour else ("【", "】", "", "")
    for hit in hits:
        left, text, right = map(printable, hit.parts)
        left, place = _end(left, left_width), _end(printable(hit.place), place_width)
        right = _start(right, right_width - terminal_width(text) - 4 * (not colour))
        gap = " " * (place_width + 1 + left_width - terminal_width(place + left))
        yield f"{dim}{place}{plain}{gap}{left}{opening}{text}{closing}{right}\n"


def count_lines(counts: Counts, form: str) -> Iterator[str]:
    """The lines of a table of counts in an output format."""
    rows = (row.cells for row in counts.rows)
    if form == "csv":
        return csv_lines(counts.columns, ([spreadsheet_cell(row[0]), *row[1:]] for row in rows))
    if form == "jsonl":
        records = (dict(zip(counts.columns, row, strict=True)) for row in rows)
        lines = (json.dumps(record, ensure_ascii=False) for record in records)
        return (printable(line, lambda char: f"\\u{ord(char):04x}") + "\n" for line in lines)
    return _table_lines(counts.columns, rows)


def _table_lines(columns: list[str], rows: Iterator[Sequence[Any]]) -> Iterator[str]:
    cells = ([printable(row[0]) or "(none)", *map(_number, row[1:])] for row in rows)
    if not (first := list(islice(cells, _MEASURED_ROWS))):
        return
    widths = [max(map(terminal_width, column)) for column in zip(columns, *first, strict=True)]
    for value, *numbers in chain([columns], first, cells):
        gap = " " * (min(widths[0], _MAX_VALUE_COLUMNS) - terminal_width(value))
        yield "  ".join([value + gap, *map(str.rjust, numbers, widths[1:])]) + "\n"


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)


def _hit_rows(hits: Iterable[Hit]) -> Iterator[list[Any]]:
    source: dict[str, Any] = {}
    for hit in hits:
        if hit.source is not source:
            source, line = hit.source, list(hit.source).index("line")
            fields = list(map(spreadsheet_cell, source.values()))
        fields[line] = hit.line
        texts = map(spreadsheet_cell, (*hit.parts, hit.pattern, hit.word, hit.head_word))
        yield [*texts, hit.sentence, hit.position, *fields]


class _Returned:
    """A file that gives back what is written, which makes a CSV writer give its lines."""

    def write(self, line: str) -> str:
        return line.replace("\0", "\ufffd")


def csv_lines(header: list[str], rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    """A sheet whose cells are safe already. Without the byte order mark, Excel assumes CP932."""
    line = csv.writer(_Returned()).writerow
    return chain(["\ufeff" + line(map(spreadsheet_cell, header))], map(line, rows))


def _start(text: str, columns: int) -> str:
    """As much of a text's start as fits."""
    text = text[: max(columns, 0) + 1]
    if terminal_width(text) <= columns:
        return text
    while text and terminal_width(text) >= columns:
        text = text[:-1]
    return text + "…"


def _end(text: str, columns: int) -> str:
    return _start(text[::-1], columns)[::-1]
