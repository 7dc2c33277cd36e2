"""Hits counted by a field, with rates, keyness and logDice. docs/query.md has the formulas."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from costbuilder.errors import InputError
from costbuilder.query.conditions import DATE_FIELDS
from costbuilder.query.query import COLUMNS
from costbuilder.query.selection import Selection

# Of the counts a and b, in parts of c and d bunsetsu.
_RATE = {"frequency": "a", "per_million": "1e6 * a / nullif(c, 0)"}
_KEYNESS = {
    "against_frequency": "b",
    "log_ratio": "log2((greatest(a, 0.5) / nullif(c, 0)) / (greatest(b, 0.5) / nullif(d, 0)))",
    "log_likelihood": """CASE WHEN c > 0 AND d > 0 THEN greatest(0, 2 * (
        CASE WHEN a > 0 THEN a * ln(a / (c * (a + b) / (c + d))) ELSE 0 END +
        CASE WHEN b > 0 THEN b * ln(b / (d * (a + b) / (c + d))) ELSE 0 END)) END""",
}
# A root has no head, so its row has no score.
_LOG_DICE = """CASE WHEN a > 0 AND value != ''
    THEN 14 + log2(2 * a / (sum(a) OVER () + with_any_partner)) END"""
_PARTNERS = {"word": "head", "head": "word"}


class Row(NamedTuple):
    cells: list[Any]
    size: int  # the bunsetsu that its rate is of
    total: int  # the rows that there are without a limit


class Counts(NamedTuple):
    columns: list[str]
    rows: Iterator[Row]


def count_by(selection: Selection, limit: int | None = None, offset: int = 0) -> Counts:
    """Count the hits by the query's `by`. With no hit on either side, there are no rows."""
    corpus, query = selection.corpus, selection.query
    by = corpus.field(query.by or "", *COLUMNS)
    columns = {"value": "value", **_RATE}
    order = "value = '', value" if by in DATE_FIELDS else "frequency DESC, value"
    source = _of_bunsetsu(selection, by) if by in COLUMNS else _of_documents(selection, by)
    if query.against:
        _check_against(selection)
        columns |= _KEYNESS
    if (partner := _PARTNERS.get(by)) and getattr(query, partner):
        columns["log_dice"], order = _LOG_DICE, f"log_dice DESC NULLS LAST, {order}"
        source = f"""
            SELECT * FROM ({source}) LEFT JOIN (
                SELECT {COLUMNS[by]} AS value, count(*) AS with_any_partner
                FROM {selection.hits(without=partner)} GROUP BY ALL) USING (value)"""
    if query.against:
        order = f"log_likelihood DESC NULLS LAST, {order}"
    # A month without a hit is a point of the trend.
    kept = "sum(a + b) OVER () > 0" if by in DATE_FIELDS else "a + b > 0"
    sql = f"""
        SELECT {", ".join(f"{sql} AS {name}" for name, sql in columns.items())},
            c::BIGINT, count(*) OVER ()
        FROM (SELECT * FROM ({source}) QUALIFY {kept} AND max(c) OVER () > 0)
        ORDER BY {order} {"" if limit is None else f"LIMIT {limit:d}"} OFFSET {offset:d}"""
    rows = corpus.rows(sql, selection.parameters)
    return Counts(list(columns), (Row(cells, size, total) for *cells, size, total in rows))


def _parts(selection: Selection, value: str = "''") -> str:
    """The documents in question, and the side or sides that each is on."""
    against = selection.against if selection.query.against else "false"
    return f"""(
        SELECT document, {value} AS value, {selection.documents} AS ours, {against} AS theirs
        FROM documents d WHERE ours OR theirs)"""


def _sizes(selection: Selection, value: str = "''") -> str:
    return f"""(
        SELECT value, coalesce(sum(size) FILTER (ours), 0)::DOUBLE AS c,
            coalesce(sum(size) FILTER (theirs), 0)::DOUBLE AS d
        FROM (SELECT document, count(*) AS size FROM bunsetsu GROUP BY ALL)
        JOIN {_parts(selection, value)} USING (document) GROUP BY ALL)"""


def _of_bunsetsu(selection: Selection, by: str) -> str:
    if not (selection.query.where or selection.query.against):
        return f"""
            SELECT coalesce({COLUMNS[by]}, '') AS value, count(*) AS a, 0 AS b,
                (SELECT count(*) FROM bunsetsu) AS c
            FROM {selection.hits()} GROUP BY {COLUMNS[by]}"""
    return f"""
        SELECT * FROM (
            SELECT coalesce({COLUMNS[by]}, '') AS value,
                sum(ours::INTEGER)::BIGINT AS a, sum(theirs::INTEGER)::BIGINT AS b
            FROM {selection.bunsetsu()} JOIN {_parts(selection)} USING (document)
            GROUP BY {COLUMNS[by]}
        ), (SELECT c, d FROM {_sizes(selection)})"""


def _of_documents(selection: Selection, by: str) -> str:
    value = selection.corpus.fields[by]
    return f"""
        SELECT value, coalesce(a, 0) AS a, coalesce(b, 0) AS b, c, d
        FROM {_sizes(selection, value)} LEFT JOIN (
            SELECT value, sum(hits * ours::INTEGER)::BIGINT AS a,
                sum(hits * theirs::INTEGER)::BIGINT AS b
            FROM (SELECT document, count(*) AS hits FROM {selection.bunsetsu()} GROUP BY ALL)
            JOIN {_parts(selection, value)} USING (document) GROUP BY ALL
        ) USING (value)"""


def _check_against(selection: Selection) -> None:
    sql = f"SELECT true FROM documents d WHERE {selection.against} LIMIT 1"
    if not selection.corpus.value(sql, selection.parameters):
        raise InputError(
            f"--against {selection.query.against} selects no document to compare with; "
            "--by FIELD lists a field's values"
        )
