"""What the tuned scoring sees of a link: its two words, and the characters around them.

A feature is a hash of text and tags. Stored models hold these hashes, so a template may be added,
with a new number, but never changed.
"""

from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import NO_COUNTS, CountIndex, byte_of, key_of, value_of
from costbuilder.analyzer.hashes import hash_code
from costbuilder.costs.word_counts import NEIGHBOURS, WORDS
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import GAP, Lattice
from costbuilder.lexicon.arrays import CONTENT, HIRAGANA, SPACE, SYMBOL
from costbuilder.lexicon.store import Lexicon

# Those from PLAIN_TEMPLATES on are made of word counts, and are only for two content words.
PLAIN_TEMPLATES, TEMPLATES = 40, 59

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
            node = lattice.nodes[index]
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
            key = key_of(WORDS, lemma, 0, 0)
            out[index].counts = value_of(counts.words, key)
            out[index].classes = value_of(counts.classes, key)
        out[index].counted = lemma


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
def link_features(features: LatticeFeatures, index: int, out: np.ndarray) -> int:
    """Write a link's feature hashes, none 0, and return how many. A join and a split share them."""
    lattice = features.lattice
    link = lattice.links[index]
    left, right = features.words[link.left], features.words[link.right]
    node = lattice.nodes[link.right]
    gap = lattice.chars[node.start].before & GAP
    relation = features.relations[
        gap,
        features.entries[node.entry].left_class,
        features.entries[lattice.nodes[link.left].entry].right_class,
    ]
    grammar = relation.join | (relation.split << 2) | (gap << 4)
    grammar |= (relation.corrected_join << 5) | (relation.corrected_split << 7)
    tags = mix(left.tag, right.kind)
    out[0] = grammar
    out[1] = (link.gap_to_best + _GAP_STEP - 1) // _GAP_STEP
    out[2] = left.word
    out[3] = right.word
    out[4] = mix(left.tag, grammar)
    out[5] = mix(right.tag, grammar)
    out[6] = mix(left.tag, right.tag)
    out[7] = mix(tags, gap)
    out[8] = mix(left.word, right.kind)
    out[9] = mix(left.tag, right.lemma)
    out[10] = mix(left.word, right.lemma)
    out[11] = mix(left.meaning, right.kind)
    out[12] = mix(left.tag, right.meaning)
    out[13] = mix(left.meaning, right.meaning)
    out[14] = mix(left.outline, right.outline)
    out[15] = right.outline
    out[16] = mix(tags, right.after)
    out[17] = mix(tags, left.before)
    out[18] = mix(tags, right.next_two)
    out[19] = mix(left.last, right.first)
    out[20] = mix(left.last_two, right.kind)
    out[21] = mix(left.tag, right.first_two)
    out[22] = mix(left.last, right.kind)
    out[23] = mix(left.tag, right.first)
    out[24] = mix(mix(left.word, left.before), right.kind)
    out[25] = mix(mix(right.lemma, right.after), left.kind)
    out[26] = mix(left.word, right.meaning)
    out[27] = mix(mix(left.word, right.lemma), left.before)
    out[28] = mix(mix(left.word, right.word), right.after)
    out[29] = mix(right.outline, right.last)
    out[30] = mix(grammar, right.after)
    out[31] = mix(mix(left.meaning, right.kind), right.after)
    out[32] = mix(mix(tags, left.run_before), right.run_after)
    out[33] = mix(tags, right.after_run)
    out[34] = mix(mix(tags, left.before_run), right.after_run)
    out[35] = mix(mix(left.lemma, right.kind), right.ending)
    out[36] = mix(mix(left.lemma, left.run_before), right.run_after)
    out[37] = mix(mix(left.lemma, right.kind), right.after_run)
    out[38] = mix(mix(left.lemma, right.kind), left.before_run)
    out[39] = mix(mix(left.lemma, right.kind), right.after)
    count = PLAIN_TEMPLATES
    if left.counted and right.counted:
        count = TEMPLATES
        _count_features(features.pairs, left, right, tags, out)
    for template in range(PLAIN_TEMPLATES):
        out[template] = mix(out[template], template) | 1
    return count


@inline
def _count_features(
    pairs: np.ndarray, left: np.record, right: np.record, tags: Any, out: np.ndarray
) -> None:
    """What the corpus says of two content words. count_buckets.py packs these numbers."""
    pair = value_of(pairs, key_of(NEIGHBOURS, left.counted, right.counted, 0))
    ends, comma, to_next = _nibble(left.counts, 1), _nibble(left.counts, 2), _nibble(left.counts, 3)
    frequency, to_previous = _nibble(right.counts, 0), _nibble(right.counts, 4)
    out[40] = mix(right.outline, frequency)
    out[41] = mix(tags, to_previous)
    out[42] = mix(tags, ends)
    out[43] = mix(tags, comma)
    out[44] = mix(tags, to_next)
    out[45] = mix(to_next, to_previous)
    out[46] = mix(mix(ends, to_previous), left.kind)
    out[47] = mix(tags, byte_of(pair, 0))
    out[48] = mix(tags, byte_of(pair, 1))
    out[49] = mix(left.kind, byte_of(pair, 2))
    out[50] = mix(mix(ends, comma), pair & 3)
    out[51] = mix(tags, byte_of(left.classes, 1))
    out[52] = mix(tags, byte_of(right.classes, 1))
    out[53] = mix(tags, byte_of(left.classes, 3))
    out[54] = mix(tags, byte_of(right.classes, 3))
    out[55] = mix(byte_of(left.classes, 0), byte_of(right.classes, 0))
    out[56] = mix(mix(left.kind, byte_of(left.classes, 0)), right.after_run)
    out[57] = mix(mix(left.word, right.kind), byte_of(right.classes, 0))
    out[58] = mix(mix(right.lemma, left.tag), byte_of(left.classes, 0))
    for template in range(PLAIN_TEMPLATES, TEMPLATES):
        out[template] = mix(out[template], template) | 1


@inline
def _nibble(value: Any, place: int) -> Any:
    return (value >> (4 * place)) & 15


def all_features(features: LatticeFeatures) -> np.ndarray:
    """Give every link's feature hashes, indexed [link, template], with 0 for none."""
    hashes = np.zeros((len(features.lattice.links), TEMPLATES), np.uint32)
    _fill(features, hashes)
    return hashes


@kernel
def _fill(features: LatticeFeatures, hashes: np.ndarray) -> None:
    for index in range(len(hashes)):
        link_features(features, index, hashes[index])
