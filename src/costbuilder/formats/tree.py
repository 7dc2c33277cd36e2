"""A dependency tree drawn for the terminal, a bunsetsu to a line."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple
from unicodedata import category, east_asian_width

import numpy as np

from costbuilder.formats.utf8 import (
    bytes_of,
    packed_characters,
    put_byte,
    put_bytes,
    put_number,
    put_string,
    white_space,
    written,
)
from costbuilder.kernels import inline, kernel
from costbuilder.text.cells import printable
from costbuilder.text.sentences import code_points
from costbuilder.text.strings import Strings, pack_strings

# Past these a drawing is no use, and its size would grow with the square of the sentence's.
MAX_DEPTH, MAX_WIDTH = 60, 400


_STROKES = pack_strings(["  ", " │", "─┐", "─┤", "␣", " -> "])
_GAP, _PASSING, _CORNER, _JOINT, _BLANK, _ARROW = range(6)
_SPACE, _LINE_FEED = b" \n"
_MAX_DRAWN_BYTES = MAX_WIDTH + 4 * MAX_DEPTH + 64  # on a line, besides the label


class _Forest(NamedTuple):
    text: Strings
    strokes: Strings
    firsts: np.ndarray  # by tree
    heads: np.ndarray  # this and the rest by bunsetsu
    starts: np.ndarray
    ends: np.ndarray
    widths: np.ndarray
    depths: np.ndarray


def draw_tree(texts: Sequence[str], heads: Sequence[int]) -> list[str]:
    """Draw one dependency tree, as lines of text."""
    bounds = np.cumsum([0, *map(len, texts)])
    arrays = bounds[:-1], bounds[1:], np.array(heads), np.array([0, len(texts)])
    return draw_trees("".join(texts), *arrays).decode().split("\n")[:-2]


def draw_trees(
    text: str, starts: np.ndarray, ends: np.ndarray, heads: np.ndarray, firsts: np.ndarray
) -> bytes:
    """Draw trees as UTF-8, with an empty line after each.

    A bunsetsu is a span of `text`, and `firsts` has each tree's first one, and one more. Heads lie
    to the right and no arcs cross. A huge tree is listed as `text -> head` instead.
    """
    inked = np.flatnonzero(~white_space(code_points(text)))
    first, stop = np.searchsorted(inked, starts), np.searchsorted(inked, ends)
    inked = np.append(inked, 0)
    starts = inked[first]
    ends = np.where(first < stop, inked[stop - 1] + 1, starts)
    text = printable(text)
    codes, kind_of = np.unique(code_points(text), return_inverse=True)
    cells = np.array([_cells(chr(code)) for code in codes.tolist()], np.int64)
    before = np.concatenate(([0], np.cumsum(cells[kind_of])))
    widths = np.where(starts < ends, before[ends] - before[starts], 1)
    columns = (firsts, heads, starts, ends, widths, np.zeros(len(heads)))
    forest = _Forest(packed_characters(text), _STROKES, *(c.astype(np.int64) for c in columns))
    open_arcs = np.empty(MAX_DEPTH + 2, np.bool_)
    return written(partial(_draw, forest, open_arcs), 32 * len(text) + 1024).tobytes()


@kernel
def _draw(forest: _Forest, open_arcs: np.ndarray, out: np.ndarray) -> int:
    """`open_arcs` tells, by depth, which arcs are on their way down."""
    at, depths = 0, forest.depths
    for tree in range(len(forest.firsts) - 1):
        first, stop = forest.firsts[tree], forest.firsts[tree + 1]
        widest = deepest = 0
        for row in range(stop - 1, first - 1, -1):
            depths[row] = depths[first + forest.heads[row]] + 1 if row < stop - 1 else 0
            widest = max(widest, forest.widths[row] + 2 * depths[row])
            deepest = max(deepest, depths[row])
        listed = deepest > MAX_DEPTH or widest > MAX_WIDTH
        for depth in range(len(open_arcs)):
            open_arcs[depth] = False
        for row in range(first, stop):
            label = bytes_of(forest.text, forest.starts[row], forest.ends[row])
            if at + len(label) + _MAX_DRAWN_BYTES > len(out):
                return len(out) + 1
            if listed:
                at = put_number(out, at, row - first)
            for _ in range(1 if listed else widest - forest.widths[row] - 2 * depths[row]):
                at = put_byte(out, at, _SPACE)
            label = label if len(label) else bytes_of(forest.strokes, _BLANK, _BLANK + 1)
            at = put_bytes(out, at, label)
            if listed:
                at = put_number(out, put_string(out, at, forest.strokes, _ARROW), forest.heads[row])
            else:
                at = _put_arcs(out, at, forest.strokes, open_arcs, depths[row])
            at = put_byte(out, at, _LINE_FEED)
        if at >= len(out):
            return len(out) + 1
        at = put_byte(out, at, _LINE_FEED)
    return at


@inline
def _put_arcs(out: np.ndarray, at: int, strokes: Strings, open_arcs: np.ndarray, own: int) -> int:
    end = at
    for depth in range(own, 0, -1):
        if depth == own:
            stroke = _JOINT if open_arcs[depth] else _CORNER
        else:
            stroke = _PASSING if open_arcs[depth] else _GAP
        at = put_string(out, at, strokes, stroke)
        end = end if stroke == _GAP else at
    open_arcs[own], open_arcs[own + 1] = True, False
    return end


def label_of(text: str) -> str:
    """Give text as a tree shows it: trimmed, safe for a terminal, and ␣ if it is blank."""
    return printable(text.strip()) or "␣"


@lru_cache(maxsize=1 << 14)
def _cells(character: str) -> int:
    if category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if east_asian_width(character) in "WF" else 1
