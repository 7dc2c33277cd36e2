"""A page of hits, exact or fuzzy."""

from collections.abc import Iterator
from typing import NamedTuple

from costbuilder.treebank.query.fuzzy import near_hits, rank_trees
from costbuilder.treebank.query.search import Hit, Searcher
from costbuilder.treebank.query.terms import Term

PAGE_SIZE = 20


class Page(NamedTuple):
    """One page of hits, and where it stands among all of them."""

    hits: Iterator[Hit]
    first: int  # the number of hits before this page
    size: int
    total: int | None  # a fuzzy search stops once its page is full
    more: bool


def window(number: int, size: int | None) -> slice:
    """The slice of results on a page. Pages count from 1; with no size, the first holds all."""
    if size is None and number == 1:
        return slice(0, None)
    return slice((number - 1) * (size or PAGE_SIZE), number * (size or PAGE_SIZE))


def page_of(searcher: Searcher, query: Term, number: int, size: int | None, fuzzy: bool) -> Page:
    """Run a query, exactly or fuzzily, and give one page of its hits."""
    part = window(number, size or (PAGE_SIZE if fuzzy else None))
    first, stop = part.start, part.stop
    if fuzzy:
        ranked = rank_trees(searcher, query, stop + 1)
        near, more = ranked[first:stop], len(ranked) > stop
        return Page(
            near_hits(searcher, near), first, len(near), None if more else len(ranked), more
        )
    keys = searcher.keys(query)
    shown = keys[first:stop]
    more = first + len(shown) < len(keys)
    return Page(searcher.hits(query, shown), first, len(shown), len(keys), more)


def describe(page: Page) -> str:
    """Say which hits a page shows, as in "hits 1 to 20 of 57"."""
    total = "" if page.total is None else f" of {page.total:,}"
    if page.size:
        return f"hits {page.first + 1:,} to {page.first + page.size:,}{total}"
    return f"this page is past the last{total} hits" if page.total else "no hits"
