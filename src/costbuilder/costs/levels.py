"""The ten cost levels, and which of them a frequency earns."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from costbuilder.errors import InputError

COSTS = (10, 20, 30, 40, 50, 60, 70, 80, 200, 500)
# The least share of all bunsetsu for levels 1 to 8. Level 9 takes any other pattern that was seen.
DEFAULT_THRESHOLDS = (0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.00005, 0.000005)
UNSEEN_LEVEL = len(COSTS)


class Level(NamedTuple):
    """A cost level, and the least share of all bunsetsu that earns it.

    `min_share` is None for the level of unseen patterns.
    """

    level: int
    cost: int
    min_share: float | None


def define_levels(thresholds: Sequence[float] = DEFAULT_THRESHOLDS) -> list[Level]:
    """Make the ten levels from the least shares of levels 1 to 8."""
    count = len(DEFAULT_THRESHOLDS)
    falling = all(a > b for a, b in pairwise([*thresholds, 0]))
    if len(thresholds) != count or not falling or thresholds[0] > 1:
        raise InputError(f"thresholds must be {count} shares between 1 and 0, each below the last")
    shares = [*map(float, thresholds), 0.0, None]
    return [Level(index + 1, cost, shares[index]) for index, cost in enumerate(COSTS)]


def assign_levels(frequencies: Iterable[int], total: int, levels: Sequence[Level]) -> list[Level]:
    """Give each frequency the first level whose share of `total` it reaches."""
    rising = [-level.min_share for level in levels if level.min_share is not None]
    return [
        levels[bisect_left(rising, -frequency / total) if frequency else -1]
        for frequency in frequencies
    ]
