"""The cheapest way to find one node of a query, given those found already."""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from costbuilder.treebank.query.graph import Edge, Scope, Vertex
from costbuilder.treebank.query.relations import PARENT, RELATIONS, SENTENCE, Access
from costbuilder.treebank.query.vocabulary import Vocabulary

TABLE = ""
# Costs are in descents of an index.
_KEY_LOOKUP = 0.5
_ROW = 0.12
_CHILDREN = 3


class Step(NamedTuple):
    """One way to find a node of the query, with its estimated cost."""

    index_name: str
    cost: float  # for each row so far
    rows: float  # that each row so far becomes
    known: Vertex | None = None
    access: Access | None = None
    edge: Edge | None = None


class Steps:
    """Estimates the cost of finding each node, from the bank's frequencies."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.along = cache(self._along)
        self.count = cache(lambda vertex: vocabulary.count(vertex.term))

    def best(self, vertex: Vertex, scope: Scope, found: Collection[Vertex]) -> Step:
        """The cheapest step to a vertex from those already found."""
        if not found:
            return self._first(vertex)
        steps = [
            self.along(edge, vertex)
            for edge in scope.edges
            if (edge.a is vertex and edge.b in found) or (edge.b is vertex and edge.a in found)
        ]
        if not steps:
            return self._step(vertex, min(found, key=lambda other: other.number), SENTENCE)
        return min(steps, key=lambda step: step.cost)

    def _first(self, vertex: Vertex) -> Step:
        words, rows = self.vocabulary, self.count(vertex)
        steps = [Step(TABLE, words.nodes * _ROW / 2, rows)]
        for field, per_row in (("label", _ROW), ("lemma", _KEY_LOOKUP)):
            if (strings := words.listed(vertex.term, field)) and strings.ids:
                cost = len(strings.ids) + words.occurrences(field, strings) * per_row
                steps.append(Step(f"by_{field}", cost, rows))
        if vertex.term.root:
            steps.append(Step("by_parent", words.sentences * _KEY_LOOKUP, rows))
        return min(steps, key=lambda step: step.cost)

    def _along(self, edge: Edge, vertex: Vertex) -> Step:
        meaning, words = RELATIONS[edge.relation.symbol], self.vocabulary
        known, access = (
            (edge.a, meaning.forward) if vertex is edge.b else (edge.b, meaning.backward)
        )
        step = self._step(vertex, known, access)._replace(edge=edge)
        if family := parent_and_child(edge):
            above, below = (words.listed(member.term) for member in family)
            if above and below:
                pairs = words.occurrences("label", below, above)
                return step._replace(rows=pairs / max(self.count(known), 1))
        return step

    def _step(self, vertex: Vertex, known: Vertex, access: Access) -> Step:
        share = self.count(vertex) / self.vocabulary.nodes
        scanned = self._size(access.scanned)
        costs = {TABLE: _KEY_LOOKUP + (scanned - 1) * _ROW}
        if (labels := self.vocabulary.listed(vertex.term)) and labels.ids and scanned > 2:
            costs["by_label"] = len(labels.ids) + scanned * share * _ROW
        if access.parent:
            costs["by_parent"] = 1 + _CHILDREN * (_ROW + share * _KEY_LOOKUP)
        index = min(costs, key=lambda name: costs[name])
        return Step(index, costs[index], self._size(access.related) * share, known, access)

    def _size(self, measure: float | str) -> float:
        if not isinstance(measure, str):
            return measure
        sentence = max(self.vocabulary.nodes / self.vocabulary.sentences, 9)
        sizes = {"sentence": sentence, "side": sentence / 2, "descendants": sentence / 3}
        return sizes.get(measure, _CHILDREN)


def parent_and_child(edge: Edge) -> tuple[Vertex, Vertex] | None:
    """An edge's two ends as parent and child, or None if it is another relation."""
    meaning = RELATIONS[edge.relation.symbol]
    if meaning.backward is PARENT:
        return edge.a, edge.b
    return (edge.b, edge.a) if meaning.forward is PARENT else None
