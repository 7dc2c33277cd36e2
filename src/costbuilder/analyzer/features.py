"""What the tuned scoring sees of a link: its two words, and the characters around them.

A feature is a hash of text and tags. Stored models hold these hashes, so a template may be added,
with a new number, but never changed.
"""

from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import (
    NO_COUNTS,
    CountIndex,
    byte_of,
    home_of,
    key_of,
    value_of,
)
from costbuilder.analyzer.hashes import hash_code
from costbuilder.costs.word_counts import NEIGHBOURS, WORDS
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import GAP, Lattice
from costbuilder.lexicon.arrays import CONTENT, HIRAGANA, SPACE, SYMBOL
from costbuilder.lexicon.store import Lexicon
from costbuilder.prefetch import prefetch

TEMPLATES = 59

# A word of the lattice, as the templates use it.
NODE_FEATURES = np.dtype(
    [
        (name, "u4")
        for name in (
            *("word", "lemma", "kind", "tag", "meaning", "outline"),
            *("before", "first", "last", "after", "first_two", "last_two", "next_two"),
            *("run_before", "run_after", "before_run", "after_run", "ending"),
            *("counted", "counts", "classes"),
        )
    ]
)

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)
_MAX_LENGTH, _MAX_RUN = 6, 9
_GAP_STEP = 700
_LOOK_AHEAD = 12


class LatticeFeatures(NamedTuple):
    """A lattice with all that the templates read. `words` has each node's NODE_FEATURES."""

    lattice: Lattice
    relations: np.ndarray
    entries: np.ndarray
    words: np.ndarray
    pairs: np.ndarray  # of the word counts


@inline
def mix(left: Any, right: Any) -> Any:
    """Hash two 32-bit values into one. Stored models depend on this."""
    return np.uint32((((np.uint64(left) << _HALF) | np.uint64(right)) * _MULTIPLIER) >> _HALF)


def lattice_features(
    lexicon: Lexicon, entry_features: np.ndarray, lattice: Lattice, counts: CountIndex = NO_COUNTS
) -> LatticeFeatures:
    """Work out the features of each node, which those of the links combine."""
    words = np.empty(len(lattice.nodes), NODE_FEATURES)
    _describe_nodes(entry_features, lattice, words)
    _look_up_nodes(entry_features, lexicon.entries, lattice, counts, words)
    return LatticeFeatures(lattice, lexicon.relations, lexicon.entries, words, counts.pairs)


@kernel
def _describe_nodes(entry_features: np.ndarray, lattice: Lattice, out: np.ndarray) -> None:
    for sentence in range(len(lattice.extents) - 1):
        extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
        chars = lattice.chars[extent.char : following.char]
        for index in range(extent.node, following.node):
            node, later = lattice.nodes[index], min(index + _LOOK_AHEAD, len(out) - 1)
            prefetch(entry_features, np.uint64(lattice.nodes[later].entry))
            start, end = node.start - extent.char, node.end - extent.char
            _describe_word(entry_features[node.entry], chars, start, end, out[index])
            _describe_runs(chars, start, end, out[index])


@kernel
def _look_up_nodes(
    entry_features: np.ndarray,
    entries: np.ndarray,
    lattice: Lattice,
    counts: CountIndex,
    out: np.ndarray,
) -> None:
    """Give each content word the hash under which it is `counted`, and its buckets."""
    for index in range(len(out)):
        node, lemma = lattice.nodes[index], 0
        if len(counts.words) > 1 and entries[node.entry].role == CONTENT and node.start < node.end:
            lemma = entry_features[node.entry].lemma
            if lemma == 0:
                for at in range(node.start, node.end):
                    lemma = hash_code(lemma, lattice.chars[at].code)
        out[index].counted = lemma
    for index in range(len(out)):
        later = key_of(WORDS, out[min(index + _LOOK_AHEAD, len(out) - 1)].counted, 0, 0)
        prefetch(counts.words, home_of(counts.words, later))
        prefetch(counts.classes, home_of(counts.classes, later))
        if out[index].counted:
            key = key_of(WORDS, out[index].counted, 0, 0)
            out[index].counts = value_of(counts.words, key)
            out[index].classes = value_of(counts.classes, key)


@inline
def _code(chars: np.ndarray, at: int) -> np.uint32:
    return np.uint32(chars[at].code if 0 <= at < len(chars) else 0)


@inline
def _describe_word(
    entry: np.record, chars: np.ndarray, start: int, end: int, out: np.record
) -> None:
    out.kind, out.tag = entry.kind, mix(entry.kind, entry.form)
    out.meaning = mix(out.tag, entry.meaning)
    word = out.tag
    for at in range(start, end):
        word = mix(word, _code(chars, at))
    out.word = word
    out.lemma = mix(entry.kind, entry.lemma) if entry.lemma else word
    scripts = chars[start].script * 8 + chars[max(end - 1, 0)].script
    out.outline = mix(
        entry.kind, (scripts * 8 + min(end - start, _MAX_LENGTH)) * 2 + (entry.lemma > 0)
    )
    out.before, out.first = _code(chars, start - 1), _code(chars, start)
    out.last, out.after = _code(chars, end - 1), _code(chars, end)
    out.first_two = mix(out.first, _code(chars, start + 1))
    out.last_two = mix(_code(chars, end - 2), out.last)
    out.next_two = mix(out.after, _code(chars, end + 1))


@inline
def _describe_runs(chars: np.ndarray, start: int, end: int, out: np.record) -> None:
    """The word as the end of a compound, and as its start: how long that is, and what bounds it."""
    first, stop = start, end
    while first > max(end - _MAX_RUN, 0) and _in_compound(chars[first - 1]):
        first -= 1
    while stop < start + _MAX_RUN and _in_compound(chars[stop]):
        stop += 1
    out.run_before = mix(min(end - first, _MAX_RUN), chars[first].script)
    out.run_after = mix(min(stop - start, _MAX_RUN), chars[max(stop - 1, 0)].script)
    out.before_run, out.after_run = _code(chars, first - 1), _code(chars, stop)
    out.ending = mix(_code(chars, len(chars) - 3), _code(chars, len(chars) - 2))


@inline
def _in_compound(char: np.record) -> bool:
    return char.script != HIRAGANA and char.script != SYMBOL and char.script != SPACE


@inline
def pair_signature(features: LatticeFeatures, index: int) -> np.uint64:
    """A hash of all that a link's `pair_features` depend on."""
    link, nodes = features.lattice.links[index], features.lattice.nodes
    left, right = nodes[link.left], nodes[link.right]
    words = (np.uint64(features.words[link.left].word) << _HALF) | np.uint64(
        features.words[link.right].word
    )
    entries = (np.uint64(left.entry) << _HALF) | np.uint64(2 * right.entry + _gap(features, index))
    return (words ^ (entries * _MULTIPLIER)) * _MULTIPLIER


@inline
def pair_features(features: LatticeFeatures, index: int, out: np.ndarray) -> int:
    """Write the features that a link's two words have wherever they meet. Returns how many."""
    link = features.lattice.links[index]
    left, right = features.words[link.left], features.words[link.right]
    gap, grammar, tags = _gap(features, index), _grammar(features, index), mix(left.tag, right.kind)
    out[0] = _feature(0, grammar)
    out[1] = _feature(2, left.word)
    out[2] = _feature(3, right.word)
    out[3] = _feature(4, mix(left.tag, grammar))
    out[4] = _feature(5, mix(right.tag, grammar))
    out[5] = _feature(6, mix(left.tag, right.tag))
    out[6] = _feature(7, mix(tags, gap))
    out[7] = _feature(8, mix(left.word, right.kind))
    out[8] = _feature(9, mix(left.tag, right.lemma))
    out[9] = _feature(10, mix(left.word, right.lemma))
    out[10] = _feature(11, mix(left.meaning, right.kind))
    out[11] = _feature(12, mix(left.tag, right.meaning))
    out[12] = _feature(13, mix(left.meaning, right.meaning))
    out[13] = _feature(14, mix(left.outline, right.outline))
    out[14] = _feature(15, right.outline)
    out[15] = _feature(19, mix(left.last, right.first))
    out[16] = _feature(22, mix(left.last, right.kind))
    out[17] = _feature(23, mix(left.tag, right.first))
    out[18] = _feature(26, mix(left.word, right.meaning))
    out[19] = _feature(29, mix(right.outline, right.last))
    if not (left.counted and right.counted):
        return 20
    # What the corpus says of two content words. count_buckets.py packs these numbers.
    pair = value_of(features.pairs, key_of(NEIGHBOURS, left.counted, right.counted, 0))
    ends, comma, to_next = _nibble(left.counts, 1), _nibble(left.counts, 2), _nibble(left.counts, 3)
    frequency, to_previous = _nibble(right.counts, 0), _nibble(right.counts, 4)
    out[20] = _feature(40, mix(right.outline, frequency))
    out[21] = _feature(41, mix(tags, to_previous))
    out[22] = _feature(42, mix(tags, ends))
    out[23] = _feature(43, mix(tags, comma))
    out[24] = _feature(44, mix(tags, to_next))
    out[25] = _feature(45, mix(to_next, to_previous))
    out[26] = _feature(46, mix(mix(ends, to_previous), left.kind))
    out[27] = _feature(47, mix(tags, byte_of(pair, 0)))
    out[28] = _feature(48, mix(tags, byte_of(pair, 1)))
    out[29] = _feature(49, mix(left.kind, byte_of(pair, 2)))
    out[30] = _feature(50, mix(mix(ends, comma), pair & 3))
    out[31] = _feature(51, mix(tags, byte_of(left.classes, 1)))
    out[32] = _feature(52, mix(tags, byte_of(right.classes, 1)))
    out[33] = _feature(53, mix(tags, byte_of(left.classes, 3)))
    out[34] = _feature(54, mix(tags, byte_of(right.classes, 3)))
    out[35] = _feature(55, mix(byte_of(left.classes, 0), byte_of(right.classes, 0)))
    out[36] = _feature(57, mix(mix(left.word, right.kind), byte_of(right.classes, 0)))
    out[37] = _feature(58, mix(mix(right.lemma, left.tag), byte_of(left.classes, 0)))
    return 38


@inline
def context_features(features: LatticeFeatures, index: int, out: np.ndarray) -> int:
    """Write the features that depend on the text around a link. Returns how many."""
    link = features.lattice.links[index]
    left, right = features.words[link.left], features.words[link.right]
    grammar, tags = _grammar(features, index), mix(left.tag, right.kind)
    out[0] = _feature(1, (link.gap_to_best + _GAP_STEP - 1) // _GAP_STEP)
    out[1] = _feature(16, mix(tags, right.after))
    out[2] = _feature(17, mix(tags, left.before))
    out[3] = _feature(18, mix(tags, right.next_two))
    out[4] = _feature(20, mix(left.last_two, right.kind))
    out[5] = _feature(21, mix(left.tag, right.first_two))
    out[6] = _feature(24, mix(mix(left.word, left.before), right.kind))
    out[7] = _feature(25, mix(mix(right.lemma, right.after), left.kind))
    out[8] = _feature(27, mix(mix(left.word, right.lemma), left.before))
    out[9] = _feature(28, mix(mix(left.word, right.word), right.after))
    out[10] = _feature(30, mix(grammar, right.after))
    out[11] = _feature(31, mix(mix(left.meaning, right.kind), right.after))
    out[12] = _feature(32, mix(mix(tags, left.run_before), right.run_after))
    out[13] = _feature(33, mix(tags, right.after_run))
    out[14] = _feature(34, mix(mix(tags, left.before_run), right.after_run))
    out[15] = _feature(35, mix(mix(left.lemma, right.kind), right.ending))
    out[16] = _feature(36, mix(mix(left.lemma, left.run_before), right.run_after))
    out[17] = _feature(37, mix(mix(left.lemma, right.kind), right.after_run))
    out[18] = _feature(38, mix(mix(left.lemma, right.kind), left.before_run))
    out[19] = _feature(39, mix(mix(left.lemma, right.kind), right.after))
    if not (left.counted and right.counted):
        return 20
    out[20] = _feature(56, mix(mix(left.kind, byte_of(left.classes, 0)), right.after_run))
    return 21


@inline
def _feature(template: int, value: Any) -> np.uint32:
    """No feature is 0. A join and a split between the same two words have the same ones."""
    return np.uint32(mix(np.uint32(value), template) | 1)


@inline
def _gap(features: LatticeFeatures, index: int) -> int:
    lattice = features.lattice
    return lattice.chars[lattice.nodes[lattice.links[index].right].start].before & GAP


@inline
def _grammar(features: LatticeFeatures, index: int) -> int:
    link, nodes, gap = features.lattice.links[index], features.lattice.nodes, _gap(features, index)
    left, right = (
        features.entries[nodes[link.left].entry],
        features.entries[nodes[link.right].entry],
    )
    relation = features.relations[gap, right.left_class, left.right_class]
    grammar = relation.join | (relation.split << 2) | (gap << 4)
    return grammar | (relation.corrected_join << 5) | (relation.corrected_split << 7)


@inline
def _nibble(value: Any, place: int) -> Any:
    return (value >> (4 * place)) & 15


def all_features(features: LatticeFeatures) -> np.ndarray:
    """Give every link's feature hashes, a row for each link, with 0 for none."""
    hashes = np.zeros((len(features.lattice.links), TEMPLATES), np.uint32)
    _fill(features, hashes)
    return hashes


@kernel
def _fill(features: LatticeFeatures, hashes: np.ndarray) -> None:
    for index in range(len(hashes)):
        context_features(
            features, index, hashes[index, pair_features(features, index, hashes[index]) :]
        )
