"""From the teacher's scores to bunsetsu and a tree."""

from collections.abc import Sequence
from itertools import pairwise

# What the student's own choice of a boundary counts for, in log odds. The two together are
# right more often than either.
_STUDENT_ODDS = 2


def best_spans(text: str, odds: Sequence[float], ends: Sequence[int]) -> list[tuple[int, int]]:
    """Cut where the teacher's log odds say. Where it is unsure, the student's `ends` decide."""
    starts = [
        place
        for place in range(len(text) - len(text.lstrip()) + 1, len(text))
        if not text[place].isspace()
        and odds[place] + (_STUDENT_ODDS if place in ends else -_STUDENT_ODDS) > 0
    ]
    return list(pairwise([0, *starts, len(text)]))


def best_tree(scores: Sequence[Sequence[float]]) -> list[int]:
    """Give each bunsetsu its head, or -1, so that the sum of `scores[dependent][head]` is greatest.

    Heads lie to the right, and no arcs cross. So a subtree is a run of bunsetsu whose last is its
    root. The subtree of that root's first dependent cuts the run in two, each a subtree again.
    """
    size = len(scores)
    best = [[(0.0, -1)] * size for _ in range(size)]
    for last in range(size):
        for first in range(last - 1, -1, -1):
            best[first][last] = max(
                (best[first][cut][0] + scores[cut][last] + best[cut + 1][last][0], cut)
                for cut in range(first, last)
            )
    heads, runs = [-1] * size, [(0, size - 1)]
    while runs:
        first, last = runs.pop()
        if first < last:
            cut = best[first][last][1]
            heads[cut] = last
            runs += [(first, cut), (cut + 1, last)]
    return heads
