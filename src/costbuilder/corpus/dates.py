"""Reading a date, in the spellings that Japanese sources, feeds and spreadsheets use."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from functools import cache, partial
from pathlib import Path
from typing import Any

_WEEKDAY = r"(?:\s*(?:\([^()]{1,9}\)|.曜日?))?"
_TIME = r"(?:(?:T|[\s_,]*)(?:午前|午後|[AP]M)?\s*\d\d?(?:[:時]|\d\d).{0,30})?"
_SPELLINGS = [
    re.compile(spelling + _WEEKDAY + _TIME)
    for spelling in (
        r"()(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)",
        r"()([12]\d{3})(\d\d)(\d\d)(?=\D|$|\d{4}$|\d{6}$)",
        r"(\D\D)?\s*(\d{1,4}|元)\s*年\s*(\d\d?)\s*月\s*(\d\d?)\s*日",
    )
]
_NAMED_MONTH = [
    re.compile(r"(?:[A-Za-z]{3,9},? )?" + spelling + _TIME)
    for spelling in (
        r"(?P<day>\d\d?)[- ](?P<month>[A-Za-z]{3,9})\.?[- ](?P<year>\d{4})",
        r"(?P<month>[A-Za-z]{3,9})\.? +(?P<day>\d\d?),? (?:\d\d:.{2,15} )?(?P<year>\d{4})",
    )
]
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})" + _TIME)
# Seconds or milliseconds since 1970, as pandas writes a date in JSON.
_UNIX_TIME = re.compile(r"(\d{9,10})(?:\d{3})?")
_MAX_CHARACTERS = 80
_SECONDS_A_DAY = 24 * 60 * 60

DateReader = Callable[[str], date | None]


def parse_date(text: str) -> date | None:
    """The day that a text spells, such as 2020/1/5 or 令和2年1月5日. Any time is passed over."""
    if len(text) > _MAX_CHARACTERS:
        return None
    text = unicodedata.normalize("NFKC", text).strip()
    found = next(filter(None, (spelling.fullmatch(text) for spelling in _SPELLINGS)), None)
    if not found:
        return _with_named_month(text)
    era, year, month, day = found.groups()
    try:
        number = int(year.replace("元", "1")) + (_data()["eras"][era] - 1 if era else 0)
        return date(number, int(month), int(day)) if era or len(year) == 4 else None
    except (KeyError, ValueError):
        return None


def _with_named_month(text: str) -> date | None:
    for found in filter(None, (spelling.fullmatch(text) for spelling in _NAMED_MONTH)):
        for number, name in enumerate(_data()["months"], 1):
            if name.startswith(found["month"].lower()):
                return _day(found["year"], number, found["day"])
    return None


def _day(year: str, month: int | str, day: str) -> date | None:
    try:
        return date(int(year), int(month), int(day))
    except ValueError:
        return None


def column_reader(values: Sequence[str]) -> DateReader:
    """The reader of a column that is known to hold dates, given some of its values.

    5/1/2020 is read only if the values show whether the day or the month comes first.
    """
    readers = [partial(_in_column, day_first=first) for first in (True, False)]
    day_first, month_first = (sum(map(bool, map(read, values))) for read in readers)
    return _in_column if day_first == month_first else readers[month_first > day_first]


def _in_column(text: str, day_first: bool | None = None) -> date | None:
    """A column may also hold Unix time, which is in UTC."""
    if found := _UNIX_TIME.fullmatch(text):
        return parse_date(text) or date(1970, 1, 1) + timedelta(int(found[1]) // _SECONDS_A_DAY)
    if day_first is not None and (found := _YEAR_LAST.fullmatch(text[:_MAX_CHARACTERS])):
        day, month = found.group(1, 2) if day_first else found.group(2, 1)
        return _day(found[3], month, day)
    return parse_date(text)


def unread_date_column(columns: Mapping[str, Sequence[str]]) -> str | None:
    """Where no column of dates was found, one that a user would take for it."""
    for name, values in columns.items():
        if values and (name.lower() in _data()["columns"]["sure"] or _YEAR_LAST.match(values[0])):
            return name
    return None


def guess_date_column(columns: Mapping[str, Sequence[str]]) -> str | None:
    """Choose the column of the documents' dates, given some values of each that are not empty."""
    ranks: dict[str, tuple[bool, ...]] = {}
    for name, values in columns.items():
        dated, secondary = (
            any(part in name.lower() for part in _data()["columns"][kind])
            for kind in ("dated", "secondary")
        )
        dates = sum(map(bool, map(column_reader(values) if dated else parse_date, values)))
        if dates >= (0.5 if dated else 0.9) * len(values) and (dates or name.lower() == "date"):
            ranks[name] = (not dates, secondary, name.lower() != "date", not dated)
    return min(ranks, key=ranks.__getitem__, default=None)


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
