"""Each bunsetsu's `word`: the dictionary form of its last content word, with any stem."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lexicon.arrays import CONTENT, FUNCTION, PUNCTUATION
from costbuilder.lexicon.labels import holds
from costbuilder.lexicon.store import EntryDetails
from costbuilder.text.strings import Strings, pack_strings, unpack_strings
from costbuilder.text.yaml_text import parse_yaml

_CONDITIONS = ("suffix", "prefix", "needs_no_prefix")
_TAG = np.dtype([("pos", "i4"), ("inflected", "?"), *((name, "?") for name in _CONDITIONS)])


class WordRules(NamedTuple):
    """data/content_words.yaml, for each of the dictionary's tags."""

    tags: np.ndarray
    parts_of_speech: Strings
    light_verbs: np.ndarray  # hashes of lemmas


class Text(NamedTuple):
    """A batch's text in UTF-8."""

    data: np.ndarray
    byte_of: np.ndarray  # each character, and the end
    origins: np.ndarray  # for each bunsetsu, the first character of its sentence


class _Source(NamedTuple):
    details: EntryDetails
    rules: WordRules
    text: Text


def word_rules_of(details: EntryDetails, light_verbs: np.ndarray) -> WordRules:
    """Apply data/content_words.yaml to a dictionary's tags."""
    path = Path(__file__).parent / "data" / "content_words.yaml"
    rules = parse_yaml(path.read_text("utf-8"), path).data
    numbers: dict[str, int] = {}
    rows = []
    for tag in unpack_strings(details.tags):
        pos, subpos, _, form = tag.split(",")
        labels = frozenset((pos, subpos))
        made = (name for name, rule in rules["parts_of_speech"].items() if holds(rule, labels))
        number = numbers.setdefault(next(made, pos), len(numbers))
        rows.append((number, form != "*", *(holds(rules[name], labels) for name in _CONDITIONS)))
    return WordRules(np.array(rows, _TAG), pack_strings(numbers), light_verbs)


def content_words(
    details: EntryDetails, rules: WordRules, analysis: Analysis, text: Text
) -> tuple[Strings, np.ndarray]:
    """Each bunsetsu's word, and its part of speech as an index of `rules.parts_of_speech`.

    A bunsetsu with no content word has its first word.
    """
    count, room = len(analysis.bunsetsu), 2 * len(text.data)
    offsets, pos = np.zeros(count + 1, np.int32), np.zeros(count, np.int32)
    while True:  # a user's lemma may be of any length
        words = Strings(np.empty(room, np.uint8), offsets)
        _spell_all(_Source(details, rules, text), analysis, words, pos)
        if offsets[-1] <= room:
            return Strings(words.data[: offsets[-1]], offsets), pos
        room = int(offsets[-1])


@kernel
def _spell_all(source: _Source, analysis: Analysis, out: Strings, pos: np.ndarray) -> None:
    at = 0
    for row in range(len(pos)):
        tokens = analysis.tokens[analysis.first_token[row] : analysis.first_token[row + 1]]
        if len(tokens):
            last = len(tokens) - 1
            while last and _role(source, tokens[last]) != CONTENT:
                last -= 1
            byte_of = source.text.byte_of[source.text.origins[row] :]
            for index in range(_first_token(source, tokens, last), last + 1):
                if index == last or _role(source, tokens[index]) != PUNCTUATION:
                    at = _spell(source, byte_of, tokens[index], index == last, out.data, at)
            pos[row] = _tag(source, tokens[last]).pos
        out.offsets[row + 1] = at


@inline
def _first_token(source: _Source, tokens: np.ndarray, last: int) -> int:
    """Where the word that ends with the token `last` starts."""
    first, made_verb = last, False
    for index in range(last - 1, -1, -1):
        before, after = tokens[index], tokens[first]
        if _role(source, before) == PUNCTUATION:
            continue
        if _role(source, before) == CONTENT and _is_light_verb(source, after):
            made_verb = True
        elif made_verb and _tag(source, before).prefix:
            return first if _tag(source, after).needs_no_prefix else index
        elif not (_tag(source, after).suffix or _role(source, after) == FUNCTION):
            break
        first = index
    return first


@inline
def _spell(
    source: _Source, byte_of: np.ndarray, token: np.record, is_last: bool, out: np.ndarray, at: int
) -> int:
    """Write a token's dictionary form. An inflected stem stays as it is written."""
    word, spellings = _word(source, token), source.details.spellings
    if not word.lemma or (_tag(source, token).inflected and not is_last):
        return _put(out, at, source.text.data, byte_of[token.start], byte_of[token.end])
    if source.details.structures[token.entry].part_count > 1:
        cut = max(token.end - word.length, token.start)
        at = _put(out, at, source.text.data, byte_of[token.start], byte_of[cut])
    start, end = spellings.offsets[word.lemma], spellings.offsets[word.lemma + 1]
    return _put(out, at, spellings.data, start, end)


@inline
def _put(out: np.ndarray, at: int, data: np.ndarray, start: int, end: int) -> int:
    if at + end - start <= len(out):
        for step in range(end - start):
            out[at + step] = data[start + step]
    return at + end - start


@inline
def _is_light_verb(source: _Source, token: np.record) -> bool:
    lemma, found = _word(source, token).lemma_hash, False
    for verb in source.rules.light_verbs:
        found |= verb == lemma
    return found


@inline
def _role(source: _Source, token: np.record) -> int:
    return source.details.entries[token.entry].role


@inline
def _word(source: _Source, token: np.record) -> np.record:
    structure = source.details.structures[token.entry]
    return source.details.words[
        source.details.parts[structure.first_part + structure.part_count - 1]
    ]


@inline
def _tag(source: _Source, token: np.record) -> np.record:
    return source.rules.tags[_word(source, token).tag]
