"""The sentences on which a correction is tried, to find the level at which its split wins."""

import zlib
from collections.abc import Iterable
from typing import NamedTuple

MOST_TRIALS = 12


class Trial(NamedTuple):
    """`bounds` are the ends of the corrected bunsetsu, the outer two included."""

    text: str
    bounds: list[int]


def choose_trials(trials: Iterable[Trial]) -> list[Trial]:
    """A sample that does not depend on the order of the text, or on its shards."""
    distinct = {(text, *bounds): Trial(text, bounds) for text, bounds in trials}
    chosen = sorted(distinct, key=lambda key: (zlib.crc32(repr(key).encode()), key))
    return [distinct[key] for key in chosen[:MOST_TRIALS]]
