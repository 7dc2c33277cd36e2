"""The sentences on which a correction is tried, to find the level at which its split wins."""

import zlib
from collections.abc import Iterable
from typing import NamedTuple

MAX_CONTEXTS = 12

# Characters on each side of a place. A sentence may have thousands of places.
_REACH = 100


class CorrectionContext(NamedTuple):
    """The text around one place where a correction applies.

    `bounds` are the ends of the corrected bunsetsu, the outer two included.
    """

    text: str
    bounds: list[int]


def context_at(sentence: str, bounds: list[int]) -> tuple[int, CorrectionContext]:
    """The context of a place in a sentence, and where in the sentence its text starts."""
    shift = max(bounds[0] - _REACH, 0)
    text = sentence[shift : bounds[-1] + _REACH]
    return shift, CorrectionContext(text, [at - shift for at in bounds])


def choose_contexts(contexts: Iterable[CorrectionContext]) -> list[CorrectionContext]:
    """Sample at most MAX_CONTEXTS, whatever the order of the text or its shards."""
    distinct = {(text, *bounds): CorrectionContext(text, bounds) for text, bounds in contexts}
    chosen = sorted(distinct, key=lambda key: (zlib.crc32(repr(key).encode()), key))
    return [distinct[key] for key in chosen[:MAX_CONTEXTS]]
