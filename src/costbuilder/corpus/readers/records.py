"""The text, date and other fields of a file that has one document a record, in any format."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import chain, islice
from typing import Any

from costbuilder.corpus.dates import column_reader, guess_date_column, unread_date_column
from costbuilder.corpus.readers.source import Content, Header, Passage
from costbuilder.errors import InputError

SAMPLE_RECORDS = 200
TEXT_NAMES = {"text", "body", "content", "article", "sentence", "本文", "記事", "テキスト"}
MAX_FIELD_CHARACTERS = 300

_MAX_KEY_LEVELS = 8
_JAPANESE = "[ぁ-ヿ一-鿿ｦ-ﾟ]"  # compiled when first used, since that is slow
_SURROGATE = re.compile("[\ud800-\udfff]")
_log = logging.getLogger("costbuilder")

Key = tuple[str, ...]
# A record's line or row, and the record.
Record = tuple[int, Any]


class NoColumnError(InputError):
    """A table lacks a column that the user named."""


def read_records(
    form: str, records: Iterator[Record], name: str, wanted: Sequence[str], date_column: str | None
) -> Content:
    """Take each record's text from the `wanted` columns, or else from the likeliest one."""
    sample = list(islice(records, SAMPLE_RECORDS))
    japanese: Counter[Key] = Counter()
    for _, record in sample:
        for key, text in _values(record, ()):
            if isinstance(text, str):
                japanese[key] += len(re.findall(_JAPANESE, text))
    known = {".".join(key): key for key in japanese}
    if sample and (missing := [column for column in wanted if column not in known]):
        raise _no_column("text", missing[0], known, name)
    keys = [known[column] for column in wanted if sample] or _guess(japanese)

    columns: dict[str, list[str]] = {}
    for _, record in sample:
        for field, value in _fields(_values(record, ()), keys).items():
            columns.setdefault(field, []).extend([value] if value else [])
    if keys and date_column and date_column not in columns:
        raise _no_column("date", date_column, columns, name)
    long = {
        field
        for field, values in columns.items()
        if 2 * sum(len(value) > MAX_FIELD_CHARACTERS for value in values) > len(values)
    }
    dates = _Dates(name, date_column, columns)
    column = " and ".join(".".join(key) or "(each value)" for key in keys)
    layout = f"{form}, column {column}" if column else ""
    return Content(layout, _passages(chain(sample, records), keys, long, dates))


class _Dates:
    """Reads a file's column of dates, and warns of the first value that is none."""

    def __init__(self, file: str, named: str | None, columns: Mapping[str, list[str]]) -> None:
        self._file, self._warned = file, False
        self._column = named or guess_date_column(columns)
        self._read = column_reader(columns.get(self._column or "", []))
        if not self._column and (unread := unread_date_column(columns)):
            example = columns[unread][0][:40]
            cause = f"the column {unread} has {example!r}, not a date such as 2020-01-05"
            _log.warning("%s: %s; its documents are left undated", file, cause)

    def take(self, fields: dict[str, str], line: int) -> date | None:
        if not self._column:
            return None
        value = fields.get(self._column, "")
        if self._column.lower() == "date":  # which the document's own `date` stands for
            fields.pop(self._column, None)
        day = self._read(value) if value else None
        if value and not day and not self._warned:
            cause = f"{value[:40]!r} is not a date; documents with such a value are left undated"
            _log.warning("%s:%d: %s", self._file, line, cause)
            self._warned = True
        return day


def _passages(
    records: Iterable[Record], keys: list[Key], long: set[str], dates: _Dates
) -> Iterator[Passage]:
    for line, record in records:
        values = list(_values(record, ()))
        if (text := _text(values, keys)).strip():
            fields = _fields(values, keys)
            day = dates.take(fields, line)
            short = {field: value for field, value in fields.items() if field not in long}
            yield Passage(text, (0,), (line,), Header(line, day, short))


def _no_column(kind: str, column: str, known: Iterable[str], name: str) -> InputError:
    columns = ", ".join(list(known)[:20])[:300] or "none"
    return NoColumnError(f"no {kind} column {column!r}; the columns are: {columns}", name)


def _guess(japanese: Counter[Key]) -> list[Key]:
    """The column with the most Japanese, or one named like text that has a fair part of that."""
    most = max(japanese.values(), default=0)
    likely = [key for key, count in japanese.most_common() if 2 * count >= most > 0]
    return ([key for key in likely if key and key[-1].lower() in TEXT_NAMES] or likely)[:1]


def _values(value: Any, key: Key, depth: int = 0) -> Iterator[tuple[Key, Any]]:
    """Each single value in a record. The items of a list share its key."""
    if not isinstance(value, dict | list):
        yield key, value
    elif depth < _MAX_KEY_LEVELS and isinstance(value, dict):
        for part, item in value.items():
            yield from _values(item, (*key, part), depth + 1)
    elif depth < _MAX_KEY_LEVELS:
        for item in value:
            yield from _values(item, key, depth + 1)


def _fields(values: Iterable[tuple[Key, Any]], text_keys: list[Key]) -> dict[str, str]:
    """The values other than the text, as strings. A list's items are joined."""
    fields: dict[str, str] = {}
    for key, value in values:
        if key and key not in text_keys:
            name = ".".join(key)
            if len(former := fields.get(name, "")) <= MAX_FIELD_CHARACTERS:
                text = _spelled(value)
                fields[name] = f"{former}, {text}" if former and text else former or text
    return fields


def _spelled(value: Any) -> str:
    """As a CSV file would have it. pandas makes floats of whole numbers if any is missing."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return "" if value != value else str(value).removesuffix(".0")
    return str(value) if isinstance(value, int | date) else ""


def _text(values: list[tuple[Key, Any]], keys: list[Key]) -> str:
    texts = (one for key in keys for found, one in values if found == key and isinstance(one, str))
    text = "".join(f"{text}\n" for text in texts)
    return _SURROGATE.sub("\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))
