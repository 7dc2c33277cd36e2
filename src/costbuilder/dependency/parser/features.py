"""What the parser sees of each bunsetsu, taken alone."""

from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.engine import Result
from costbuilder.analyzer.hashes import hash_codes, mix
from costbuilder.dependency.parser.vocabulary import Vocabulary
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lexicon.arrays import CONTENT, FUNCTION, PUNCTUATION
from costbuilder.lexicon.store import EntryDetails

# Hashes or small numbers, 0 where there is no such thing. data/features.yaml says what each is.
FEATURE_NAMES = (
    *("word", "pos", "subpos", "letter", "category", "domain", "usage", "kind"),
    *("first", "first_subpos", "modifier", "relation", "marker", "tail", "last", "last_subpos"),
    *("form", "mark", "brackets", "length"),
)
FEATURES = np.dtype([(name, "u4") for name in FEATURE_NAMES])

# Where the features came from, for naming them, and what else the search counts.
SPANS = np.dtype(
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
_MAX_LENGTH = 8


class BunsetsuFeatures(NamedTuple):
    """The features and spans of a batch, with a row for each bunsetsu."""

    features: np.ndarray
    spans: np.ndarray
    firsts: np.ndarray  # of each sentence, and one more to close the last


class _Source(NamedTuple):
    details: EntryDetails
    vocabulary: Vocabulary
    analysis: Analysis
    codes: np.ndarray
    starts: np.ndarray


def features_of(details: EntryDetails, vocabulary: Vocabulary, result: Result) -> BunsetsuFeatures:
    """Extract the parser's features from an analyzed batch."""
    analysis, batch = result.analysis, result.batch
    count = len(analysis.bunsetsu)
    bunsetsu = BunsetsuFeatures(
        np.zeros(count, FEATURES), np.zeros(count, SPANS), analysis.first_bunsetsu
    )
    _describe_all(_Source(details, vocabulary, analysis, batch.codes, batch.starts), bunsetsu)
    return bunsetsu


@kernel
def _describe_all(source: _Source, bunsetsu: BunsetsuFeatures) -> None:
    firsts = source.analysis.first_token
    for sentence in range(len(bunsetsu.firsts) - 1):
        codes = source.codes[source.starts[sentence] :]
        for row in range(bunsetsu.firsts[sentence], bunsetsu.firsts[sentence + 1]):
            tokens = source.analysis.tokens[firsts[row] : firsts[row + 1]]
            if len(tokens):
                features, spans = bunsetsu.features[row], bunsetsu.spans[row]
                last_content = _read_content(source, codes, tokens, features, spans)
                _read_ending(source, codes, tokens[last_content:], features, spans)
                _read_marks(source, codes, tokens, features, spans)


@inline
def _read_content(
    source: _Source, codes: np.ndarray, tokens: np.ndarray, features: np.record, spans: np.record
) -> int:
    """Set the content words' features. Returns the last content token, or 0 if none is."""
    last = node = -1
    for index in range(len(tokens)):
        token = tokens[index]
        if _role(source, token) != CONTENT:
            continue
        tag, lemma = _last_tag(source, token), _lemma(source, codes, token)
        if node < 0:
            features.first, features.first_subpos = lemma, tag.subpos
        features.kind |= (NUMBERED * tag.number) | (NAMED * tag.name)
        if node < 0 or _place_in(source.vocabulary.light_verbs, lemma) < 0:
            features.modifier, features.word, node = features.word, lemma, index
            for at in range(token.start, token.end):
                spans.letters |= np.uint64(1) << np.uint64(codes[at] % 61)
        features.length, last = min(features.length + 1, _MAX_LENGTH), index
    if last < 0:
        last = node = 0
        features.word = _lemma(source, codes, tokens[0])
    token, tag = tokens[node], _last_tag(source, tokens[last])
    spans.word, spans.word_start, spans.word_end = _last_word(source, token), token.start, token.end
    meaning = source.vocabulary.meanings[source.details.words[spans.word].meaning]
    features.category, features.domain, features.usage = (
        meaning.category,
        meaning.domain,
        meaning.usage,
    )
    features.pos, features.subpos = tag.pos, mix(_last_tag(source, token).subpos, tag.pos)
    features.letter = codes[token.end - 1]
    features.kind |= VERBAL * tag.predicate
    return last


@inline
def _read_ending(
    source: _Source, codes: np.ndarray, tokens: np.ndarray, features: np.record, spans: np.record
) -> None:
    """Set the function words' features. `tokens` start at the last content word."""
    particles = 0
    for index in range(len(tokens)):
        token = tokens[index]
        role, tag = _role(source, token), _last_tag(source, token)
        if index and role == PUNCTUATION:
            continue
        if role == FUNCTION:
            features.last, features.last_subpos = _lemma(source, codes, token), tag.subpos
            features.tail = hash_codes(features.tail, codes, token.start, token.end)
        if _first_tag(source, token).particle:
            if spans.relation_end != token.start:
                particles, spans.relation_start = 0, token.start
            features.relation = particles = hash_codes(particles, codes, token.start, token.end)
            spans.relation_end = token.end
        else:
            features.relation, features.form = tag.relation, tag.form
            features.kind |= PREDICATE * tag.predicate
            spans.relation_start = spans.relation_end = 0
            spans.relation_tag = source.details.words[_last_word(source, token)].tag
    if spans.relation_end:
        spans.particle = (1 << (_place_in(source.vocabulary.particles, features.last) + 1)) >> 1


@inline
def _read_marks(
    source: _Source, codes: np.ndarray, tokens: np.ndarray, features: np.record, spans: np.record
) -> None:
    for index in range(len(tokens)):
        token = tokens[index]
        for at in range(token.start, token.end):
            spans.text = (spans.text ^ np.uint64(codes[at])) * np.uint64(0x100000001B3)
        features.mark, spans.comma = 0, False
        if _role(source, token) != PUNCTUATION:
            continue
        tag = _last_tag(source, token)
        if tag.opening:
            spans.nesting += 1
            features.brackets |= _OPENS | (_STARTS_OPEN * (index == 0))
        elif tag.closing:
            spans.nesting -= 1
            features.brackets |= _CLOSES | (_ENDS_CLOSED * (index == len(tokens) - 1))
        else:
            spans.comma = tag.comma
            features.mark = 1 if tag.comma else codes[token.start]
    features.marker = mix(mix(features.relation, features.mark), features.kind & PREDICATE)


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
