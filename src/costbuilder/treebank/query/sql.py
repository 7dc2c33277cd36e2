"""A planned query as SQL, in which the only values are integers.

CROSS JOIN and INDEXED BY hold SQLite to the plan. A part of the query that only has to exist
becomes a subquery, so that its matches are never multiplied with those of another part.
"""

from dataclasses import dataclass, field
from textwrap import indent

from costbuilder.treebank.query.graph import Branch, Edge, Scope, Vertex
from costbuilder.treebank.query.planning import PLANNERS, Planner
from costbuilder.treebank.query.relations import RELATIONS
from costbuilder.treebank.query.steps import Step, Steps, parent_and_child
from costbuilder.treebank.query.terms import Term
from costbuilder.treebank.store.bank import MAX_NODES

Found = tuple[Vertex, ...]


@dataclass
class _Select:
    tables: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)

    def text(self, columns: str) -> str:
        lines = [f"SELECT {columns}"]
        lines += [f"{'CROSS JOIN' if at else 'FROM'} {t}" for at, t in enumerate(self.tables)]
        lines += [f"{'  AND' if at else 'WHERE'} {c}" for at, c in enumerate(self.conditions)]
        return "\n".join(lines)


class Compiler:
    """Writes a query's graph as SQL, in the order that a planner chooses."""

    def __init__(self, steps: Steps, planner: Planner) -> None:
        self._steps = steps
        self._words = steps.vocabulary
        self._planner = planner

    def keys(self, scope: Scope, wanted: Vertex) -> str:
        """Selects once each node that `wanted` matches, as `key`."""
        select = self._whole(scope, (), wanted)
        return select.text(f"{'DISTINCT ' * (len(select.tables) > 1)}{wanted}.key AS key")

    def matches(self, scope: Scope) -> str:
        """For each key in a JSON array, one match: `vertex id vertex id ...`, all numbers."""
        first = scope.vertices[0]
        match = self._match(scope, (first,))
        return (
            f"SELECT '{first.number} ' || ({first}.key & {MAX_NODES}) || {match}"
            f" FROM json_each(?) hit CROSS JOIN node {first} WHERE {first}.key = hit.value"
        )

    def _match(self, scope: Scope, found: Found) -> str:
        # A negation is still tested here, since it may decide which nodes match.
        select, parts = _Select(), ["''"]
        select.conditions += self._due(scope, found, None)
        for vertex in PLANNERS["written"](scope, found, self._steps):
            if vertex not in found:
                found = self._join(select, vertex, scope, found)
                parts.append(f"' {vertex.number} ' || ({vertex}.key & {MAX_NODES})")
        for branch in scope.branches:
            if branch.mark != "!":
                options = ", ".join(self._match(inner, found) for inner in branch.scopes)
                parts.append(f"coalesce({options}, '')")
        return f"({select.text(' || '.join(parts))} LIMIT 1)"

    def _whole(self, scope: Scope, found: Found, wanted: Vertex | None) -> _Select:
        select = self._part(self._planner(scope, found, self._steps), scope, found, wanted)
        select.conditions[:0] = self._due(scope, found, None)
        return select

    def _part(
        self, order: list[Vertex], scope: Scope, found: Found, wanted: Vertex | None
    ) -> _Select:
        select = _Select()
        while order:
            part = _connected(order, scope)
            if not select.tables or wanted in part or (not wanted and len(part) == len(order)):
                found = self._join(select, order[0], scope, found)
                order = order[1:]
                continue
            inner = self._part([vertex for vertex in order if vertex in part], scope, found, None)
            if not _connected([found[-1], *part], scope) & part:
                # Always true. Without it SQLite would run this part before its turn.
                inner.conditions.append(f"{found[-1]}.key > 0")
            select.conditions.append(_exists(inner))
            order = [vertex for vertex in order if vertex not in part]
        return select

    def _join(self, select: _Select, vertex: Vertex, scope: Scope, found: Found) -> Found:
        step = self._steps.best(vertex, scope, found)
        index = f"INDEXED BY {step.index_name}" if step.index_name else "NOT INDEXED"
        select.tables.append(f"node {vertex} {index}")
        conditions = self._tests(vertex.term, str(vertex), step.index_name)
        if step.access and step.index_name == "by_parent":
            conditions.append(f"{vertex}.parent = {step.access.parent.format(known=step.known)}")
        elif step.access:
            conditions.append(f"{vertex}.key {step.access.keys.format(known=step.known)}")
        # A row knows its parent's label, which saves looking for a parent that will not do.
        for parent, child in filter(None, map(parent_and_child, scope.edges)):
            if child is vertex and parent not in found:
                tests = [test for test in parent.term.tests if test.field == "label"]
                conditions += [
                    self._words.strings(t).holds_for(f"{vertex}.parent_label") for t in tests
                ]
        found = (*found, vertex)
        select.conditions += dict.fromkeys(conditions + self._due(scope, found, vertex, step))
        return found

    def _due(
        self, scope: Scope, found: Found, newest: Vertex | None, step: Step | None = None
    ) -> list[str]:
        """The conditions that could not be tested until `newest` was found."""

        def is_due(needed: set[Vertex]) -> bool:
            return needed <= set(found) and (newest is None or newest in needed)

        conditions = []
        for edge in scope.edges:
            if is_due({edge.a, edge.b}):
                conditions += self._related(edge, bounded=step is not None and step.edge is edge)
        conditions += [f"+{a}.label = +{b}.label" for a, b in scope.likes if is_due({a, b})]
        for branch in scope.branches:
            if branch.mark != "?" and is_due(_needs(branch)):
                conditions.append(self._branch(branch, found))
        return conditions

    def _related(self, edge: Edge, bounded: bool) -> list[str]:
        relation, meaning = edge.relation, RELATIONS[edge.relation.symbol]
        via = " AND ".join(self._tests(relation.via, "via", "")) if relation.via else ""
        test = meaning.test.format(a=edge.a, b=edge.b, N=relation.number, C=via or "1")
        bounds = "" if bounded else f"+{edge.b}.key {meaning.forward.keys.format(known=edge.a)}"
        return [condition for condition in (bounds, test) if condition]

    def _branch(self, branch: Branch, found: Found) -> str:
        options = [_exists(self._whole(scope, found, None)) for scope in branch.scopes]
        either = options[0] if len(options) == 1 else f"({' OR '.join(options)})"
        return f"NOT {either}" if branch.mark else either

    def _tests(self, term: Term, alias: str, index: str) -> list[str]:
        conditions = [f"{alias}.parent IS NULL"] if term.root else []
        for test in term.tests:
            strings = self._words.strings(test)
            # A + keeps SQLite from descending by_parent once for each of many labels.
            plus = "+" * (index == "by_parent" and len(strings.ids) > 1)
            if test.field != "label":
                conditions.append(f"{alias}.{test.field} IS NOT NULL")
            conditions.append(strings.holds_for(f"{plus}{alias}.{test.field}"))
        return conditions


def _exists(select: _Select) -> str:
    return f"EXISTS (\n{indent(select.text('1'), '    ')})"


def _needs(branch: Branch) -> set[Vertex]:
    """The vertices outside a branch that it mentions."""
    return set().union(*(scope.outside for scope in branch.scopes))


def _connected(vertices: list[Vertex], scope: Scope) -> set[Vertex]:
    """Those of the vertices that conditions tie to the first."""
    ties = [{edge.a, edge.b} for edge in scope.edges] + [set(pair) for pair in scope.likes]
    ties += map(_needs, scope.branches)
    part, among = {vertices[0]}, set(vertices)
    while added := set().union(*(tie & among for tie in ties if tie & part)) - part:
        part |= added
    return part
