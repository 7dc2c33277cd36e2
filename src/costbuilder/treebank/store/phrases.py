"""What phrases.toml says of a bracketed tree: its name, its text and its heads."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from costbuilder.formats.brackets import Tree

_SILENT, _PUNCTUATION, _ORDINARY = range(3)
_CATEGORY = re.compile(r"-.*-$|.[^-=;]*|", re.DOTALL)


def category_of(label: str) -> str:
    """NP for NP-SBJ, NP=2 and NP;*SBJ*. A label like -NONE- is its own category."""
    return _CATEGORY.match(label)[0]  # type: ignore[index]  # it matches anything


def name_of(tree: Tree) -> str:
    """The name that a tree gives its sentence, or an empty string."""
    for node, parent in enumerate(tree.parents[:-1]):
        if parent == 0 and _is("name", tree.labels[node]):
            return tree.labels[node + 1]
    return ""


def silent_nodes(tree: Tree) -> list[bool]:
    """Which nodes hold none of the sentence's text."""
    labels, parents = tree
    muted = [False] * len(labels)
    silent = [True] * len(labels)
    for node in range(1, len(labels)):
        parent = parents[node]
        muted[node] = muted[parent] or _is("silent_phrase", labels[parent])
    following = -1  # the parent of the next node
    for node in range(len(labels) - 1, 0, -1):
        if following != node:
            label = labels[node]
            silent[node] = muted[node] or _is("silent_word", label)
        following = parents[node]
        if not silent[node]:
            silent[following] = False
    return silent


def dependencies_of(tree: Tree) -> tuple[list[int], list[int]]:
    """For each node: its head word, and the word that this depends on. Ids count from 1."""
    labels, parents = tree
    silent = silent_nodes(tree)
    head_words = list(range(1, len(labels) + 1))
    best = [-1] * len(labels)
    for node in range(len(labels) - 1, 0, -1):
        parent = parents[node]
        if silent[node]:
            priority = _SILENT
        else:
            priority = (
                _head_priority(labels[parent], labels[node]) if best[node] >= 0 else _ORDINARY
            )
        if priority > best[parent]:
            best[parent], head_words[parent] = priority, head_words[node]
    heads = [0] * len(labels)
    for node in range(1, len(labels)):
        parent = parents[node]
        if not silent[node]:
            heads[node] = (
                heads[parent] if head_words[node] == head_words[parent] else head_words[parent]
            )
    return head_words, heads


@lru_cache(maxsize=1 << 14)
def _head_priority(phrase: str, child: str) -> int:
    kinds = _rules()["heads"].get(category_of(phrase), [])
    for rank, kind in enumerate(kinds):
        if re.fullmatch(kind, child):
            return _ORDINARY + len(kinds) - rank
    return _PUNCTUATION if _is("punctuation", child) else _ORDINARY


@lru_cache(maxsize=1 << 14)
def _is(kind: str, label: str) -> bool:
    return bool(re.fullmatch(_rules()[kind], label))


@cache
def _rules() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("phrases.toml").read_text("utf-8"))
