"""Reading a date, in the spellings that Japanese sources use."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from functools import cache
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
# Seconds or milliseconds since 1970, as pandas writes a date in JSON.
_UNIX_TIME = re.compile(r"(\d{9,10})(?:\d{3})?")
_MAX_CHARACTERS = 80
_SECONDS_A_DAY = 24 * 60 * 60


def parse_date(text: str) -> date | None:
    """The day that a text spells, such as 2020/1/5 or 令和2年1月5日. Any time is passed over."""
    if len(text) > _MAX_CHARACTERS:
        return None
    text = unicodedata.normalize("NFKC", text).strip()
    found = next(filter(None, (spelling.fullmatch(text) for spelling in _SPELLINGS)), None)
    if not found:
        return None
    era, year, month, day = found.groups()
    try:
        number = int(year.replace("元", "1")) + (_data()["eras"][era] - 1 if era else 0)
        return date(number, int(month), int(day)) if era or len(year) == 4 else None
    except (KeyError, ValueError):
        return None


def date_in_column(text: str) -> date | None:
    """Read a value that is known to be a date, and so may be Unix time too, which is in UTC."""
    if (day := parse_date(text)) or not (found := _UNIX_TIME.fullmatch(text)):
        return day
    return date(1970, 1, 1) + timedelta(int(found[1]) // _SECONDS_A_DAY)


def guess_date_column(columns: Mapping[str, Sequence[str]]) -> str | None:
    """Choose the column of the documents' dates, given some values of each that are not empty."""
    ranks: dict[str, tuple[bool, ...]] = {}
    for name, values in columns.items():
        dated, secondary = (
            any(part in name.lower() for part in _data()["columns"][kind])
            for kind in ("dated", "secondary")
        )
        dates = sum(map(bool, map(date_in_column if dated else parse_date, values)))
        if dates >= (0.5 if dated else 0.9) * len(values) and (dates or name.lower() == "date"):
            ranks[name] = (not dates, secondary, name.lower() != "date", not dated)
    return min(ranks, key=ranks.__getitem__, default=None)


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
