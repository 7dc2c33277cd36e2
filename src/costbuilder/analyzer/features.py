"""What the tuned scoring sees of a link: its two words, and the characters around them.

A feature is a hash of text and tags. Stored models hold these hashes, so a template may be added,
with a new number, but never changed.
"""

from typing import Any, NamedTuple

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import GAP, Lattice
from costbuilder.lexicon.arrays import HIRAGANA, SPACE, SYMBOL
from costbuilder.lexicon.store import Lexicon

TEMPLATES = 40

# A word of the lattice, as the templates use it.
VIEW = np.dtype(
    [
        (name, "u4")
        for name in (
            *("word", "lemma", "kind", "tag", "meaning", "outline"),
            *("before", "first", "last", "after", "opening", "closing", "following"),
            *("run_before", "run_after", "before_run", "after_run", "ending"),
        )
    ]
)

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)
_LONGEST, _LONGEST_RUN = 6, 9
_GAP_STEP = 700


class Views(NamedTuple):
    lattice: Lattice
    relations: np.ndarray
    entries: np.ndarray
    words: np.ndarray


@inline
def mix(left: Any, right: Any) -> Any:
    return np.uint32((np.uint64(left) << _HALF | np.uint64(right)) * _MULTIPLIER >> _HALF)


def views_of(lexicon: Lexicon, traits: np.ndarray, lattice: Lattice) -> Views:
    words = np.empty(len(lattice.nodes), VIEW)
    _view_words(traits, lattice, words)
    return Views(lattice, lexicon.relations, lexicon.entries, words)


@kernel
def _view_words(traits: np.ndarray, lattice: Lattice, views: np.ndarray) -> None:
    for sentence in range(len(lattice.extents) - 1):
        extent, following = lattice.extents[sentence], lattice.extents[sentence + 1]
        chars = lattice.chars[extent.char : following.char]
        for index in range(extent.node, following.node):
            node = lattice.nodes[index]
            start, end = node.start - extent.char, node.end - extent.char
            _view_word(traits[node.entry], chars, start, end, views[index])
            _view_runs(chars, start, end, views[index])


@inline
def _code(chars: np.ndarray, at: int) -> np.uint32:
    return np.uint32(chars[at].code if 0 <= at < len(chars) else 0)


@inline
def _view_word(trait: np.record, chars: np.ndarray, start: int, end: int, view: np.record) -> None:
    view.kind, view.tag = trait.kind, mix(trait.kind, trait.form)
    view.meaning = mix(view.tag, trait.meaning)
    word = view.tag
    for at in range(start, end):
        word = mix(word, _code(chars, at))
    view.word = word
    view.lemma = mix(trait.kind, trait.lemma) if trait.lemma else word
    scripts = chars[start].script * 8 + chars[max(end - 1, 0)].script
    view.outline = mix(
        trait.kind, (scripts * 8 + min(end - start, _LONGEST)) * 2 + (trait.lemma > 0)
    )
    view.before, view.first = _code(chars, start - 1), _code(chars, start)
    view.last, view.after = _code(chars, end - 1), _code(chars, end)
    view.opening = mix(view.first, _code(chars, start + 1))
    view.closing = mix(_code(chars, end - 2), view.last)
    view.following = mix(view.after, _code(chars, end + 1))


@inline
def _view_runs(chars: np.ndarray, start: int, end: int, view: np.record) -> None:
    """The word as the end of a compound, and as its start: how long that is, and what bounds it."""
    first, stop = start, end
    while first > max(end - _LONGEST_RUN, 0) and _in_compound(chars[first - 1]):
        first -= 1
    while stop < start + _LONGEST_RUN and _in_compound(chars[stop]):
        stop += 1
    view.run_before = mix(min(end - first, _LONGEST_RUN), chars[first].script)
    view.run_after = mix(min(stop - start, _LONGEST_RUN), chars[max(stop - 1, 0)].script)
    view.before_run, view.after_run = _code(chars, first - 1), _code(chars, stop)
    view.ending = mix(_code(chars, len(chars) - 3), _code(chars, len(chars) - 2))


@inline
def _in_compound(char: np.record) -> bool:
    return char.script != HIRAGANA and char.script != SYMBOL and char.script != SPACE


@inline
def link_features(views: Views, index: int, out: np.ndarray) -> None:
    """Write TEMPLATES hashes, none of them 0. They are the same for a join and a split."""
    lattice = views.lattice
    link = lattice.links[index]
    left, right = views.words[link.left], views.words[link.right]
    node = lattice.nodes[link.right]
    gap = lattice.chars[node.start].before & GAP
    relation = views.relations[
        gap,
        views.entries[node.entry].left_class,
        views.entries[lattice.nodes[link.left].entry].right_class,
    ]
    grammar = relation.join | relation.split << 2 | gap << 4
    grammar |= relation.corrected_join << 5 | relation.corrected_split << 7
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
    out[18] = mix(tags, right.following)
    out[19] = mix(left.last, right.first)
    out[20] = mix(left.closing, right.kind)
    out[21] = mix(left.tag, right.opening)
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
    for template in range(TEMPLATES):
        out[template] = mix(out[template], template) | 1


def all_features(views: Views) -> np.ndarray:
    features = np.empty((len(views.lattice.links), TEMPLATES), np.uint32)
    _fill(views, features)
    return features


@kernel
def _fill(views: Views, features: np.ndarray) -> None:
    for index in range(len(features)):
        link_features(views, index, features[index])
