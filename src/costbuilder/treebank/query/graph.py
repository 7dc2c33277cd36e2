"""A query as nodes and the relations between them, with its names resolved."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from costbuilder.treebank.query.relations import DEPENDENCIES
from costbuilder.treebank.query.terms import Condition, Link, QueryError, Relation, Term


@dataclass(eq=False)
class Vertex:
    """A node of the query."""

    number: int  # in the written order, from 0
    term: Term

    def __str__(self) -> str:
        return f"n{self.number}"


class Edge(NamedTuple):
    """The condition `a relation b` on two nodes of the query."""

    a: Vertex
    relation: Relation
    b: Vertex


class Branch(NamedTuple):
    """One of the scopes must match; none, if `mark` is !; either will do, if it is ?."""

    mark: str
    scopes: list["Scope"]


@dataclass
class Scope:
    """What must hold together. Edges may end at vertices of the scopes around it."""

    vertices: list[Vertex] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    likes: list[tuple[Vertex, Vertex]] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)

    @cached_property
    def outside(self) -> set[Vertex]:
        """The vertices of the scopes around it that it mentions."""
        inner = (scope.outside for branch in self.branches for scope in branch.scopes)
        ends = {vertex for edge in self.edges for vertex in (edge.a, edge.b)}
        return ends.union(*self.likes, *inner) - set(self.vertices)

    def affirmed(self) -> Iterator["Scope"]:
        """It and the scopes inside it that can be part of a match: all but the negated ones."""
        yield self
        for branch in self.branches:
            for scope in branch.scopes if branch.mark != "!" else ():
                yield from scope.affirmed()

    def matching(self) -> list[Vertex]:
        """The vertices that can be part of a match."""
        return [vertex for scope in self.affirmed() for vertex in scope.vertices]

    def arcs(self) -> Iterator[tuple[Vertex, Vertex]]:
        """Each dependent with its head."""
        for scope in self.affirmed():
            for a, relation, b in scope.edges:
                if relation.symbol in DEPENDENCIES:
                    yield (a, b) if ">" in relation.symbol else (b, a)

    def requiring(self, name: str) -> Iterator[tuple["Scope", Vertex]]:
        """For each vertex of this name, the query in which it is no longer a choice."""
        yield from ((self, vertex) for vertex in self.vertices if vertex.term.name == name)
        for branch in self.branches:
            others = [other for other in self.branches if other is not branch]
            for scope in branch.scopes if branch.mark != "!" else ():
                for inner, vertex in scope.requiring(name):
                    merged = Scope(
                        self.vertices + inner.vertices,
                        self.edges + inner.edges,
                        self.likes + inner.likes,
                        others + inner.branches,
                    )
                    yield merged, vertex


def graph_of(query: Term) -> Scope:
    """Turn a parsed query into its graph, checking its names."""
    scope = Scope()
    _Builder().add(query, scope, {})
    return scope


class _Builder:
    def __init__(self) -> None:
        self._count = 0

    def add(self, term: Term, scope: Scope, names: dict[str, Vertex]) -> Vertex:
        if (other := term.same or term.like) and other not in names:
            cause = f"no node before this is named {other} (a name inside !, ? or | ends with it)"
            raise QueryError(cause, term.column)
        if term.name in names:
            raise QueryError(f"two nodes are named {term.name}", term.column)
        if term.same:
            vertex = names[term.same]
        else:
            vertex = Vertex(self._count, replace(term, conditions=()))
            self._count += 1
            scope.vertices.append(vertex)
        if term.like:
            scope.likes.append((vertex, names[term.like]))
        if term.name:
            names[term.name] = vertex
        self._constrain(vertex, term.conditions, scope, names)
        return vertex

    def _constrain(
        self,
        vertex: Vertex,
        conditions: Sequence[Condition],
        scope: Scope,
        names: dict[str, Vertex],
    ) -> None:
        for condition in conditions:
            if isinstance(condition, Link):
                place = len(scope.edges)
                other = self.add(condition.term, scope, names)
                scope.edges.insert(place, Edge(vertex, condition.relation, other))
                continue
            branch = Branch(condition.mark, [Scope() for _ in condition.alternatives])
            for inner, alternative in zip(branch.scopes, condition.alternatives, strict=True):
                self._constrain(vertex, alternative, inner, dict(names))
            scope.branches.append(branch)
