"""Pattern rules, compiled to one piece of pattern for each entry of the lexicon.

A bunsetsu's pattern starts as the bare piece. A CONTENT entry starts it anew with its own piece, a
FUNCTION entry appends its piece, and a PUNCTUATION entry has the empty piece. An entry that ends a
lemma of two words, as した does in 発表した, has another piece there than elsewhere.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from costbuilder.costs.conditions import (
    WordKinds,
    distinct_pairs,
    kinds_of,
    lemma_numbers,
    lemmas_in,
)
from costbuilder.costs.pattern_rewrites import PatternRewrite
from costbuilder.costs.rules import PatternRules, Piece
from costbuilder.lexicon.arrays import CONTENT, FUNCTION
from costbuilder.lexicon.store import EntryDetails
from costbuilder.text.strings import string_at, unpack_strings

PAIR = np.dtype([("stem", "i4"), ("last", "i4"), ("joined", "i4")])


class Pieces(NamedTuple):
    """What each entry of the lexicon adds to a pattern.

    Pieces are numbers into `strings`, which start with the empty one, and into `fired`. Right after
    the piece `stem` of a row of `pairs`, its `last` gives way to its `joined`. The rows are sorted,
    and the stems are the highest numbers.
    """

    strings: list[str]
    of_entry: np.ndarray
    bare: int
    fired: Sequence[tuple[int, ...]] = ()  # the rules that made each, of `PatternRules.listed`
    pairs: np.ndarray = np.zeros(0, PAIR)
    rewrites: Sequence[PatternRewrite] = ()


class Compound(NamedTuple):
    """A lemma of two words, such as 発表する, with the entries of each."""

    stem: str
    last: str
    stem_entries: list[int]
    last_entries: list[int]


class _Numbers(dict[Piece, int]):
    """Numbers the distinct pieces."""

    def of(self, pieces: Iterable[Piece]) -> np.ndarray:
        return np.array([self.setdefault(piece, len(self)) for piece in pieces], np.int32)


def compile_pieces(rules: PatternRules, details: EntryDetails) -> Pieces:
    """Apply pattern rules to every entry of the lexicon."""
    numbers = _Numbers({Piece(""): 0})
    roles, suffixes = details.entries["role"], details.structures["suffix"]
    tails = rules.traced(unpack_strings(details.kept))
    used = np.flatnonzero(np.bincount(suffixes[roles == FUNCTION], minlength=len(tails)))
    of_suffix = np.zeros(len(tails), np.int32)
    of_suffix[used] = numbers.of(tails[suffix] for suffix in used.tolist())
    of_entry = np.where(roles == FUNCTION, of_suffix[suffixes], np.int32(0))
    if rules.function_classes:
        _class_function_words(rules, details, numbers, of_entry)

    content = np.flatnonzero(roles == CONTENT)
    lemmas = lemmas_in([*rules.as_written, *(c for one in rules.classes for c in one.conditions)])
    kinds = kinds_of(details, last_words(details, content), lemmas)
    of_entry[content] = _content_pieces(rules, details, numbers, tails, content, kinds)
    bare = int(numbers.of([Piece(rules.otherwise)])[0])

    compounds = compounds_of(details, lemmas) if rules.version > 1 else []
    joined = _compound_pieces(rules, details, numbers, tails, compounds) if compounds else {}
    pieces = list(numbers)
    # Each entry of a pair gets a number of its own, by which the pair is known.
    for entry in [*sorted({last for _, last in joined}), *sorted({stem for stem, _ in joined})]:
        pieces.append(pieces[of_entry[entry]])
        of_entry[entry] = len(pieces) - 1
    pairs = sorted((of_entry[stem], of_entry[last], one) for (stem, last), one in joined.items())
    strings, fired = [piece.text for piece in pieces], [piece.fired for piece in pieces]
    return Pieces(strings, of_entry, bare, fired, np.array(pairs, PAIR), rules.pattern_rewrites)


def last_words(details: EntryDetails, entries: np.ndarray) -> np.ndarray:
    """The last JUMAN word of each entry, by which it is classed."""
    structures = details.structures
    return details.parts[(structures["first_part"] + structures["part_count"] - 1)[entries]]


def compounds_of(details: EntryDetails, lemmas: Sequence[str]) -> list[Compound]:
    """The ways to read the lemmas as an uninflected content word and an inflected one."""
    splits = [(lemma[:at], lemma[at:]) for lemma in lemmas for at in range(1, len(lemma))]
    halves = sorted({half for split in splits for half in split})
    content = np.flatnonzero(details.entries["role"] == CONTENT)
    words = last_words(details, content)
    named = lemma_numbers(details, words, halves)
    inflects = [tag.split(",")[2] != "*" for tag in unpack_strings(details.tags)]
    entries = defaultdict(list)
    for at in np.flatnonzero(named).tolist():
        tag = details.words["tag"][words[at]]
        entries[halves[named[at] - 1], inflects[tag]].append(int(content[at]))
    return [
        Compound(stem, last, entries[stem, False], entries[last, True])
        for stem, last in splits
        if entries[stem, False] and entries[last, True]
    ]


def _content_pieces(
    rules: PatternRules,
    details: EntryDetails,
    numbers: _Numbers,
    tails: list[Piece],
    entries: np.ndarray,
    kinds: WordKinds,
    stems: Sequence[str] = (),
) -> np.ndarray:
    """The piece of each content entry. `stems` go before those that are kept as written."""
    dropped, kept = unpack_strings(details.dropped), unpack_strings(details.kept)
    suffixes = details.structures["suffix"][entries]
    heads = [*(Piece(one.name, (one.rule,)) for one in rules.classes), Piece(rules.otherwise)]
    classes = kinds.first_match([one.conditions for one in rules.classes])
    head_of, rests, pair_of = distinct_pairs(classes, suffixes)
    found = numbers.of(
        Piece(
            heads[head].text + dropped[rest] * rules.keep_endings + tails[rest].text,
            heads[head].fired + tails[rest].fired,
        )
        for head, rest in zip(head_of.tolist(), rests.tolist(), strict=True)
    )[pair_of]

    conditions = kinds.first_match([[condition] for condition in rules.as_written])
    chosen = np.flatnonzero(conditions < len(rules.as_written))
    words = details.words[last_words(details, entries[chosen])]
    # An unknown word has no spelling in the lexicon, so it keeps its class.
    chosen, words = chosen[words["lemma"] != 0], words[words["lemma"] != 0]
    stem_lengths = words["length"].astype(int) - details.structures["ending"][entries[chosen]]
    columns = (chosen, words["lemma"], stem_lengths, suffixes[chosen])
    spelled = rules.traced(
        (stems[at] if stems else "")
        + string_at(details.spellings, lemma)[:length]
        + (dropped[rest] + kept[rest])
        for at, lemma, length, rest in zip(*(one.tolist() for one in columns), strict=True)
    )
    by = [number for number, rule in enumerate(rules.listed) if rule.key == "as_written"]
    # No pattern may be empty.
    found[chosen] = numbers.of(
        Piece(piece.text or rules.otherwise, (by[condition], *piece.fired))
        for piece, condition in zip(spelled, conditions[chosen].tolist(), strict=True)
    )
    return found


def _compound_pieces(
    rules: PatternRules,
    details: EntryDetails,
    numbers: _Numbers,
    tails: list[Piece],
    compounds: list[Compound],
) -> dict[tuple[int, int], int]:
    """The piece of each entry that ends a compound, by the entry before it and itself."""
    named = np.repeat(np.arange(len(compounds)), [len(one.last_entries) for one in compounds])
    entries = np.concatenate([one.last_entries for one in compounds])
    sets = [{one.stem + one.last, one.last} for one in compounds]
    kinds = WordKinds(details, last_words(details, entries), named, sets)
    written = set(lemmas_in(rules.as_written))
    stems = [one.stem * (one.stem + one.last in written) for one in compounds]
    found = _content_pieces(
        rules, details, numbers, tails, entries, kinds, [stems[at] for at in named]
    )
    return {
        pair: piece
        for at, last, piece in zip(named.tolist(), entries.tolist(), found.tolist(), strict=True)
        for pair in product(compounds[at].stem_entries, [last])
    }


def _class_function_words(
    rules: PatternRules, details: EntryDetails, numbers: _Numbers, of_entry: np.ndarray
) -> None:
    """A compound function word gets a class only if all its words get the same."""
    entries = np.flatnonzero(details.entries["role"] == FUNCTION)
    own = details.structures[entries]
    counts = own["part_count"].astype(np.int64)
    firsts = np.cumsum(counts) - counts
    words = details.parts[np.arange(counts.sum()) + np.repeat(own["first_part"] - firsts, counts)]
    choices = [one.conditions for one in rules.function_classes]
    kinds = kinds_of(details, words, lemmas_in(c for conditions in choices for c in conditions))
    classes = kinds.first_match(choices)
    least, most = np.minimum.reduceat(classes, firsts), np.maximum.reduceat(classes, firsts)
    classed = (least == most) & (most < len(choices))
    pieces = numbers.of(Piece(one.name, (one.rule,)) for one in rules.function_classes)
    of_entry[entries[classed]] = pieces[most[classed]]
