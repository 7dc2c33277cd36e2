"""Trees that nearly match: those that match once the query is loosened in one or two places."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from costbuilder.treebank.query.graph import graph_of
from costbuilder.treebank.query.search import Hit, Searcher
from costbuilder.treebank.query.terms import Condition, Link, QueryError, Relation, Term
from costbuilder.treebank.store.bank import ID_BITS
from costbuilder.treebank.store.phrases import category_of

MAX_DIFFERENCES = 2
# Each relation, and those that it is one step looser than. N is 1.
_LOOSER = {
    "<": ["<,", "<-", "<:", "<N", "<-N", "<#"],
    ">": [">,", ">-", ">:", ">N", ">-N", ">#"],
    "<*N": ["<"],
    ">*N": [">"],
    "<<": ["<*N", "<+C", "<<,", "<<-", "<<:", "<<#", "<<<N", "<<<-N"],
    ">>": [">*N", ">+C", ">>,", ">>-", ">>:", ">>#"],
    "$..": ["$."],
    "$,,": ["$,"],
    "$": ["$..", "$,,"],
    "..": [".", ".+C", "$.."],
    ",,": [",", ",+C", "$,,"],
    "->>": ["->"],
    "-<<": ["-<"],
}


class Near(NamedTuple):
    """A node that matches a loosened query, and how that query differs from the user's."""

    key: int
    query: Term
    differences: tuple[str, ...]


def rank_trees(searcher: Searcher, query: Term, enough: int) -> list[Near]:
    """Find the trees that come nearest to matching a query, the best first.

    One hit a tree, at least `enough` if there are so many.

    Fewer differences come first. Among equals, so does the loosened query that matches the fewest
    nodes, since it has kept the most of what makes the query particular.
    """
    ranked: dict[int, Near] = {}
    tried = {str(query)}
    queries: list[tuple[Term, tuple[str, ...]]] = [(query, ())]
    with searcher.clock.running():
        for distance in range(MAX_DIFFERENCES + 1):
            if distance:
                queries = list(_next_queries(queries, tried))
            counted = [(searcher.count(looser), looser, changes) for looser, changes in queries]
            for count, looser, changes in sorted(counted, key=lambda entry: entry[0]):
                for key in searcher.keys(looser) if count else ():
                    ranked.setdefault(key >> ID_BITS, Near(key, looser, changes))
                if len(ranked) >= enough:
                    return list(ranked.values())
                searcher.clock.left()
    return list(ranked.values())


def near_hits(searcher: Searcher, ranked: Sequence[Near]) -> Iterator[Hit]:
    """Load the hits for ranked trees, each with its differences from the query."""
    for (query, changes), group in groupby(ranked, key=lambda near: (near.query, near.differences)):
        for hit in searcher.hits(query, [near.key for near in group]):
            yield hit._replace(differences=changes)


def _next_queries(
    queries: list[tuple[Term, tuple[str, ...]]], tried: set[str]
) -> Iterator[tuple[Term, tuple[str, ...]]]:
    for query, changes in queries:
        for looser, change in _loosened(query):
            if str(looser) in tried:
                continue
            tried.add(str(looser))
            try:
                graph = graph_of(looser)
            except QueryError:  # the dropped node is named elsewhere
                continue
            if any(vertex.term.tests for vertex in graph.matching()):
                yield looser, (*changes, change)


def _loosened(term: Term) -> Iterator[tuple[Term, str]]:
    for at, test in enumerate(term.tests):
        others = term.tests[:at] + term.tests[at + 1 :]
        plain = not (test.negated or test.category or any(c.regex for c in test.choices))
        if test.field == "label" and plain:
            kinds = [(choice, category_of(choice.text)) for choice in test.choices]
            choices = tuple(
                replace(c, text=kind, written=c.written if kind == c.text else kind)
                for c, kind in kinds
            )
            wider = replace(term, tests=(replace(test, choices=choices, category=True), *others))
            yield wider, f"{wider.description} for {term.description}"
        wider = replace(term, tests=others)
        yield wider, f"{wider.description} for {term.description}"
    for conditions, change in _loosened_conditions(term.conditions):
        yield replace(term, conditions=conditions), change


def _loosened_conditions(
    conditions: tuple[Condition, ...],
) -> Iterator[tuple[tuple[Condition, ...], str]]:
    for at, condition in enumerate(conditions):
        before, after = conditions[:at], conditions[at + 1 :]
        if not isinstance(condition, Link):
            yield before + after, f"without {condition}"
            for number, choice in enumerate(condition.alternatives if not condition.mark else ()):
                for inner, change in _loosened_conditions(choice):
                    if inner:
                        options = list(condition.alternatives)
                        options[number] = inner
                        group = replace(condition, alternatives=tuple(options))
                        yield (*before, group, *after), change
            continue
        relation, term = condition.relation, condition.term
        for symbol, stricter in _LOOSER.items():
            if relation.symbol in stricter:
                looser = Relation(symbol, 1)
                change = f"{looser} {term.description} for {relation} {term.description}"
                yield (*before, Link(looser, term), *after), change
        for inner_term, change in _loosened(term):
            yield (*before, Link(relation, inner_term), *after), change
        if not term.conditions:
            yield before + after, f"without {condition}"
