"""Hits and counts as text, brackets, JSON Lines or CSV."""

import csv
import json
from collections.abc import Iterable, Sequence
from typing import IO, Any

from costbuilder.formats.brackets import NO_PARENT, Tree, format_tree
from costbuilder.text.cells import printable, spreadsheet_cell
from costbuilder.treebank.query.search import Hit
from costbuilder.treebank.store.sentences import Nodes, Record

_RED, _UNDERLINED, _DIM, _PLAIN = "\x1b[1;31m", "\x1b[4m", "\x1b[2m", "\x1b[0m"


def write_hits(
    out: IO[str], hits: Iterable[Hit], form: str, names: Sequence[str], colour: bool = False
) -> None:
    """Write hits in an output format. `names` are the named nodes, which get CSV columns."""
    if form == "csv":
        named = [f"{name}_{column}" for name in names for column in ("label", "words")]
        columns = ["sentence", "file", "line", "name", "node", "label", "left", "words", "right"]
        _write_csv(out, [*columns, *named, "differences"], (_row(hit, names) for hit in hits))
        return
    for hit in hits:
        if form == "jsonl":
            out.write(json_line(_object(hit)))
        elif form == "brackets":
            out.write(escaped(subtree(hit.nodes, hit.node)) + "\n")
        else:
            out.write(_line(hit, colour) + "\n")


def write_counts(out: IO[str], counts: Iterable[tuple[str, int]], form: str) -> None:
    """Write values and their counts in an output format."""
    if form == "csv":
        _write_csv(out, ["value", "count"], counts)
        return
    for value, count in counts:
        line = f"{count}\t{escaped(value)}\n"
        out.write(json_line({"value": value, "count": count}) if form == "jsonl" else line)


def escaped(text: str) -> str:
    """Make text safe for a terminal, with JSON's escapes for its control characters."""
    return printable(text, lambda char: f"\\u{ord(char):04x}")


def json_line(value: Any) -> str:
    """A value as one line of JSON that is safe to show in a terminal."""
    return escaped(json.dumps(value, ensure_ascii=False)) + "\n"


def place_of(record: Record) -> str:
    """A sentence's number, file name and line, for people to read."""
    return escaped(f"#{record.id} {record.file.rpartition('/')[2]}:{record.line}")


def subtree(nodes: Nodes, top: int) -> str:
    """The tree under a node, in brackets."""
    span = slice(top, nodes.lasts[top] + 1)
    parents = [NO_PARENT, *(parent - top for parent in nodes.parents[span][1:])]
    return format_tree(Tree(nodes.labels[span], parents))


def _context(hit: Hit) -> tuple[str, str, str]:
    nodes, stop = hit.nodes, hit.nodes.lasts[hit.node] + 1
    gap = " " * nodes.text_of(hit.node).startswith(" ")
    left, right = "".join(nodes.pieces[: hit.node]), "".join(nodes.pieces[stop:])
    return left + gap, nodes.words_of(hit.node), right


def _line(hit: Hit, colour: bool) -> str:
    note = f"\t({escaped('; '.join(hit.differences))})" if hit.differences else ""
    left, words, right = map(escaped, _context(hit))
    if not colour:
        return f"{place_of(hit.record)}\t{left}【{words}】{right}{note}"
    text = _painted(hit) if hit.nodes.text_of(hit.node) else f"{left}{_RED}{words}{_PLAIN}{right}"
    return f"{_DIM}{place_of(hit.record)}{_PLAIN}\t{text}{_DIM}{note}{_PLAIN}"


def _painted(hit: Hit) -> str:
    """The hit in red, and the lowest of the other matched nodes underlined."""
    lasts, parts = hit.nodes.lasts, []
    others = [node for node in hit.matched if node != hit.node]
    lowest = [a for a in others if not any(a < b <= lasts[a] for b in hit.matched)]
    for node, piece in enumerate(hit.nodes.pieces):
        if piece:
            style = _RED * (hit.node <= node <= lasts[hit.node])
            style += _UNDERLINED * any(top <= node <= lasts[top] for top in lowest)
            parts.append(style + escaped(piece) + _PLAIN * bool(style))
    return "".join(parts)


def _object(hit: Hit) -> dict[str, Any]:
    nodes, record = hit.nodes, hit.record

    def describe(node: int) -> dict[str, Any]:
        start, text = sum(map(len, nodes.pieces[:node])), nodes.text_of(node)
        return {
            "id": node + 1,
            "label": nodes.labels[node],
            "words": nodes.words_of(node),
            "start": start + len(text) - len(text.lstrip(" ")),
            "end": start + len(text),
        }

    return {
        "sentence": record.id,
        "file": record.file,
        "line": record.line,
        "name": record.name,
        "text": nodes.text_of(0),
        "node": describe(hit.node),
        "tree": subtree(nodes, hit.node),
        "named": {name: describe(node) for name, node in hit.named.items()},
        "matched": [node + 1 for node in hit.matched],
        "differences": hit.differences,
    }


def _row(hit: Hit, names: Sequence[str]) -> list[object]:
    nodes, record = hit.nodes, hit.record
    row: list[object] = [record.id, record.file, record.line, record.name, hit.node + 1]
    row += [nodes.labels[hit.node], *_context(hit)]
    for node in map(hit.named.get, names):
        row += ["", ""] if node is None else [nodes.labels[node], nodes.words_of(node)]
    return [*row, "; ".join(hit.differences)]


def _write_csv(out: IO[str], header: list[str], rows: Iterable[Sequence[object]]) -> None:
    writer = csv.writer(out)
    writer.writerow(header)
    for row in rows:
        writer.writerow(map(spreadsheet_cell, row))
