"""What is counted in a parsed batch, added to a hash table of rows."""

from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import home_of, key_of, value_of
from costbuilder.analyzer.hashes import hash_codes
from costbuilder.costs.word_counts import (
    DEPENDENTS,
    HEADS,
    NEIGHBOURS,
    PAIRS,
    RATES,
    WORDS,
)
from costbuilder.dependency.parser.features import PREDICATE, BunsetsuFeatures
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lexicon.arrays import CONTENT, FUNCTION, string_hash

MAX_DISTANCE = 6
VACANT = 255
# A pair that is no arc, and less likely than this in hundredths to be one, says nothing.
_MIN_RATE = 3
_FREQUENCY, _BARE, _BEFORE_COMMA, _TO_NEXT, _TO_PREVIOUS = range(5)
_JOINED, _SPLIT, _WITH_PARTICLE = range(3)

# All that an arc's chance is taken to depend on, besides its relation and its head's POS.
SITUATIONS = [
    f"distance {distance}{comma}{predicate}{head_predicate}{head_ends}"
    for distance in range(1, MAX_DISTANCE + 1)
    for comma in ("", ", comma")
    for predicate in ("", ", predicate")
    for head_predicate in ("", ", to a predicate")
    for head_ends in ("", ", to a comma", ", to the end")
]
_SITUATIONS = np.array(list(map(string_hash, SITUATIONS)), np.uint32)

# A token as it is counted.
WORD = np.dtype([("lemma", "u4"), ("role", "u4")])


class Parsed(NamedTuple):
    """A batch. `words` has a row for each token."""

    analysis: Analysis
    words: np.ndarray
    bunsetsu: BunsetsuFeatures
    heads: np.ndarray


class Sums(NamedTuple):
    """A hash table of COUNT rows. A vacant row's `table` is VACANT."""

    rows: np.ndarray
    used: np.ndarray  # one number


def most_rows(parsed: Parsed) -> int:
    """How many new rows a batch can add."""
    return 2 * len(parsed.words) + 3 * MAX_DISTANCE * len(parsed.heads)


@kernel
def hash_unknown(
    analysis: Analysis, folded: np.ndarray, starts: np.ndarray, words: np.ndarray
) -> None:
    """Give each word that the dictionary lacks the hash of its text as its lemma."""
    for sentence in range(len(starts)):
        first, stop = analysis.first_bunsetsu[sentence], analysis.first_bunsetsu[sentence + 1]
        for index in range(analysis.first_token[first], analysis.first_token[stop]):
            if words[index].lemma == 0:
                token, origin = analysis.tokens[index], starts[sentence]
                words[index].lemma = hash_codes(0, folded, origin + token.start, origin + token.end)


@kernel
def count_batch(parsed: Parsed, rates: np.ndarray, sums: Sums) -> None:
    """Add a batch's counts to `sums`.

    `rates` is the index that has the chance of each kind of arc. If it is empty, only the arcs
    and pairs that those chances are made from are counted.
    """
    firsts = parsed.analysis.first_bunsetsu
    for sentence in range(len(firsts) - 1):
        first, stop = firsts[sentence], firsts[sentence + 1]
        if len(rates) > 1:
            _count_words(parsed, first, stop, sums)
        _count_arcs(parsed, first, stop, rates, sums)


@inline
def _count_words(parsed: Parsed, first: int, stop: int, sums: Sums) -> None:
    words, firsts = parsed.words, parsed.analysis.first_token
    for bunsetsu in range(first, stop):
        start, end = firsts[bunsetsu], firsts[bunsetsu + 1]
        for index in range(start, end):
            word = words[index]
            row = _row(sums, WORDS, word.lemma, 0, 0)
            row.numbers[_FREQUENCY] += 1
            is_last = index == end - 1
            row.numbers[_BARE] += is_last and bunsetsu < stop - 1
            row.numbers[_BEFORE_COMMA] += index == end - 2 and parsed.bunsetsu.spans[bunsetsu].comma
            row.numbers[_TO_NEXT] += not is_last and words[index + 1].role == CONTENT
            row.numbers[_TO_PREVIOUS] += index > start and words[index - 1].role == CONTENT
            if index + 1 < firsts[stop] and word.role == CONTENT:
                _count_neighbours(words, index, end, firsts[stop], sums)


@inline
def _count_neighbours(words: np.ndarray, index: int, end: int, last: int, sums: Sums) -> None:
    """`end` closes the word's bunsetsu, and `last` its sentence."""
    word, following = words[index], index + 1
    column = _SPLIT if following == end else _JOINED
    if words[following].role == FUNCTION and following + 1 == end < last:
        following, column = end, _WITH_PARTICLE
    if words[following].role == CONTENT:
        row = _row(sums, NEIGHBOURS, word.lemma, words[following].lemma, 0)
        row.numbers[column] += 1


@inline
def _count_arcs(parsed: Parsed, first: int, stop: int, rates: np.ndarray, sums: Sums) -> None:
    features = parsed.bunsetsu.features
    for dependent in range(first, stop - 1):
        own = features[dependent]
        for head in range(dependent + 1, min(dependent + 1 + MAX_DISTANCE, stop)):
            other, is_arc = features[head], first + parsed.heads[dependent] == head
            situation = _situation(parsed.bunsetsu, dependent, head, head == stop - 1)
            if len(rates) <= 1:
                _add(sums, RATES, own.relation, other.pos, situation, is_arc, 1)
                continue
            rate = value_of(rates, key_of(RATES, own.relation, other.pos, situation))
            if rate >= _MIN_RATE or is_arc:
                _add(sums, PAIRS, own.word, own.relation, other.word, is_arc, rate)
                _add(sums, HEADS, own.relation, other.word, 0, is_arc, rate)
                _add(sums, DEPENDENTS, own.word, own.relation, other.pos, is_arc, rate)


@inline
def _situation(bunsetsu: BunsetsuFeatures, dependent: int, head: int, is_last: bool) -> np.uint32:
    number = 2 * (head - dependent - 1) + bunsetsu.spans[dependent].comma
    number = 2 * number + (bunsetsu.features[dependent].kind & PREDICATE)
    number = 2 * number + (bunsetsu.features[head].kind & PREDICATE)
    return _SITUATIONS[3 * number + (2 if is_last else bunsetsu.spans[head].comma)]


@inline
def _add(
    sums: Sums, table: int, first: Any, second: Any, third: Any, is_arc: bool, amount: Any
) -> None:
    row = _row(sums, table, first, second, third)
    row.numbers[0] += is_arc
    row.numbers[1] += amount


@inline
def _row(sums: Sums, table: int, first: Any, second: Any, third: Any) -> np.record:
    """The row that counts this, which is added if there is none."""
    rows = sums.rows
    at = home_of(rows, key_of(table, first, second, third))
    while rows[at].table != VACANT:
        row = rows[at]
        if (
            row.table == table
            and row.texts[0] == first
            and row.texts[1] == second
            and row.texts[2] == third
        ):
            return row
        at = (at + np.uint64(1)) & np.uint64(len(rows) - 1)
    row = rows[at]
    row.table, row.texts[0], row.texts[1], row.texts[2] = table, first, second, third
    sums.used[0] += 1
    return row
