"""Why a query has no hits, and the nearest query that has some."""

import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from costbuilder.query.conditions import DATE_FIELDS, documents_sql, parse_condition
from costbuilder.query.corpus import AnnotatedCorpus, Parameters
from costbuilder.query.query import COLUMNS, REST, Query
from costbuilder.query.selection import Selection
from costbuilder.query.spelling import has_wildcard

_LISTED_VALUES = 5
_OPTIONS = ("text", "head", "word", "pattern")  # in the order in which they are given up


class Advice(NamedTuple):
    reason: str
    query: Query | None = None
    hits: int = 0


def advise(selection: Selection) -> Advice:
    """Explain a selection that is empty."""
    corpus, query = selection.corpus, selection.query
    reasons = []
    # Mend each option that has no hits by itself.
    for typed in query.where:
        if not _has_documents(corpus, (typed,)):
            reason, better = _mend_condition(corpus, typed)
            where = (better if one == typed else one for one in query.where)
            query = _with_where(query, tuple(filter(None, where)))
            reasons.append(reason)
    for name in _OPTIONS:
        if (typed := getattr(query, name)) and not selection.has_hits_alone(name):
            reason, query = _mend_option(corpus, query, name, typed)
            reasons.append(reason)
    if not reasons and not _has_documents(corpus, query.where):
        reasons.append("no document meets all the conditions of --where")
    reason = "; ".join(reasons) or "each option has hits, but no bunsetsu meets them all"
    for candidate in _looser(query):
        if candidate != selection.query and (hits := Selection(corpus, candidate).count()):
            return Advice(reason, candidate, hits)
    return Advice(reason)


def _looser(query: Query) -> Iterator[Query]:
    """The query, then with an option less, then with one option alone."""
    yield query
    if len(query.where) > 1:
        for left_out in query.where:
            yield _with_where(query, tuple(one for one in query.where if one != left_out))
    given = [name for name in _OPTIONS if getattr(query, name)]
    if query.where and given:
        query = _with_where(query, ())
        yield query
    if query.word and query.head:
        yield _changed(query, word=query.head, head=query.word)
    if len(given) > 1:
        yield from (_changed(query, **{name: None}) for name in given)
    if len(given) > 2:
        yield _changed(query, **dict.fromkeys(given[:-1]))


def _changed(query: Query, **options: str | None) -> Query:
    return replace(query, **options)  # type: ignore[arg-type]


def _with_where(query: Query, where: tuple[str, ...]) -> Query:
    against = None if query.against == REST and not where else query.against
    return replace(query, where=where, against=against)


def _has_documents(corpus: AnnotatedCorpus, where: tuple[str, ...]) -> bool:
    sql = documents_sql(corpus, where, parameters := Parameters())
    return bool(corpus.value(f"SELECT true FROM documents d WHERE {sql} LIMIT 1", parameters))


def _mend_condition(corpus: AnnotatedCorpus, typed: str) -> tuple[str, str | None]:
    field, negated, value = parse_condition(corpus, typed)
    reason = f"no document has {typed}"
    if field in DATE_FIELDS:
        day = corpus.columns["date"]
        ((first, last),) = corpus.rows(f"SELECT min({day}), max({day}) FROM documents d")
        if not first:
            return "no document has a date (the setting `date_column` names their column)", None
        return f"{reason} (the dates run from {first} to {last})", None
    if negated:
        return reason, None
    sql = f"""
        SELECT {corpus.fields[field]} AS value FROM documents d WHERE value != '' GROUP BY 1
        ORDER BY contains(lower(value), lower($typed)) DESC,
            jaro_winkler_similarity(value, $typed) DESC, count(*) DESC, value
        LIMIT {_LISTED_VALUES}"""
    if nearest := [one for (one,) in corpus.rows(sql, {"typed": value})]:
        return f"{reason} (the nearest values: {', '.join(nearest)})", f"{field}={nearest[0]}"
    return reason, None


def _mend_option(corpus: AnnotatedCorpus, query: Query, name: str, typed: str) -> tuple[str, Query]:
    if name == "text":
        others = any(getattr(query, other) for other in COLUMNS)
        return f"no sentence has {typed}", replace(query, text=None) if others else query
    reason = f"no bunsetsu has the {name} {typed}"
    plain = unicodedata.normalize("NFKC", typed).strip()
    if name == "pattern":
        for wider in () if has_wildcard(plain) else (f"?{plain}", f"{plain}*", f"*{plain}*"):
            if Selection(corpus, Query(pattern=wider)).count():
                return reason, replace(query, pattern=wider)
    if name != "head" and not query.text and Selection(corpus, Query(text=typed)).count():
        return reason, _changed(query, text=typed, **{name: None})
    return reason, _changed(query, **{name: _nearest(corpus, name, plain) or typed})


def _nearest(corpus: AnnotatedCorpus, name: str, typed: str) -> str | None:
    """The commonest of the values that share the most pairs of characters with `typed`."""
    padded = f"^{typed}$"
    pairs = "\n".join({padded[at : at + 2] for at in range(len(padded) - 1)})
    sql = f"""
        SELECT value FROM (
            SELECT value, frequency, len([
                pair FOR pair IN string_split($pairs, chr(10))
                IF contains('^' || value || '$', pair)]) AS shared
            FROM (SELECT {COLUMNS[name]} AS value, count(*) AS frequency FROM bunsetsu GROUP BY 1))
        WHERE 3 * shared >= $length
        ORDER BY shared / (length(value) + 1 + $length) DESC, frequency DESC, value LIMIT 1"""
    return corpus.value(sql, {"pairs": pairs, "length": len(typed) + 1})
