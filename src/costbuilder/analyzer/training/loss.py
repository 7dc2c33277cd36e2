"""The loss of each link of a lattice: how far it departs from the gold."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from costbuilder.choices import CONVENTIONS
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import Lattice
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.longest_match import longest_match
from costbuilder.lattice.reference import bunsetsu_owners, owners
from costbuilder.lexicon.arrays import TAG_HASHES, tag_hashes
from costbuilder.lexicon.store import EntryDetails, Lexicon, load_lexicon
from costbuilder.sentence import Morpheme, Sentence

# What an error counts for.
BOUNDARY_LOSS, _WORD_LOSS, _POS_LOSS, _DETAIL_LOSS = 8, 4, 2, 1

# Words can be compared only with gold that follows JUMAN, and no other tag set has these.
_JUMAN_TAGS = {"特殊", "判定詞", "指示詞"}
_JOIN, _SPLIT, _EITHER = range(3)

# The part of speech of a gold word that stands for one word or several: only its ends are known.
ANY_WORDS = "(any words)"
_ANY_WORDS_HASH = tag_hashes(ANY_WORDS, "*", "*", "*")[0]
_tag_hashes = cache(tag_hashes)


class _Truth(NamedTuple):
    """By char of the lattice: what is right before it, and the gold word that it is in."""

    boundaries: np.ndarray
    word_of: np.ndarray
    tags: np.ndarray  # by gold word; all 0 where the gold has no JUMAN word


def has_juman_words(gold: Sequence[Sentence]) -> bool:
    """Tell whether the gold's words have JUMAN's tags, so that ours can be compared with them."""
    words = (word for sentence in gold for word in _words(sentence))
    return any(word.pos in _JUMAN_TAGS and not word.surface.isspace() for word in words)


def link_losses(
    lexicon: Lexicon,
    details: EntryDetails,
    lattice: Lattice,
    gold: Sequence[Sentence],
    in_other_convention: bool,
    own_words: bool = False,
) -> np.ndarray:
    """Count each link's errors of boundary, word and tag, weighted by their kind.

    `gold` is one file's sentences, and `lattice` theirs. With `own_words`, its words are only the
    analyzer's own, so any error in them counts for the least: they are kept, and not made surer.
    """
    boundaries = (np.diff(bunsetsu_owners(lattice, gold), prepend=-1) != 0).astype(np.uint8)
    if in_other_convention:
        _convert(boundaries, gold, lexicon)
    words = [_words(sentence) for sentence in gold]
    word_of = owners(lattice, [[word.start for word in row] for row in words])
    juman = has_juman_words(gold)
    tags = np.array([_tags(word, juman) for row in words for word in (*row, None)], TAG_HASHES)
    losses = np.empty(len(lattice.links), np.int32)
    _count_errors(details, lattice, _Truth(boundaries, word_of, tags), own_words, losses)
    return losses


def _words(sentence: Sentence) -> list[Morpheme]:
    return [word for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes]


def _tags(word: Morpheme | None, juman: bool) -> tuple[int, ...]:
    if word is None or not (juman or word.pos == ANY_WORDS):
        return 0, 0, 0, 0
    return _tag_hashes(word.pos, word.subpos, word.inflection_type, word.inflection_form)


def _convert(boundaries: np.ndarray, gold: Sequence[Sentence], lexicon: Lexicon) -> None:
    """Adapt boundaries from gold in the other convention, where the grammar's two splits differ.

    Gold that agrees with its own convention's split takes ours; elsewhere either is right.
    """
    batch = batch_of([sentence.text for sentence in gold])
    cuts = np.zeros((len(CONVENTIONS), len(boundaries)), np.uint8)
    for row, convention in zip(cuts, CONVENTIONS, strict=True):
        plain = load_lexicon(convention)
        lattice = build_lattice(plain, batch)
        links = lattice.links[longest_match(plain, lattice, "corrected").links]
        row[lattice.nodes["start"][links["right"][links["boundary"]]]] = _SPLIT
    ours, theirs = cuts if lexicon.convention & 1 else cuts[::-1]
    differ = ours != theirs
    boundaries[differ] = np.where(boundaries == theirs, ours, _EITHER)[differ]


@kernel
def _count_errors(
    details: EntryDetails, lattice: Lattice, truth: _Truth, own_words: bool, losses: np.ndarray
) -> None:
    for index in range(len(losses)):
        link = lattice.links[index]
        node = lattice.nodes[link.right]
        right = truth.boundaries[node.start]
        errors = 0 if right == _EITHER or right == link.boundary else 1
        for at in range(node.start + 1, node.end):
            errors += truth.boundaries[at] == _SPLIT
        losses[index] = BOUNDARY_LOSS * errors
        if node.start < node.end:
            loss = _word_errors(details, truth, node)
            losses[index] += min(loss, _DETAIL_LOSS) if own_words else loss


@inline
def _word_errors(details: EntryDetails, truth: _Truth, node: np.record) -> int:
    structure, start, loss = details.structures[node.entry], node.start, 0
    last = structure.first_part + structure.part_count - 1
    for part in range(structure.first_part, last + 1):
        word = details.words[details.parts[part]]
        end = node.end if part == last else start + word.length
        gold = truth.word_of[start]
        expected, found = truth.tags[gold], details.tag_hashes[word.tag]
        starts_inside = start > 0 and truth.word_of[start - 1] == gold
        swallowed = truth.word_of[end - 1] - gold
        if expected.pos == 0:
            pass
        elif expected.pos == _ANY_WORDS_HASH:
            loss += _WORD_LOSS * swallowed
        elif starts_inside or swallowed or truth.word_of[end] == gold:
            loss += _WORD_LOSS * max(swallowed + starts_inside, 1)
        elif expected.pos != found.pos:
            loss += _POS_LOSS
        else:
            inflects_alike = expected.inflection_type == found.inflection_type
            alike = expected.subpos == found.subpos and expected.form == found.form
            loss += 0 if alike and inflects_alike else _DETAIL_LOSS
        start = end
    return loss
