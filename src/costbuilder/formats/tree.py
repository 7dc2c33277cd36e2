"""A dependency tree drawn for the terminal, a bunsetsu to a line."""

from collections.abc import Sequence
from functools import lru_cache
from unicodedata import category, east_asian_width

from costbuilder.text.cells import printable

# Past these a drawing is no use, and its size would grow with the square of the sentence's.
MAX_DEPTH, MAX_WIDTH = 60, 400


def draw_tree(texts: Sequence[str], heads: Sequence[int]) -> list[str]:
    """Draw a dependency tree as lines of text.

    Heads lie to the right and no arcs cross. A huge tree is listed as `text -> head` instead.
    """
    labels = [label_of(text) for text in texts]
    depths = [0] * len(heads)
    for index in range(len(heads) - 2, -1, -1):
        depths[index] = depths[heads[index]] + 1
    reaches = [_width(label) + 2 * depth for label, depth in zip(labels, depths, strict=True)]
    widest, deepest = max(reaches, default=0), max(depths, default=0)
    if deepest > MAX_DEPTH or widest > MAX_WIDTH:
        return [f"{index} {label} -> {heads[index]}" for index, label in enumerate(labels)]
    lines, strokes = [], ["  "] * (deepest + 2)  # by depth: the arcs that are on their way down
    for label, depth, reach in zip(labels, depths, reaches, strict=True):
        joint = "" if not depth else "─┐" if strokes[depth] == "  " else "─┤"
        passing = "".join(reversed(strokes[1:depth]))
        lines.append(f"{' ' * (widest - reach)}{label}{joint}{passing}".rstrip())
        strokes[depth], strokes[depth + 1] = " │", "  "
    return lines


def label_of(text: str) -> str:
    """Give text as a tree shows it: trimmed, safe for a terminal, and ␣ if it is blank."""
    return printable(text.strip()) or "␣"


def _width(text: str) -> int:
    return sum(map(_cells, text))


@lru_cache(maxsize=1 << 14)
def _cells(character: str) -> int:
    if category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if east_asian_width(character) in "WF" else 1
