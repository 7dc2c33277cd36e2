"""What the page can ask of a bank. Each route takes and gives plain JSON values."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from costbuilder.errors import InputError
from costbuilder.treebank.query import listing
from costbuilder.treebank.query.hints import hint_for
from costbuilder.treebank.query.output import write_hits
from costbuilder.treebank.query.search import Searcher, names_in
from costbuilder.treebank.query.syntax import parse_query
from costbuilder.treebank.query.terms import Condition, Group, Term
from costbuilder.treebank.store import editing
from costbuilder.treebank.store.bank import (
    BRACKETS,
    Bank,
    count_sentences,
    open_for_reading,
    open_for_writing,
)
from costbuilder.treebank.store.sentences import load_nodes, load_record, load_sentence

MAX_DOWNLOAD = 100_000
_COUNTS_SHOWN = 200
_LABELS_SUGGESTED = 300
_MAX_INTEGER = 1 << 40

Json = dict[str, Any]


@dataclass(frozen=True)
class Site:
    """What a server serves: a bank, and the seconds that a search may take."""

    bank: Path
    timeout: float


def overview(site: Site, _: Json) -> Json:
    """The bank's name, size and commonest labels."""
    with open_for_reading(site.bank) as bank:
        labels = bank.execute(
            "SELECT text FROM frequency JOIN string ON id = parent_label"
            " WHERE field = 'label' AND text != '' GROUP BY id ORDER BY sum(nodes) DESC LIMIT ?",
            (_LABELS_SUGGESTED,),
        )
        formats = {kind for (kind,) in bank.execute("SELECT format FROM source")}
        return {
            "name": site.bank.name,
            "sentences": count_sentences(bank),
            "labels": [text for (text,) in labels],
            "bracketed": formats == {BRACKETS},
        }


def outline(site: Site, request: Json) -> Json:
    """The query as the page's tree of boxes, or null if boxes cannot show it."""
    return {"tree": _boxes(parse_query(_get(request, "query", str)))}


def search(site: Site, request: Json) -> Json:
    """One page of a query's hits, with its plan."""
    query = parse_query(_get(request, "query", str))
    number, fuzzy = max(_get(request, "page", int), 1), _get(request, "fuzzy", bool)
    with open_for_reading(site.bank) as bank:
        searcher = Searcher(bank, timeout=site.timeout)
        page = listing.page_of(searcher, query, number, listing.PAGE_SIZE, fuzzy)
        hits = [
            {
                "sentence": _view(bank, hit.record.id),
                "matched": hit.matched,
                "node": hit.node,
                "named": list(hit.named.items()),
                "arcs": hit.arcs,
                "differences": hit.differences,
            }
            for hit in page.hits
        ]
        return {
            "hits": hits,
            "summary": listing.describe(page),
            "more": page.more,
            "names": names_in(query),
            "unknown": list(searcher.vocabulary.unknown),
            "plan": searcher.explain(query),
            "hint": hint_for(searcher, query),
        }


def count_by(site: Site, request: Json) -> Json:
    """The commonest words or labels that a named node of the query matches."""
    query = parse_query(_get(request, "query", str))
    with open_for_reading(site.bank) as bank:
        searcher = Searcher(bank, timeout=site.timeout)
        counts = searcher.count_by(query, _get(request, "name", str), _get(request, "labels", bool))
    return {"counts": counts[:_COUNTS_SHOWN], "kinds": len(counts)}


def download(site: Site, request: Json) -> Json:
    """All of a query's hits, as CSV."""
    query, out = parse_query(_get(request, "query", str)), io.StringIO()
    with open_for_reading(site.bank) as bank:
        searcher = Searcher(bank, timeout=site.timeout)
        keys = searcher.keys(query)
        if len(keys) > MAX_DOWNLOAD:
            raise InputError(f"over {MAX_DOWNLOAD:,} hits; use `costbuilder treebank search`")
        write_hits(out, searcher.hits(query, keys), "csv", names_in(query))
    return {"csv": out.getvalue()}


def sentences(site: Site, request: Json) -> Json:
    """A page of sentences from the number `first` on: all, or only the edited ones."""
    first = max(_get(request, "first", int), 1)
    with open_for_reading(site.bank) as bank:
        if _get(request, "corrected", bool):
            query = "SELECT DISTINCT sentence FROM edit WHERE sentence >= ? AND NOT undone"
        else:
            query = "SELECT id FROM sentence WHERE id >= ?"
        rows = islice(bank.execute(f"{query} ORDER BY 1", (first,)), listing.PAGE_SIZE + 1)
        numbers = [number for (number,) in rows]
        views = [_view(bank, number) for number in numbers[: listing.PAGE_SIZE]]
    return {"sentences": views, "next": numbers[-1] if len(numbers) > len(views) else None}


def edit(site: Site, request: Json) -> Json:
    """Apply one edit or undo, unless the sentence has changed since the page loaded it."""
    sentence, action = _get(request, "sentence", int), _get(request, "action", str)
    if action not in _ACTIONS:
        raise InputError(f"action must be one of {', '.join(_ACTIONS)}")
    change, fields = _ACTIONS[action]
    with open_for_writing(site.bank) as bank:
        if _get(request, "revision", int) != editing.revision(editing.history(bank, sentence)):
            raise InputError("this sentence was changed elsewhere; reload the page")
        change(bank, sentence, *(_get(request, *field) for field in fields.items()))
        return _view(bank, sentence)


def _view(bank: Bank, sentence: int) -> Json:
    record, history = load_record(bank, sentence), editing.history(bank, sentence)
    nodes = load_nodes(bank, record)
    view = {
        "id": sentence,
        "place": f"{Path(record.file).name}:{record.line}",
        "name": record.name,
        "history": [entry._asdict() for entry in history],
        "revision": editing.revision(history),
        **nodes._asdict(),
    }
    if record.format != BRACKETS:
        view["bunsetsu"] = [
            {
                "start": bunsetsu.start,
                "head": bunsetsu.head,
                "words": [{"start": w.start, "lemma": w.lemma} for w in bunsetsu.morphemes],
            }
            for bunsetsu in load_sentence(bank, record).bunsetsu
        ]
    return view


def _boxes(term: Term) -> Json | None:
    children = [_link_box(condition) for condition in term.conditions]
    if None in children:
        return None
    return {"label": term.description, "name": term.name, "children": children}


def _link_box(condition: Condition, mark: str = "") -> Json | None:
    if isinstance(condition, Group):
        if mark or [len(conditions) for conditions in condition.alternatives] != [1]:
            return None
        return _link_box(condition.alternatives[0][0], condition.mark)
    box = _boxes(condition.term) if condition.relation.symbol != ":" else None
    return box and {**box, "relation": str(condition.relation), "mark": mark}


def _get(request: Json, key: str, kind: type) -> Any:
    value = request.get(key)
    if type(value) is not kind or (isinstance(value, int) and abs(value) > _MAX_INTEGER):
        raise InputError(f"the request needs {key!r}, of type {kind.__name__}")
    return value


_ACTIONS: dict[str, tuple[Callable[..., None], dict[str, type]]] = {
    "label": (editing.set_label, {"node": int, "label": str}),
    "head": (editing.set_head, {"bunsetsu": int, "head": int}),
    "split": (editing.split, {"offset": int}),
    "join": (editing.join, {"bunsetsu": int}),
    "undo": (editing.undo, {}),
}
ROUTES = {
    "/api/overview": overview,
    "/api/outline": outline,
    "/api/search": search,
    "/api/tally": count_by,
    "/api/download": download,
    "/api/sentences": sentences,
    "/api/edit": edit,
}
