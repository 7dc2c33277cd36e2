"""What the parser sees of each bunsetsu, taken alone."""

from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.engine import Result
from costbuilder.dependency.parser.hashes import hash_codes, mix
from costbuilder.dependency.parser.vocabulary import Vocabulary
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lexicon.arrays import CONTENT, FUNCTION, PUNCTUATION
from costbuilder.lexicon.store import EntryDetails

# Hashes or small numbers, 0 where there is no such thing. data/features.yaml says what each is.
TRAITS = (
    *("word", "pos", "subpos", "letter", "category", "domain", "usage", "kind"),
    *("first", "first_subpos", "modifier", "relation", "marker", "tail", "last", "last_subpos"),
    *("form", "mark", "brackets", "length"),
)
TRAIT = np.dtype([(name, "u4") for name in TRAITS])

# Where the traits came from, for naming them, and what else the search counts.
FACT = np.dtype(
    [
        ("text", "u8"),  # a hash
        ("letters", "u8"),  # a bit for each character of the content words
        ("word", "i4"),  # the node's row of `EntryDetails.words`, and its place in the sentence
        ("word_start", "i4"),
        ("word_end", "i4"),
        ("relation_start", "i4"),  # its particles; with none, `relation_tag` names the relation
        ("relation_end", "i4"),
        ("relation_tag", "i4"),
        ("nesting", "i4"),  # brackets opened less brackets closed
        ("particle", "i4"),  # a bit, by its place in `Vocabulary.particles`
        ("comma", "?"),
    ],
    align=True,
)

# The bits of `kind`, and of `brackets`.
PREDICATE, VERBAL, NUMBERED, NAMED = 1, 2, 4, 8
_OPENS, _CLOSES, _STARTS_OPEN, _ENDS_CLOSED = 1, 2, 4, 8
_LONGEST = 8


class Units(NamedTuple):
    """The bunsetsu of a batch."""

    traits: np.ndarray
    facts: np.ndarray
    firsts: np.ndarray  # of each sentence, and one more to close the last


class _Source(NamedTuple):
    details: EntryDetails
    vocabulary: Vocabulary
    analysis: Analysis
    codes: np.ndarray
    starts: np.ndarray


def units_of(details: EntryDetails, vocabulary: Vocabulary, result: Result) -> Units:
    analysis, batch = result.analysis, result.batch
    count = len(analysis.bunsetsu)
    units = Units(np.zeros(count, TRAIT), np.zeros(count, FACT), analysis.first_bunsetsu)
    _describe_all(_Source(details, vocabulary, analysis, batch.codes, batch.starts), units)
    return units


@kernel
def _describe_all(source: _Source, units: Units) -> None:
    firsts = source.analysis.first_token
    for sentence in range(len(units.firsts) - 1):
        codes = source.codes[source.starts[sentence] :]
        for unit in range(units.firsts[sentence], units.firsts[sentence + 1]):
            tokens = source.analysis.tokens[firsts[unit] : firsts[unit + 1]]
            if len(tokens):
                traits, facts = units.traits[unit], units.facts[unit]
                last_content = _read_content(source, codes, tokens, traits, facts)
                _read_ending(source, codes, tokens[last_content:], traits, facts)
                _read_marks(source, codes, tokens, traits, facts)


@inline
def _read_content(
    source: _Source, codes: np.ndarray, tokens: np.ndarray, traits: np.record, facts: np.record
) -> int:
    """Returns the last content token, or the first token of a bunsetsu that has none."""
    last = node = -1
    for index in range(len(tokens)):
        token = tokens[index]
        if _role(source, token) != CONTENT:
            continue
        tag, lemma = _last_tag(source, token), _lemma(source, codes, token)
        if node < 0:
            traits.first, traits.first_subpos = lemma, tag.subpos
        traits.kind |= NUMBERED * tag.number | NAMED * tag.name
        if node < 0 or _place_in(source.vocabulary.light_verbs, lemma) < 0:
            traits.modifier, traits.word, node = traits.word, lemma, index
            for at in range(token.start, token.end):
                facts.letters |= np.uint64(1) << np.uint64(codes[at] % 61)
        traits.length, last = min(traits.length + 1, _LONGEST), index
    if last < 0:
        last = node = 0
        traits.word = _lemma(source, codes, tokens[0])
    token, tag = tokens[node], _last_tag(source, tokens[last])
    facts.word, facts.word_start, facts.word_end = _last_word(source, token), token.start, token.end
    meaning = source.vocabulary.meanings[source.details.words[facts.word].meaning]
    traits.category, traits.domain, traits.usage = meaning.category, meaning.domain, meaning.usage
    traits.pos, traits.subpos = tag.pos, mix(_last_tag(source, token).subpos, tag.pos)
    traits.letter = codes[token.end - 1]
    traits.kind |= VERBAL * tag.predicate
    return last


@inline
def _read_ending(
    source: _Source, codes: np.ndarray, tokens: np.ndarray, traits: np.record, facts: np.record
) -> None:
    """`tokens` start at the last content word."""
    particles = 0
    for index in range(len(tokens)):
        token = tokens[index]
        role, tag = _role(source, token), _last_tag(source, token)
        if index and role == PUNCTUATION:
            continue
        if role == FUNCTION:
            traits.last, traits.last_subpos = _lemma(source, codes, token), tag.subpos
            traits.tail = hash_codes(traits.tail, codes, token.start, token.end)
        if _first_tag(source, token).particle:
            if facts.relation_end != token.start:
                particles, facts.relation_start = 0, token.start
            traits.relation = particles = hash_codes(particles, codes, token.start, token.end)
            facts.relation_end = token.end
        else:
            traits.relation, traits.form = tag.relation, tag.form
            traits.kind |= PREDICATE * tag.predicate
            facts.relation_start = facts.relation_end = 0
            facts.relation_tag = source.details.words[_last_word(source, token)].tag
    if facts.relation_end:
        facts.particle = 1 << _place_in(source.vocabulary.particles, traits.last) + 1 >> 1


@inline
def _read_marks(
    source: _Source, codes: np.ndarray, tokens: np.ndarray, traits: np.record, facts: np.record
) -> None:
    for index in range(len(tokens)):
        token = tokens[index]
        for at in range(token.start, token.end):
            facts.text = (facts.text ^ np.uint64(codes[at])) * np.uint64(0x100000001B3)
        traits.mark, facts.comma = 0, False
        if _role(source, token) != PUNCTUATION:
            continue
        tag = _last_tag(source, token)
        if tag.opening:
            facts.nesting += 1
            traits.brackets |= _OPENS | _STARTS_OPEN * (index == 0)
        elif tag.closing:
            facts.nesting -= 1
            traits.brackets |= _CLOSES | _ENDS_CLOSED * (index == len(tokens) - 1)
        else:
            facts.comma = tag.comma
            traits.mark = 1 if tag.comma else codes[token.start]
    traits.marker = mix(mix(traits.relation, traits.mark), traits.kind & PREDICATE)


@inline
def _role(source: _Source, token: np.record) -> int:
    return source.details.entries[token.entry].role


@inline
def _last_word(source: _Source, token: np.record) -> int:
    structure = source.details.structures[token.entry]
    return source.details.parts[structure.first_part + structure.part_count - 1]


@inline
def _last_tag(source: _Source, token: np.record) -> np.record:
    return source.vocabulary.tags[source.details.words[_last_word(source, token)].tag]


@inline
def _first_tag(source: _Source, token: np.record) -> np.record:
    word = source.details.parts[source.details.structures[token.entry].first_part]
    return source.vocabulary.tags[source.details.words[word].tag]


@inline
def _lemma(source: _Source, codes: np.ndarray, token: np.record) -> int:
    lemma = source.details.words[_last_word(source, token)].lemma_hash
    return lemma if lemma else hash_codes(0, codes, token.start, token.end)


@inline
def _place_in(hashes: np.ndarray, value: int) -> int:
    for index in range(len(hashes)):
        if hashes[index] == value:
            return index
    return -1
