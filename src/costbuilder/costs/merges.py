"""Where the patterns of one table went in another that has other rules.

A table keeps no bunsetsu, so this is worked out from the rules: an old pattern is cut into its
pieces, and each is replaced by what the new rules make of the same words.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from costbuilder.costs.conditions import distinct_pairs
from costbuilder.costs.pattern_rewrites import sources_of
from costbuilder.costs.pieces import Pieces, compile_pieces
from costbuilder.costs.rules import parse_rules
from costbuilder.costs.table import CostTable
from costbuilder.errors import InputError
from costbuilder.lexicon.arrays import CONTENT, FUNCTION
from costbuilder.lexicon.store import load_details

# An old piece, and the new pieces of the entries that had it.
_Images = dict[str, set[str]]


class Merge(NamedTuple):
    """A pattern that lost `moved` bunsetsu to others, the likeliest first."""

    pattern: str
    moved: int
    whole: bool  # it vanished
    into: list[str]


def find_merges(old: CostTable, new: CostTable) -> list[Merge]:
    """The patterns whose bunsetsu the new rules gave to others, those that lost most first."""
    if old.rules == new.rules:
        return []
    try:
        rules = [parse_rules(table.rules, "the pattern rules") for table in (old, new)]
        details = load_details()
        before, after = (compile_pieces(one, details) for one in rules)
        sources = sources_of(before.rewrites, old.patterns[:-1])
        follower = _Follower(before, after, details.entries["role"], new.patterns[:-1])
    except InputError:  # the rules were edited in the table, or are of a later version
        return []
    had, has = (dict(zip(t.patterns, t.frequencies, strict=True)) for t in (old, new))
    gain = {pattern: frequency - had.get(pattern, 0) for pattern, frequency in has.items()}
    targets: dict[str, set[str]] = defaultdict(set)
    for text, row in sources.items():
        if gain.get(pattern := old.patterns[row], -1) < 0:
            targets[pattern] |= follower.follow(text) - {pattern}
    merges = []
    for pattern, found in targets.items():
        whole = pattern not in has
        # One that gained nothing may still have taken these, and lost as many of its own.
        if into := [one for one in found if gain[one] > 0] or list(found) * whole:
            into.sort(key=lambda one: (-gain[one], one))
            merges.append(Merge(pattern, had[pattern] - has.get(pattern, 0), whole, into))
    return sorted(merges, key=lambda merge: (-merge.moved, merge.pattern))


class _Follower:
    """Finds the new table's patterns that the words of an old pattern can have."""

    def __init__(self, old: Pieces, new: Pieces, roles: np.ndarray, patterns: list[str]) -> None:
        self._patterns, self._rows = patterns, sources_of(new.rewrites, patterns)
        self._starts = {text[:end] for text in self._rows for end in range(len(text) + 1)}
        self._heads, self._tails = (_images(old, new, roles == r) for r in (CONTENT, FUNCTION))
        self._heads[old.strings[old.bare]].add(new.strings[new.bare])
        for last, one in _compounds(new, old):
            self._heads[last].add(one)
        for last, one in _compounds(old, new):
            self._heads[one].add(last)

    def follow(self, text: str) -> set[str]:
        # For each length of the old text, what the new pattern may be so far.
        reached = [
            self._heads.get(text[:end], set()) & self._starts for end in range(len(text) + 1)
        ]
        for start, so_far in enumerate(reached):
            for end in range(start, len(text) + 1) if so_far else ():
                if tails := self._tails.get(text[start:end]):
                    reached[end] |= {a + b for a in so_far for b in tails} & self._starts
        return {self._patterns[self._rows[one]] for one in reached[-1] if one in self._rows}


def _images(old: Pieces, new: Pieces, chosen: np.ndarray) -> _Images:
    images: _Images = defaultdict(set)
    olds, news, _ = distinct_pairs(old.of_entry[chosen], new.of_entry[chosen])
    for before, after in zip(olds.tolist(), news.tolist(), strict=True):
        images[old.strings[before]].add(new.strings[after])
    return images


def _compounds(own: Pieces, other: Pieces) -> set[tuple[str, str]]:
    """For each lemma of two words in `own`: its last word's piece in `other`, and its own."""
    theirs = np.zeros(len(own.strings), np.int32)
    theirs[own.of_entry] = other.of_entry
    return {(other.strings[theirs[last]], own.strings[one]) for _, last, one in own.pairs.tolist()}
