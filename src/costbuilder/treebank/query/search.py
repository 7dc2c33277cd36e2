"""Running a query on a bank."""

import json
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from costbuilder.errors import InputError
from costbuilder.treebank.query.clock import Clock
from costbuilder.treebank.query.graph import graph_of
from costbuilder.treebank.query.planning import PLANNERS, expected_rows, parts_of, priority
from costbuilder.treebank.query.sql import Compiler
from costbuilder.treebank.query.steps import Steps
from costbuilder.treebank.query.terms import Term
from costbuilder.treebank.query.vocabulary import Vocabulary
from costbuilder.treebank.store.bank import ID_BITS, MAX_NODES, Bank
from costbuilder.treebank.store.sentences import Nodes, Record, load_nodes, load_record

_HITS_AT_ONCE = 500
_LONG_LIST = re.compile(r"\(((?:\d+, ){20})(?:\d+, )+\d+\)")


class Hit(NamedTuple):
    """A node that the query's first node matches, with one match. Nodes are indexes of `nodes`."""

    record: Record
    nodes: Nodes
    node: int
    matched: list[int]
    named: dict[str, int]
    arcs: list[tuple[int, int]]  # the dependencies that the query asks for: dependent, head
    differences: tuple[str, ...] = ()  # from the query, in a fuzzy search


class Searcher:
    """Runs queries on a bank. Each call, and each few hundred hits, may take `timeout` seconds."""

    def __init__(self, bank: Bank, planner: str = "statistics", timeout: float = 60) -> None:
        self.clock = Clock(bank, timeout)
        self.vocabulary = Vocabulary(bank, self.clock)
        self._bank = bank
        self._planner = PLANNERS[planner]
        self._steps = Steps(self.vocabulary)
        self._compiler = Compiler(self._steps, self._planner)
        self._loaded: tuple[Record, Nodes] | None = None

    def count(self, query: Term) -> int:
        """How many nodes the query's first node matches."""
        with self.clock.running():
            return self._bank.execute(f"SELECT count(*) FROM ({self._sql(query)})").fetchone()[0]

    def keys(self, query: Term) -> Sequence[int]:
        """The keys of the nodes that the query's first node matches, in the bank's order."""
        with self.clock.running():
            rows = self._bank.execute(f"{self._sql(query)} ORDER BY 1")
            return array("q", (key for (key,) in rows))

    def hits(self, query: Term, keys: Sequence[int]) -> Iterator[Hit]:
        """Load the sentence and one whole match for each of the query's `keys`."""
        scope = graph_of(query)
        names = {vertex.number: vertex.term.name for vertex in scope.matching()}
        pairs = [(dependent.number, head.number) for dependent, head in scope.arcs()]
        for first in range(0, len(keys), _HITS_AT_ONCE):
            batch = list(keys[first : first + _HITS_AT_ONCE])
            with self.clock.running():
                sql = self._compiler.matches(scope)
                rows = self._bank.execute(sql, (json.dumps(batch),)).fetchall()
            for key, (match,) in zip(batch, rows, strict=True):
                numbers = list(map(int, match.split()))
                nodes = {v: id_ - 1 for v, id_ in zip(numbers[::2], numbers[1::2], strict=True)}
                named = {names[vertex]: node for vertex, node in nodes.items() if names[vertex]}
                arcs = [(nodes[a], nodes[b]) for a, b in pairs if a in nodes and b in nodes]
                yield Hit(*self._sentence(key), nodes[0], sorted(set(nodes.values())), named, arcs)

    def count_by(self, query: Term, name: str, by_label: bool) -> list[tuple[str, int]]:
        """The words or labels of the distinct nodes that a name matches, most frequent first."""
        with self.clock.running():
            selects = [self._compiler.keys(*pair) for pair in graph_of(query).requiring(name)]
            if not selects:
                raise InputError(f"the query has no node named {name}; write ={name} after one")
            keys = " UNION ".join(selects)
            counts: Counter[str] = Counter()
            if by_label:
                rows = self._bank.execute(
                    f"SELECT text FROM ({keys}) hit CROSS JOIN node ON node.key = hit.key"
                    " CROSS JOIN string ON string.id = node.label"
                )
                counts.update(text for (text,) in rows)
            else:
                for (key,) in self._bank.execute(f"{keys} ORDER BY 1"):
                    counts[self._sentence(key)[1].words_of((key & MAX_NODES) - 1)] += 1
        return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))

    def explain(self, query: Term) -> str:
        """Describe the query's plan: its parts, the order of its nodes, and its SQL."""
        if len(query.patterns) > 1:
            return "\n".join(f"pattern {one}\n{self.explain(one)}" for one in query.patterns)
        scope, steps = graph_of(query), self._steps
        with self.clock.running():
            order = self._planner(scope, (), steps)
            parts = sorted(parts_of(scope), key=lambda part: max(map(order.index, part.vertices)))
            lines = ["query parts, in the order in which they are completed:"]
            lines += [
                f"  {number}. {part}    priority {priority(part, steps):.2f},"
                f" about {expected_rows(part, steps):,.0f} rows"
                for number, part in enumerate(parts, 1)
            ]
            lines.append("nodes, in the order in which they are found:")
            lines += [f"  {v} is {v.term}    {steps.count(v):,} in the bank" for v in order]
            lines += ["SQL:", _LONG_LIST.sub(r"(\1...)", self._sql(query)) + ";"]
        return "\n".join(lines)

    def _sql(self, query: Term) -> str:
        scopes = map(graph_of, query.patterns)
        return "\nUNION\n".join(self._compiler.keys(scope, scope.vertices[0]) for scope in scopes)

    def _sentence(self, key: int) -> tuple[Record, Nodes]:
        if self._loaded is None or self._loaded[0].id != (key >> ID_BITS):
            record = load_record(self._bank, key >> ID_BITS)
            self._loaded = record, load_nodes(self._bank, record)
        return self._loaded


def names_in(query: Term) -> list[str]:
    """The names of the query's nodes that can be part of a match."""
    return list(dict.fromkeys(v.term.name for v in graph_of(query).matching() if v.term.name))
