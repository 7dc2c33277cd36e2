"""The likeliest tree in which heads lie to the right and no arcs cross."""

from collections.abc import Sequence


def best_tree(scores: Sequence[Sequence[float]]) -> list[int]:
    """Give each bunsetsu its head, or -1, so that the sum of `scores[dependent][head]` is greatest.

    A subtree is a run of bunsetsu whose last is its root. The subtree of that root's first
    dependent cuts the run in two, and each part is a subtree again.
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
