"""A dependency tree drawn for the terminal, a bunsetsu to a line."""

import re
from collections.abc import Sequence
from functools import lru_cache
from unicodedata import category, east_asian_width

# Past these a drawing is no use, and its size would grow with the square of the sentence's.
DEEPEST, WIDEST = 60, 400

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def draw_tree(texts: Sequence[str], heads: Sequence[int]) -> list[str]:
    """Heads lie to the right and no arcs cross. A huge tree is listed as `text -> head` instead."""
    labels = [printable(text) for text in texts]
    depths = [0] * len(heads)
    for unit in range(len(heads) - 2, -1, -1):
        depths[unit] = depths[heads[unit]] + 1
    reaches = [_width(label) + 2 * depth for label, depth in zip(labels, depths, strict=True)]
    widest, deepest = max(reaches, default=0), max(depths, default=0)
    if deepest > DEEPEST or widest > WIDEST:
        return [f"{unit} {label} -> {heads[unit]}" for unit, label in enumerate(labels)]
    lines, strokes = [], ["  "] * (deepest + 2)  # by depth: the arcs that are on their way down
    for label, depth, reach in zip(labels, depths, reaches, strict=True):
        joint = "" if not depth else "─┐" if strokes[depth] == "  " else "─┤"
        passing = "".join(reversed(strokes[1:depth]))
        lines.append(f"{' ' * (widest - reach)}{label}{joint}{passing}".rstrip())
        strokes[depth], strokes[depth + 1] = " │", "  "
    return lines


def printable(text: str) -> str:
    """Text that cannot move a terminal's cursor."""
    return (
        _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text.strip()) or "␣"
    )


def _width(text: str) -> int:
    return sum(map(_cells, text))


@lru_cache(maxsize=1 << 14)
def _cells(character: str) -> int:
    if category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if east_asian_width(character) in "WF" else 1
