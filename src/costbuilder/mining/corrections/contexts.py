"""The sentences on which a correction is tried, to find the level at which its split wins."""

import zlib
from collections.abc import Iterable
from typing import NamedTuple

MAX_CONTEXTS = 12


class CorrectionContext(NamedTuple):
    """`bounds` are the ends of the corrected bunsetsu, the outer two included."""

    text: str
    bounds: list[int]


def choose_contexts(contexts: Iterable[CorrectionContext]) -> list[CorrectionContext]:
    """A sample that does not depend on the order of the text, or on its shards."""
    distinct = {(text, *bounds): CorrectionContext(text, bounds) for text, bounds in contexts}
    chosen = sorted(distinct, key=lambda key: (zlib.crc32(repr(key).encode()), key))
    return [distinct[key] for key in chosen[:MAX_CONTEXTS]]
