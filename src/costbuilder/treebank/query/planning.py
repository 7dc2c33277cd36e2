"""Query parts (the "search units" of Yoshida et al.), and the order in which they run."""

from collections.abc import Callable, Collection
from math import prod
from typing import NamedTuple

from costbuilder.treebank.query.graph import Edge, Scope, Vertex
from costbuilder.treebank.query.relations import DEPENDENCIES
from costbuilder.treebank.query.steps import Steps

# The weights of Yoshida et al.'s section 3.1.
_ONE_CHILD = 1.5
_NAMED = 1.85
_DEPENDENCY = 1.5
_WORD = 1.2
_SKIPPED = 0.1
# The statistics planner tries to start from this many of the rarest nodes.
_STARTS = 5


class QueryPart(NamedTuple):
    """A node of the query, with the nodes that are written directly under it."""

    top: Vertex
    edges: list[Edge]

    @property
    def vertices(self) -> list[Vertex]:
        """Its top node, and then those under it."""
        return [self.top, *(edge.b for edge in self.edges)]

    def __str__(self) -> str:
        links = (f"{edge.relation} {edge.b.term}" for edge in self.edges)
        return " ".join([str(self.top.term), *links])


def parts_of(scope: Scope) -> list[QueryPart]:
    """Split a query into its parts, in the written order."""
    tops: dict[Vertex, list[Edge]] = {}
    for edge in scope.edges:
        tops.setdefault(edge.a, []).append(edge)
    return [QueryPart(*pair) for pair in tops.items()] or [
        QueryPart(top, []) for top in scope.vertices
    ]


def priority(part: QueryPart, steps: Steps) -> float:
    """How early a part should run, by the formula of Yoshida et al. Higher is earlier."""
    arcs = [edge for edge in part.edges if edge.relation.symbol in DEPENDENCIES]
    children, size = len(part.edges) - len(arcs), len(part.vertices)
    named = sum(bool(vertex.term.tests) for vertex in part.vertices)
    linked = {vertex for edge in arcs for vertex in (edge.a, edge.b)}
    weight = sum(_WORD if steps.vocabulary.is_word(vertex.term) else 1 for vertex in linked)
    skipped = size - named
    for edge in part.edges:
        symbol = edge.relation.symbol
        skipped += edge.relation.number if "*" in symbol else symbol.startswith(("<<", ">>"))
    return (
        (_ONE_CHILD if children == 1 else children)
        + _NAMED * named / size
        + _DEPENDENCY * weight / size
        - _SKIPPED * skipped
    )


def expected_rows(part: QueryPart, steps: Steps) -> float:
    """Estimate how many matches a part has on its own."""
    return steps.count(part.top) * prod(steps.along(edge, edge.b).rows for edge in part.edges)


def _written(scope: Scope, found: Collection[Vertex], steps: Steps) -> list[Vertex]:
    return sorted(scope.vertices, key=lambda vertex: vertex.number)


def _paper(scope: Scope, found: Collection[Vertex], steps: Steps) -> list[Vertex]:
    """Within a part the paper leaves the order to the database, which starts at the rarest node."""
    order: list[Vertex] = []
    for part in sorted(parts_of(scope), key=lambda part: -priority(part, steps)):
        members = sorted(part.vertices, key=steps.count)
        entry = [vertex for vertex in members if vertex in order or vertex in found] or members[:1]
        order += [*entry, part.top, *members]
    return [vertex for vertex in dict.fromkeys(order) if vertex in scope.vertices]


def _statistics(scope: Scope, found: Collection[Vertex], steps: Steps) -> list[Vertex]:
    if found:
        return _grow(scope, list(found), steps)[1][len(found) :]
    plans = []
    for start in sorted(scope.vertices, key=steps.count)[:_STARTS]:
        first = steps.best(start, scope, ())
        cost, order = _grow(scope, [start], steps)
        plans.append((first.cost + first.rows * cost, order))
    return min(plans, key=lambda plan: plan[0])[1]


def _grow(scope: Scope, order: list[Vertex], steps: Steps) -> tuple[float, list[Vertex]]:
    """Always take the neighbour that drops the most rows for its cost."""
    cost, rows, found = 0.0, 1.0, set(order)
    while True:
        options = [
            (steps.along(edge, vertex), vertex)
            for edge in scope.edges
            for known, vertex in ((edge.a, edge.b), (edge.b, edge.a))
            if known in found and vertex not in found
        ]
        if not options:
            return cost, order
        step, vertex = min(options, key=lambda option: (option[0].rows - 1) / option[0].cost)
        cost += rows * step.cost
        # Past the first node of the query, one match is enough.
        rows *= min(step.rows, 1) if scope.vertices[0] in found else step.rows
        order.append(vertex)
        found.add(vertex)


Planner = Callable[[Scope, Collection[Vertex], Steps], list[Vertex]]
PLANNERS: dict[str, Planner] = {"statistics": _statistics, "paper": _paper, "written": _written}
