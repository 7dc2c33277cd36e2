"""The conditions of `--where` and `--against`, which select documents."""

import re
import unicodedata
from calendar import monthrange
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from costbuilder.corpus.dates import parse_date
from costbuilder.errors import InputError
from costbuilder.query.corpus import AnnotatedCorpus, Parameters
from costbuilder.query.query import COLUMNS
from costbuilder.query.spelling import any_width, folded

DATE_FIELDS = ("date", "year", "month")

_CONDITION = re.compile(r"(.+?)([!！]?)[=＝](.*)", re.S)
_RANGE = re.compile(r"\.{2,}|[~〜]")
# What makes the first day of a month, or of a year, in each spelling.
_TO_DAY = {"month": ("-1", "01", "1日"), "year": ("-1-1", "1月1日")}


class Condition(NamedTuple):
    field: str
    negated: bool
    value: str


def parse_condition(corpus: AnnotatedCorpus, typed: str) -> Condition:
    """Read FIELD=VALUE or FIELD!=VALUE."""
    for name in corpus.fields:  # whose name may have any character
        for sign in ("=", "!="):
            if typed.startswith(name + sign):
                return Condition(name, sign == "!=", typed[len(name + sign) :])
    if not (found := _CONDITION.fullmatch(typed)):
        raise InputError(f"{typed!r} is no condition; write FIELD=VALUE, such as folder=sports")
    if (name := folded(found[1])) in (*COLUMNS, "text"):
        raise InputError(f"{typed}: a condition selects documents; for a {name}, use --{name}")
    return Condition(corpus.field(found[1]), bool(found[2]), found[3])


def documents_sql(corpus: AnnotatedCorpus, typed: Iterable[str], parameters: Parameters) -> str:
    """SQL that holds for the rows of `documents d` that meet the conditions.

    Values of one field are alternatives, since a document has only one. A bound is not: date=2020..
    with date=..2021 means both.
    """
    required, alternatives = [], defaultdict(list)
    for field, negated, value in (parse_condition(corpus, one) for one in typed):
        is_bound = False
        if field in DATE_FIELDS and value.strip():
            first, last = parse_period(value)
            is_bound = first == date.min or last == date.max
            days = " AND ".join(f"{parameters.bind(str(day))}::DATE" for day in (first, last))
            sql = f"coalesce({corpus.columns['date']} BETWEEN {days}, false)"
        else:
            sql = _value_sql(corpus, field, value, parameters)
        if negated or is_bound:
            required.append(f"NOT ({sql})" if negated else sql)
        else:
            alternatives[field].append(sql)
    required += (f"({' OR '.join(group)})" for group in alternatives.values())
    return " AND ".join(required) or "true"


def parse_period(typed: str) -> tuple[date, date]:
    """The first and last day of a day, a month, a year, or a range A..B with one end or both."""
    ends = [end.strip() for end in _RANGE.split(unicodedata.normalize("NFKC", typed), maxsplit=1)]
    first = _days_of(ends[0])[0] if ends[0] else date.min
    last = _days_of(ends[-1])[1] if ends[-1] else date.max
    if first > last:
        raise InputError(f"{typed} ends before it starts; write {ends[-1]}..{ends[0]}")
    return first, last


def _days_of(text: str) -> tuple[date, date]:
    if day := parse_date(text):
        return day, day
    for unit, endings in _TO_DAY.items():
        if day := next(filter(None, (parse_date(text + ending) for ending in endings)), None):
            month = day.month if unit == "month" else 12
            return day, date(day.year, month, monthrange(day.year, month)[1])
    raise InputError(
        f"{text!r} is no date; write a day, a month or a year, such as 2020-01-05, 2020年1月 or "
        "2020, or a range such as 2020..2021"
    )


def _value_sql(corpus: AnnotatedCorpus, field: str, value: str, parameters: Parameters) -> str:
    """The value as typed if a document has it, or else in any width or case."""
    column = corpus.fields[field]
    exact = f"{column} = {parameters.bind(value)}"
    if corpus.value(f"SELECT true FROM documents d WHERE {exact} LIMIT 1", parameters):
        return exact
    folders = r"(?:.*[/\\])?" if field == "file" else ""  # the end of a path will do
    spelled = any_width(value.strip().removeprefix("./" * bool(folders)))
    return f"regexp_full_match({column}, {parameters.bind(f'(?is){folders}{spelled}')})"
