"""Penn-style bracketed trees."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from costbuilder.errors import InputError

MAX_TREE_CHARACTERS = 1 << 22
NO_PARENT = -1

# Only ASCII white space separates: an ideographic space can be a word.
_ATOM = r"[^\s()]+"
# A bracket with its label, which may be empty; a closing bracket; a word.
_TOKEN = re.compile(rf"\(\s*(?:{_ATOM})?|\)|{_ATOM}", re.ASCII)
_NODE = re.compile(rf"\(\s*((?:{_ATOM})?)|({_ATOM})", re.ASCII)
_BRACKET = re.compile(r"[()]")
_SPACE = re.compile(r"\s", re.ASCII)
_BLANKS = "( \t\n\r\f\v"
COMMENT_MARKS = ("#", ";", "%", "*x*")


class Tree(NamedTuple):
    """A phrase-structure tree, as its nodes in preorder. A word is a node with no children."""

    labels: list[str]
    parents: list[int]


class Bracketed(NamedTuple):
    """A tree as it stands in a file: its first line, its text and the text before it."""

    tree: Tree
    line: int
    before: str  # the white space and comments since the last tree
    text: str


def read_brackets(lines: Iterable[str], name: str) -> Iterator[Bracketed]:
    """Read the trees of a bracketed file.

    Lines keep their ends. Whatever follows the last tree is not given.
    """
    before: list[str] = []
    held: list[str] = []
    depth = start = size = 0
    for number, line in enumerate(lines, 1):
        if not depth and line.lstrip().startswith(COMMENT_MARKS):
            before.append(line)
            continue
        taken, closing = 0, line.count(")")
        if closing < depth:
            depth += line.count("(") - closing
        else:
            for bracket in _BRACKET.finditer(line):
                if not depth:
                    before.append(_gap(line[taken : bracket.start()], name, number))
                    if bracket[0] == ")":
                        raise InputError("a ) closes nothing", name, number)
                    taken, start, size = bracket.start(), number, 0
                depth += 1 if bracket[0] == "(" else -1
                if not depth:
                    text = "".join([*held, line[taken : bracket.end()]])
                    yield Bracketed(parse_tree(text, name, start), start, "".join(before), text)
                    before, held, taken = [], [], bracket.end()
        if not depth:
            before.append(_gap(line[taken:], name, number))
            continue
        held.append(line[taken:])
        size += len(held[-1])
        if size > MAX_TREE_CHARACTERS:
            cause = f"this tree is not closed within {MAX_TREE_CHARACTERS:,} characters"
            raise InputError(cause, name, start)
    if depth:
        raise InputError("this tree is never closed: a ) is missing", name, start)


def _gap(text: str, name: str, line: int) -> str:
    if stray := text.strip():
        raise InputError(f"{stray[:20]!r} is outside any tree", name, line)
    return text


def parse_tree(text: str, name: str | None = None, line: int | None = None) -> Tree:
    """Parse the text of one tree, whose brackets must be balanced."""
    labels: list[str] = []
    parents: list[int] = []
    parent = NO_PARENT
    for token in _TOKEN.findall(text):
        if token == ")":
            parent = parents[parent]
            continue
        parents.append(parent)
        if token[0] == "(":
            parent = len(labels)
            token = token.lstrip(_BLANKS)
            if not token and parent and labels[-1]:
                cause = "a bracket inside this tree has no label; is a ) missing before it?"
                raise InputError(cause, name, line)
        labels.append(token)
    if not labels[-1]:
        raise InputError("a pair of brackets is empty", name, line)
    return Tree(labels, parents)


def format_tree(tree: Tree) -> str:
    """Write a tree on one line.

    Brackets and white space in a label are spelled as the Penn Treebank would.
    """
    parts: list[str] = []
    unclosed: list[int] = []
    for node, (label, parent) in enumerate(zip(tree.labels, tree.parents, strict=True)):
        while unclosed and unclosed[-1] != parent:
            unclosed.pop()
            parts.append(")")
        parts.append(" " if node else "")
        if not node or tree.parents[node + 1 : node + 2] == [node]:
            unclosed.append(node)
            parts.append("(")
        parts.append(_SPACE.sub("_", label).replace("(", "-LRB-").replace(")", "-RRB-"))
    return "".join(parts) + ")" * len(unclosed)


def relabel(text: str, node: int, label: str) -> str:
    """Change the label of the tree's `node`th node in preorder, and keep the layout."""
    if not re.fullmatch(_ATOM, label, re.ASCII):
        raise InputError("a label cannot be empty, or hold a space or a round bracket")
    found = next(islice(_NODE.finditer(text), node, None))
    start, end = found.span(found.lastindex or 0)
    return text[:start] + label + text[end:]
