"""Decides which stems are words, and of which class."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from costbuilder.mining.new_words.classes import COMPOUND, WordClass, load_endings

MIN_CONTEXTS = 6
MAX_MISFIT_SHARE = 0.2
_FLAGS = 64
_MAX_STEMS = 20_000  # in one matrix of stems and endings

# A stem whose endings fit a class. `allowed` counts the different contexts that do.
STEM = np.dtype(
    [
        ("sentence", "i8"),
        ("start", "i4"),
        ("end", "i4"),
        ("word_class", "i4"),
        ("frequency", "i8"),
        ("allowed", "f8"),
    ]
)


def fitting_stems(evidence: Iterable[np.ndarray]) -> np.ndarray:
    """Give a row of STEM for each stem and class that fit, from ranges of summed evidence."""
    found = [np.zeros(0, STEM)]
    for rows in evidence:
        for group in _well_attested(rows):
            found += _fitting(group)
    return np.concatenate(found)


class _Stems(NamedTuple):
    rows: np.ndarray
    owners: np.ndarray  # each row's stem, from 0


def _size(sets: np.ndarray) -> np.ndarray:
    flags = np.unpackbits(np.ascontiguousarray(sets).view(np.uint8))
    return np.asarray(flags.reshape(-1, _FLAGS).sum(axis=1))


def _well_attested(rows: np.ndarray) -> Iterator[_Stems]:
    """The stems with several endings and contexts, and not always after the same character."""
    if not len(rows):
        return
    firsts = np.flatnonzero(np.append(True, rows["stem"][1:] != rows["stem"][:-1]))
    sizes = np.diff(firsts, append=len(rows))
    kept = (sizes > 1) & (np.add.reduceat(rows["count"], firsts) >= MIN_CONTEXTS)
    for name, least in (("contexts", MIN_CONTEXTS), ("before", 3)):
        kept[kept] = _size(np.bitwise_or.reduceat(rows[name], firsts)[kept]) >= least
    rows, sizes = rows[np.repeat(kept, sizes)], sizes[kept]
    owners = np.repeat(np.arange(len(sizes)), sizes)
    for first in range(0, len(sizes), _MAX_STEMS):
        start, stop = np.searchsorted(owners, [first, first + _MAX_STEMS])
        yield _Stems(rows[start:stop], owners[start:stop] - first)


def _different_uses(rows: np.ndarray) -> np.ndarray:
    """Estimate the uses from how full the set of contexts is, so that repeats count once."""
    empty = _FLAGS - _size(rows["contexts"])
    estimate = np.rint(-_FLAGS * np.log(np.maximum(empty, 1) / _FLAGS))
    return np.where(empty, np.minimum(estimate, rows["count"]), rows["count"])


def _fitting(stems: _Stems) -> Iterator[np.ndarray]:
    rows, owners = stems
    endings = load_endings()
    uses = np.zeros((owners[-1] + 1, len(endings.texts)))
    uses[owners, rows["ending"]] = _different_uses(rows)
    compound = endings.texts.index(COMPOUND)
    for number, word_class in enumerate(endings.classes):
        fits, allowed = _fits(word_class, uses, compound), uses @ word_class.allowed
        own = fits[owners] & word_class.allowed[rows["ending"]]
        frequencies = np.bincount(owners[own], rows["count"][own], len(fits))
        shown = np.flatnonzero(fits[owners] & (word_class.forms.sum(axis=0) > 0)[rows["ending"]])
        shown = shown[np.lexsort((rows["start"][shown], rows["sentence"][shown], owners[shown]))]
        examples = rows[shown[np.unique(owners[shown], return_index=True)[1]]]
        found = np.zeros(len(examples), STEM)
        for name in ("sentence", "start", "end"):
            found[name] = examples[name]
        found["word_class"], found["allowed"] = number, allowed[fits]
        found["frequency"] = frequencies[fits]
        yield found


def _fits(word_class: WordClass, uses: np.ndarray, compound: int) -> np.ndarray:
    # Any class can start a compound, so those uses count against none.
    total, allowed = uses.sum(axis=1) - uses[:, compound], uses @ word_class.allowed
    misfits = ~word_class.allowed
    misfits[compound] = False
    fits = (uses @ misfits <= MAX_MISFIT_SHARE * total) & (allowed >= MIN_CONTEXTS)
    fits &= np.count_nonzero(uses @ word_class.forms.T, axis=1) >= word_class.variety
    fits &= (uses @ word_class.needs.T).all(axis=1)
    for flags, share in word_class.shares:
        fits &= uses @ flags >= share * total
    return np.asarray(fits)
