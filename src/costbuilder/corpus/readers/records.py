"""Corpora with one article a record: JSON Lines, CSV, TSV and Parquet."""

import csv
import json
import logging
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from costbuilder.errors import InputError

MAX_FIELD_CHARACTERS = 1 << 24
MAX_JSON_CHARACTERS = 1 << 26

_SAMPLE_RECORDS = 200
_MAX_KEY_LEVELS = 8
_MAX_WARNINGS = 5
_TEXT_NAMES = {"text", "body", "content", "article", "sentence", "本文", "記事", "テキスト"}
_JAPANESE = re.compile("[ぁ-ヿ一-鿿ｦ-ﾟ]")
# A cell with any of these is text, not the name of a column such as 見出し or 記事の番号.
_PROSE = re.compile("[。．、！？「がをにはへで]|[ぁ-ん]{2}|.{31}")
_SURROGATE = re.compile("[\ud800-\udfff]")
_log = logging.getLogger("costbuilder")

Key = tuple[str, ...]


class Column(NamedTuple):
    """The text of each record, as whole lines. With no `name`, no column has Japanese in it."""

    name: str
    texts: Iterator[str]


def is_json_lines(head: str) -> bool:
    try:
        return head.lstrip()[:1] == "{" and bool(json.loads(head.lstrip().partition("\n")[0]))
    except (ValueError, RecursionError):
        return False


def read_json(head: str, blocks: Iterable[str], name: str, wanted: Sequence[str]) -> Column:
    """JSON Lines, or else one JSON array or object. `blocks` start with `head`."""
    whole = head.lstrip().startswith(("[", "{\n")) and not is_json_lines(head)
    return _column(_json_whole(blocks, name) if whole else _json_lines(blocks, name), name, wanted)


def read_parquet(stream: Any, name: str, wanted: Sequence[str]) -> Column:
    return _column(_parquet_rows(stream, name), name, wanted)


def read_delimited(
    head: str, blocks: Iterable[str], name: str, wanted: Sequence[str], delimiter: str
) -> Column:
    """`delimiter` is what the file's name promises; Excel may have used another."""
    lines = _lines(blocks)
    if declared := re.match(r"sep=(.)\n", head):
        delimiter = declared[1]
        lines = chain(["\n"], islice(lines, 1, None))
    else:
        delimiter = _delimiter(head, delimiter)
    rows = (row for row in _rows(lines, delimiter, name) if "".join(row[1]).strip())
    sample = list(islice(rows, _SAMPLE_RECORDS))
    names, first = _header([cells for _, cells in sample], wanted)
    return _column(_named(chain(sample[first:], rows), names, delimiter, name), name, wanted)


def _column(records: Iterator[Any], name: str, wanted: Sequence[str]) -> Column:
    sample = list(islice(records, _SAMPLE_RECORDS))
    japanese: Counter[Key] = Counter()
    for record in sample:
        for key, text in _fields(record, ()):
            japanese[key] += len(_JAPANESE.findall(text))
    known = {".".join(key): key for key in japanese}
    if sample and (missing := [column for column in wanted if column not in known]):
        columns = ", ".join(list(known)[:20])[:300] or "none"
        raise InputError(f"no text column {missing[0]!r}; the columns are: {columns}", name)
    keys = [known[column] for column in wanted if sample] or _guess(japanese)
    texts = (_text(record, keys) for record in chain(sample, records))
    return Column(" and ".join(".".join(key) or "(each value)" for key in keys), texts)


def _guess(japanese: Counter[Key]) -> list[Key]:
    """The column with the most Japanese, or one named like text that has a fair part of that."""
    most = max(japanese.values(), default=0)
    likely = [key for key, count in japanese.most_common() if 2 * count >= most > 0]
    return ([key for key in likely if key and key[-1].lower() in _TEXT_NAMES] or likely)[:1]


def _fields(value: Any, key: Key, depth: int = 0) -> Iterator[tuple[Key, str]]:
    """Each string in a record. The items of a list share its key."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict) and depth < _MAX_KEY_LEVELS:
        for part, item in value.items():
            yield from _fields(item, (*key, part), depth + 1)
    elif isinstance(value, list) and depth < _MAX_KEY_LEVELS:
        for item in value:
            yield from _fields(item, key, depth + 1)


def _text(record: Any, keys: list[Key]) -> str:
    fields = list(_fields(record, ()))
    text = "".join(f"{text}\n" for key in keys for found, text in fields if found == key)
    return _SURROGATE.sub("\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    return (f"{line}\n" for block in blocks for line in block.split("\n")[:-1])


def _json_lines(blocks: Iterable[str], name: str) -> Iterator[Any]:
    """A few broken lines are passed over, as a few broken bytes are."""
    broken = 0
    for number, line in enumerate(_lines(blocks), 1):
        if line.isspace() or line.startswith(("#", "//")):
            continue
        try:
            yield json.loads(line.lstrip("\ufeff").rstrip(", \n"), strict=False)
        except (ValueError, RecursionError):
            broken += 1
            if broken > max(_MAX_WARNINGS, number // 20):
                raise InputError("not JSON Lines: write one object a line", name, number) from None
            if broken <= _MAX_WARNINGS:
                _log.warning("%s:%d: a line that is not JSON was skipped", name, number)
    if broken > _MAX_WARNINGS:
        _log.warning("%s: %d lines in all were not JSON", name, broken)


def _json_whole(blocks: Iterable[str], name: str) -> Iterator[Any]:
    text = ""
    for block in blocks:
        text += block
        if len(text) > MAX_JSON_CHARACTERS:
            cause = f"one JSON value of over {MAX_JSON_CHARACTERS:,} characters; use JSON Lines"
            raise InputError(cause, name)
    decoder, at = json.JSONDecoder(strict=False), 0
    while start := re.compile(r"\S").search(text, at):
        try:
            value, at = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "nested too deep, or a number too long")
            raise InputError(f"not JSON: {cause}", name, getattr(error, "lineno", None)) from None
        yield from value if isinstance(value, list) else [value]


def _parquet_rows(stream: Any, name: str) -> Iterator[dict[str, Any]]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(stream, buffer_size=1 << 20, pre_buffer=False)
        columns = [field.name for field in file.schema_arrow if "string" in str(field.type)]
        for batch in file.iter_batches(_SAMPLE_RECORDS, columns=columns, use_threads=False):
            yield from batch.to_pylist()
    except (pa.ArrowException, OSError, UnicodeError):
        raise InputError("this Parquet file is damaged or cut short", name) from None


def _delimiter(head: str, promised: str) -> str:
    """The one that cuts the most rows into the same number of cells."""

    def regular_rows(delimiter: str) -> int:
        rows = csv.reader(_lines([head[: 1 << 16] + "\n"]), delimiter=delimiter)
        widths = Counter(len(row) for row in islice(rows, _SAMPLE_RECORDS) if row)
        width, count = max(widths.items(), key=lambda item: item[::-1], default=(0, 0))
        return count if width > 1 and 2 * count >= widths.total() else 0

    return max((promised, ",", "\t", ";"), key=regular_rows)


def _rows(lines: Iterator[str], delimiter: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with its first line. In TSV, a quote that breaks the rules of quoting is text."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FIELD_CHARACTERS))
    again: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(lines, ""):
            taken.append(line)
            yield line

    number = 1
    while True:
        try:
            for row in csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=True):
                yield number, row
                number += len(taken)
                taken.clear()
            return
        except csv.Error:
            if delimiter != "\t":
                cause = 'a quoted cell is not closed; a " inside one is written ""'
                raise InputError(cause, name, number) from None
            yield number, taken[0].removesuffix("\n").split("\t")
            again.extendleft(reversed(taken[1:]))
            taken.clear()
            number += 1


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
    return numbers if by_number else cleaned[top], top + 1


def _is_header(cells: list[str]) -> bool:
    return any(cell.lower() in _TEXT_NAMES for cell in cells) or not any(map(_PROSE.search, cells))


def _named(
    rows: Iterable[tuple[int, list[str]]], names: list[str], delimiter: str, file: str
) -> Iterator[dict[str, str]]:
    names = [
        name if name and name not in names[:index] else str(index + 1)
        for index, name in enumerate(names)
    ]
    warned = False
    for number, cells in rows:
        if any(cells[len(names) :]):
            if not warned:
                cause = "more cells than columns; the extra ones were joined to the last column"
                _log.warning("%s:%d: %s", file, number, cause)
            warned = True
            cells[len(names) - 1 :] = [delimiter.join(cells[len(names) - 1 :])]
        yield dict(zip(names, cells, strict=False))
