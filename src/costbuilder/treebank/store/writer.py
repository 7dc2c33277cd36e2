"""Trees to rows of `node`, with the frequencies that the planner reads kept in step."""

from collections import Counter
from collections.abc import Iterator

from costbuilder.errors import InputError
from costbuilder.treebank.store.bank import ID_BITS, MAX_NODES, Bank, key_range
from costbuilder.treebank.store.trees import FEATURES, Annotated

# Past this many entries a cache is emptied, which keeps memory flat.
_CACHED = 1 << 15
_INSERT = (
    "INSERT INTO node"
    " (key, label, parent, parent_label, last, place, later, start, stop, depth, unit, head)"
    " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
)
_DESCRIBE = f"UPDATE node SET {', '.join(f'{name} = ?' for name in FEATURES)} WHERE key = ?"
_COUNT = (
    "INSERT INTO frequency VALUES (?, ?, ?, ?)"
    " ON CONFLICT (field, string, parent_label) DO UPDATE SET nodes = nodes + excluded.nodes"
)


class _Strings(dict[str, int]):
    def __init__(self, bank: Bank) -> None:
        self._bank = bank

    def __missing__(self, text: str) -> int:
        if len(self) > _CACHED:
            self.clear()
        run = self._bank.execute
        found = run("SELECT id FROM string WHERE text = ?", (text,)).fetchone()
        self[text] = (found or [run("INSERT INTO string (text) VALUES (?)", (text,)).lastrowid])[0]
        return self[text]


class Writer:
    """Adds and removes the nodes of sentences. Call `flush` after the last change."""

    def __init__(self, bank: Bank) -> None:
        self._bank = bank
        self._strings = _Strings(bank)
        self._counts: dict[str, Counter[tuple[int, int]]] = {
            field: Counter() for field in ("label", *FEATURES)
        }
        self._added = 0

    def add(self, sentence: int, annotated: Annotated, file: str, line: int) -> None:
        """Store a sentence's nodes. `file` and `line` are for error messages."""
        if len(annotated.units) > MAX_NODES:
            raise InputError(f"a sentence may have at most {MAX_NODES:,} nodes", file, line)
        strings, first = self._strings, (sentence << ID_BITS) + 1
        labels = [strings[label] for label in annotated.tree.labels]
        above = [0, *(labels[parent] for parent in annotated.tree.parents[1:])]
        self._bank.executemany(_INSERT, _rows(first, labels, above, annotated))
        self._counts["label"].update(zip(labels, above, strict=True))
        self._added += len(labels)
        described = [
            (*(strings[value] for value in values), first + node)
            for node, values in annotated.features.items()
        ]
        self._bank.executemany(_DESCRIBE, described)
        for field, values in zip(FEATURES, zip(*described, strict=True), strict=False):
            self._counts[field].update((value, 0) for value in values)
        if len(self._counts["label"]) > _CACHED:
            self.flush()

    def remove(self, sentence: int) -> None:
        """Delete a sentence's nodes."""
        where, keys = "FROM node WHERE key BETWEEN ? AND ?", key_range(sentence)
        for field, counts in self._counts.items():
            above = "parent_label" if field == "label" else "0"
            rows = self._bank.execute(f"SELECT {field}, {above} {where} AND {field} > 0", keys)
            counts.subtract(rows)
        self._added -= self._bank.execute(f"DELETE {where}", keys).rowcount

    def flush(self) -> None:
        """Write the pending changes to the bank's frequencies."""
        for field, counts in self._counts.items():
            self._bank.executemany(_COUNT, ((field, *key, n) for key, n in counts.items() if n))
            counts.clear()
        self._bank.execute(_COUNT, ("all", 0, 0, self._added))
        self._added = 0


def _rows(first: int, labels: list[int], above: list[int], annotated: Annotated) -> Iterator[tuple]:
    parents, size = annotated.tree.parents, len(labels)
    depths, places, starts, children = [1] * size, [0] * size, [0] * size, [0] * size
    words = 0
    for node in range(1, size):
        parent = parents[node]
        words += parent != node - 1  # the node before this one was a word
        children[parent] += 1
        depths[node], places[node], starts[node] = depths[parent] + 1, children[parent], words
    lasts, laters = list(range(size)), [0] * size
    for node in range(size - 1, 0, -1):
        parent = parents[node]
        laters[node] = children[parent] - places[node]
        if not laters[node]:
            lasts[parent] = lasts[node]
    return zip(
        range(first, first + size),
        labels,
        [None, *(first + parent for parent in parents[1:])],
        above,
        [first + last for last in lasts],
        places,
        laters,
        starts,
        [starts[last] + 1 for last in lasts],
        depths,
        annotated.units,
        annotated.heads,
        strict=True,
    )
