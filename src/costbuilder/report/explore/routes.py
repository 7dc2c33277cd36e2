"""What the explorer's page asks for. Each table is one query, as `costbuilder query` answers it."""

from dataclasses import asdict, fields
from functools import lru_cache
from typing import Any, NamedTuple

from costbuilder.errors import InputError
from costbuilder.query.advice import advise
from costbuilder.query.concordance import Hit, find_hits
from costbuilder.query.corpus import AnnotatedCorpus
from costbuilder.query.counts import count_by
from costbuilder.query.output import count_lines, csv_lines, hit_lines
from costbuilder.query.query import Query
from costbuilder.query.selection import Selection
from costbuilder.text.cells import printable, spreadsheet_cell
from costbuilder.web.server import Download

MAX_PAGE_ROWS = 2400  # two centuries of months
MAX_CONTEXT_CHARACTERS = 400
MAX_LISTED_VALUES = 200

_MAX_OFFSET = 10**12
_REMEMBERED_TABLES = 128
_MEDIA_TYPES = {"csv": "text/csv", "jsonl": "application/jsonl"}

Request = dict[str, Any]


class Site(NamedTuple):
    corpus: AnnotatedCorpus
    results: str  # as the user named it, for the commands that are shown


def about(site: Site, _: Request) -> dict[str, Any]:
    """The documents' fields, each with its number of values."""
    names = [name for name in site.corpus.fields if name not in ("document", "line")]
    counts = ", ".join(f"count(DISTINCT nullif({site.corpus.fields[n]}, ''))" for n in names)
    (row,) = site.corpus.rows(f"SELECT {counts} FROM documents d")
    return {"fields": [{"name": n, "values": size} for n, size in zip(names, row, strict=True)]}


def values(site: Site, request: Request) -> list[str]:
    """A field's commonest values that hold a text."""
    column = site.corpus.fields[site.corpus.field(_text(request, "field"))]
    sql = f"""
        SELECT {column} AS value FROM documents d
        WHERE value != '' AND contains(lower(value), lower($text))
        GROUP BY 1 ORDER BY count(*) DESC, value LIMIT {MAX_LISTED_VALUES}"""
    text = printable(_text(request, "text"))
    return sorted(value for (value,) in site.corpus.rows(sql, {"text": text}))


def count(site: Site, request: Request) -> dict[str, Any]:
    """A query's hits, the bunsetsu that they are among, and how its options were read."""
    selection = Selection(site.corpus, _query(request))
    return {"hits": selection.count(), "size": selection.size(), "notes": selection.notes}


def table(site: Site, request: Request) -> dict[str, Any]:
    """Some rows of a query's counts or concordance."""
    limit = _number(request, "limit", 1, MAX_PAGE_ROWS)
    return _table(site, _query(request), limit, _number(request, "offset", 0, _MAX_OFFSET))


def download(site: Site, request: Request) -> Download:
    """All of a query's rows."""
    query, form = _query(request), _text(request, "format")
    if form not in _MEDIA_TYPES:
        raise InputError(f"format must be {' or '.join(_MEDIA_TYPES)}")
    selection = Selection(site.corpus, query)
    if query.by:
        return Download(_MEDIA_TYPES[form], count_lines(count_by(selection), form))
    return Download(_MEDIA_TYPES[form], hit_lines(site.corpus, find_hits(selection), form))


def sheet(_: Site, request: Request) -> Download:
    """One of the report's own tables as CSV, given the text of its cells."""
    rows = request.get("rows")
    if not (isinstance(rows, list) and rows and all(map(_is_texts, rows))):
        raise InputError("rows must be lists of text")
    cells = ([*map(spreadsheet_cell, row)] for row in rows[1:])
    return Download(_MEDIA_TYPES["csv"], csv_lines(rows[0], cells))


ROUTES = {f"/{route.__name__}": route for route in (about, values, count, table, download, sheet)}


@lru_cache(_REMEMBERED_TABLES)
def _table(site: Site, query: Query, limit: int, offset: int) -> dict[str, Any]:
    selection = Selection(site.corpus, query)
    answer: dict[str, Any] = {"command": query.command(site.results)}
    if query.by:
        columns, found = count_by(selection, limit, offset)
        rows = list(found)
        first = rows or (offset and list(count_by(selection, 1).rows))  # past the last page
        answer["total"] = first[0].total if first else 0
        answer["rows"] = [dict(zip(columns, row.cells, strict=True), size=row.size) for row in rows]
    else:
        answer["total"] = selection.count()
        hits = find_hits(selection, limit, offset) if answer["total"] > offset else ()
        answer["rows"] = list(map(_hit, hits))
        if not answer["total"]:
            reason, better, more = advise(selection)
            answer["advice"] = {"reason": reason, "query": better and asdict(better), "hits": more}
    return answer


def _hit(hit: Hit) -> dict[str, Any]:
    left, text, right = hit.parts
    most = MAX_CONTEXT_CHARACTERS
    source = hit.source | {"line": hit.line}
    return {
        "left": "…" * (len(left) > most) + printable(left[-most:]),
        "text": printable(text[:most]) + "…" * (len(text) > most),
        "right": printable(right[:most]) + "…" * (len(right) > most),
        "pattern": hit.pattern,
        "word": hit.word,
        "head": hit.head_word,
        "source": [(name, str(value)) for name, value in source.items() if value is not None],
    }


def _query(request: Request) -> Query:
    where = request.get("where", [])
    if not _is_texts(where):
        raise InputError("where must be a list of text")
    names = (field.name for field in fields(Query) if field.name != "where")
    return Query(where=tuple(where), **{name: _text(request, name) or None for name in names})


def _is_texts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(one, str) for one in value)


def _text(request: Request, key: str) -> str:
    if not isinstance(value := request.get(key) or "", str):
        raise InputError(f"{key} must be text")
    return value


def _number(request: Request, key: str, least: int, most: int) -> int:
    if type(value := request.get(key, least)) is not int or not least <= value <= most:
        raise InputError(f"{key} must be a number from {least} to {most}")
    return value
