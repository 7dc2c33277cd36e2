"""Finds where an analysis may have cut up a new word, and notes what follows each such stem."""

from typing import NamedTuple

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lattice.arrays import CHAR, EXTENT, NOTHING, Batch
from costbuilder.lattice.build import NO_CUTS
from costbuilder.lattice.folding import fold_batch
from costbuilder.lexicon.arrays import (
    DIGIT,
    DRAWL,
    FORCED,
    FUNCTION,
    HIRAGANA,
    KANJI,
    KATAKANA,
    LETTER,
    NO_VALUE,
    PUNCTUATION,
    SPACE,
    SYMBOL,
    Trie,
)
from costbuilder.lexicon.labels import holds
from costbuilder.lexicon.store import EntryDetails, Lexicon
from costbuilder.lexicon.trie import NOWHERE, ROOT, child
from costbuilder.mining.new_words.classes import COMPOUND, NO_ENDING, PAUSE, load_endings, rules
from costbuilder.text.strings import unpack_strings

MAX_STEM = 20
MAX_PIECES = 5
ENDING_BITS = 12  # left out of a stem's hash, so that it and an ending fit in one key

# The uses of one stem with one ending. Sets are 64 flags, one for each value of a hash, so that
# they add up across shards.
EVIDENCE = np.dtype(
    [
        ("stem", "u8"),  # a hash of its folded text
        ("contexts", "u8"),  # the set of the texts around it
        ("before", "u8"),  # the set of the characters before it; all, after a pause
        ("sentence", "i8"),  # of the first use
        ("start", "i4"),
        ("end", "i4"),
        ("count", "u4"),
        ("ending", "u4"),
    ]
)

# What an entry is to a new word.
_OUTSIDE, _FUNCTION, _UNKNOWN, _PIECE, _FREE_WORD = range(5)
# A token, with `start` and `end` in the folded characters. A whole word is too long to be found
# in another by chance.
_WORD = np.dtype(
    [("start", "i4"), ("end", "i4"), ("kind", "u1"), ("whole", "?"), ("first", "?"), ("odd", "?")]
)
_PAUSE, _COMPOUND = ord(PAUSE), ord(COMPOUND)
_MULTIPLIER, _ONE, _TOP_SIX = np.uint64(0x9E3779B97F4A7C15), np.uint64(1), np.uint64(58)
_HALF, _ALL = np.uint64(32), np.uint64(2**64 - 1)
_CONTEXT, _ASCII_END = 6, 128


class _Text(NamedTuple):
    chars: np.ndarray
    extents: np.ndarray
    words: np.ndarray  # one for each token
    particles: np.ndarray


def entry_kinds(details: EntryDetails) -> np.ndarray:
    """Say of each entry what it is to a new word, for `find_uses`."""
    tags = [frozenset(tag.split(",")) for tag in unpack_strings(details.tags)]
    by_tag = np.full(len(tags), _FREE_WORD, np.uint8)
    by_tag[[holds(rules()["pieces"], tag) for tag in tags]] = _PIECE
    by_tag[[holds(rules()["outside"], tag) for tag in tags]] = _OUTSIDE
    by_word = np.where(details.words["unknown"], _UNKNOWN, by_tag[details.words["tag"]])
    kinds = by_word[details.parts[details.structures["first_part"]]].astype(np.uint8)
    kinds[details.entries["role"] == FUNCTION] = _FUNCTION
    kinds[details.entries["role"] == PUNCTUATION] = _OUTSIDE
    return kinds


def folded(lexicon: Lexicon, batch: Batch) -> tuple[np.ndarray, np.ndarray]:
    """Give a batch's characters as look-up sees them, and where each sentence's begin."""
    chars = np.empty(int((batch.ends - batch.starts).sum()) + len(batch.starts), CHAR)
    extents = np.zeros(len(batch.starts) + 1, EXTENT)
    fold_batch(lexicon, batch, NO_CUTS, chars, extents)
    return chars, extents


def find_uses(lexicon: Lexicon, kinds: np.ndarray, batch: Batch, analysis: Analysis) -> np.ndarray:
    """Give a row of EVIDENCE for each use of a possible stem, in the order of the text."""
    particles = np.array(list(map(ord, rules()["particles"])), np.int32)
    text = _Text(*folded(lexicon, batch), np.zeros(len(analysis.tokens), _WORD), particles)
    _describe(lexicon, kinds, analysis, text)
    uses = np.empty(len(text.chars) // 4, EVIDENCE)
    while (count := _scan(load_endings().trie, analysis, text, uses)) < 0:
        uses = np.empty(2 * len(uses) + MAX_STEM, EVIDENCE)
    return uses[:count]


@kernel
def _describe(lexicon: Lexicon, kinds: np.ndarray, analysis: Analysis, text: _Text) -> None:
    """Fill `text.words`. A word is `odd` if it does not follow the one before as words do."""
    for sentence in range(len(text.extents) - 1):
        at = text.extents[sentence].char
        first, stop = analysis.first_bunsetsu[sentence], analysis.first_bunsetsu[sentence + 1]
        for index in range(analysis.first_token[first], analysis.first_token[stop]):
            token, word = analysis.tokens[index], text.words[index]
            word.start, word.kind = at, kinds[token.entry]
            while text.chars[at].start < token.end:
                at += 1
            word.end = at
            word.whole = _is_whole(text.chars, word)
            if text.chars[word.start].use == DRAWL and word.kind == _OUTSIDE:
                word.kind = _UNKNOWN
            if index == analysis.first_token[first]:
                word.odd = word.kind == _FUNCTION
            elif word.kind != _OUTSIDE:
                left, right = analysis.tokens[index - 1].entry, token.entry
                relation = lexicon.relations[
                    0, lexicon.entries[right].left_class, lexicon.entries[left].right_class
                ]
                forced = (relation.join | relation.split) == FORCED
                word.odd = forced or _runs_on(text.chars, text.words[index - 1], word)
    for bunsetsu in range(len(analysis.bunsetsu)):
        if analysis.first_token[bunsetsu] < len(text.words):
            text.words[analysis.first_token[bunsetsu]].first = True


@inline
def _is_whole(chars: np.ndarray, word: np.record) -> bool:
    script, length = chars[word.start].script, word.end - word.start
    if word.kind in (_OUTSIDE, _FUNCTION) or (
        word.kind == _UNKNOWN and script in (KANJI, HIRAGANA)
    ):
        return False
    return length > (1 if script in (KANJI, LETTER) else 3 if script == HIRAGANA else 2)


@inline
def _runs_on(chars: np.ndarray, left: np.record, word: np.record) -> bool:
    if word.kind == _FUNCTION:
        return False
    kana_piece = word.kind == _PIECE and chars[word.start].script == HIRAGANA
    return left.kind == _PIECE or word.kind == _UNKNOWN or (kana_piece and not word.whole)


@kernel
def _scan(endings: Trie, analysis: Analysis, text: _Text, uses: np.ndarray) -> int:
    """Fill `uses`. Returns how many there are, or -1 if they have no room."""
    count = 0
    for sentence in range(len(text.extents) - 1):
        first = analysis.first_token[analysis.first_bunsetsu[sentence]]
        words = text.words[first : analysis.first_token[analysis.first_bunsetsu[sentence + 1]]]
        for index in range(len(words)):
            word = words[index]
            for start in range(word.start, min(word.start + 2, word.end)):
                at_word = start == word.start and _may_start(text.chars, words, index)
                if at_word or _after_particle(text, word, start):
                    if count + MAX_STEM > len(uses):
                        return -1
                    count = _add_stems(endings, text, sentence, words[index:], start, uses, count)
    return count


@inline
def _after_particle(text: _Text, word: np.record, at: int) -> bool:
    """A word in hiragana may have been misread from the particle before it on: 駅/でも/ふりん."""
    if at == 0 or text.chars[at].script != HIRAGANA or word.whole or word.kind == _OUTSIDE:
        return False
    if at > word.start and word.kind == _FREE_WORD:  # で/きる
        return False
    found = False
    for code in text.particles:
        found |= text.chars[at - 1].code == code
    return found


@inline
def _may_start(chars: np.ndarray, words: np.ndarray, index: int) -> bool:
    word = words[index]
    if word.kind == _OUTSIDE:
        return False
    if word.start > 1 and chars[word.start].script == LETTER and _in_name(chars, word.start):
        return False
    if index == 0 or _after_pause(chars, word.start):
        return word.first or word.kind != _FUNCTION
    script, former = chars[word.start].script, chars[word.start - 1].script
    if script in (KATAKANA, LETTER):
        return former != script
    left = words[index - 1]
    if left.whole and script == KANJI:
        return not word.whole
    return word.first and (left.kind in (_FUNCTION, _FREE_WORD) or left.whole)


@inline
def _in_name(chars: np.ndarray, at: int) -> bool:
    """Whether letters go on from a number or from other letters: 3G, Wi-Fi."""
    former = chars[at - 1]
    if chars[at].before != NOTHING or former.code >= _ASCII_END:
        return False
    return former.script == DIGIT or chars[at - 2].script in (LETTER, DIGIT)


@inline
def _after_pause(chars: np.ndarray, at: int) -> bool:
    return at == 0 or chars[at].before != NOTHING or chars[at - 1].script in (SYMBOL, SPACE)


@inline
def _add_stems(
    endings: Trie,
    text: _Text,
    sentence: int,
    words: np.ndarray,
    start: int,
    uses: np.ndarray,
    count: int,
) -> int:
    """Add each stem that starts in the first of `words`, where the analysis shows trouble."""
    chars = text.chars
    stem, odd, only_function = np.uint64(0), False, True
    in_compound = not (words[0].first or words[0].kind == _UNKNOWN or _after_pause(chars, start))
    in_compound = in_compound and chars[start].script == KANJI
    for index in range(min(len(words), MAX_PIECES)):
        word = words[index]
        if word.kind == _OUTSIDE or word.end - start > MAX_STEM:
            break
        if index and not _may_go_on(chars, words[index - 1], word):
            break
        is_piece = chars[start].script == HIRAGANA and word.kind != _FREE_WORD
        # Function words that follow each other well are no new word, wherever they stand.
        only_function &= word.kind == _FUNCTION and not (index > 0 and word.odd)
        odd = odd or word.kind == _UNKNOWN or (word.odd and (index > 0 or is_piece))
        # The ending of a verb may be what was misread: 事故/る.
        odd_ending = index + 1 < len(words) and words[index + 1].odd
        for end in range(max(word.start, start) + 1, word.end + 1):
            stem = _hashed(stem, chars[end - 1].code)
            in_kana = chars[end].script == HIRAGANA
            if end < word.end:
                wanted = odd and in_kana
            else:
                in_run = chars[end].script == chars[end - 1].script and not in_kana
                if in_run and chars[end].script == KANJI and index + 1 < len(words):
                    in_run = not words[index + 1].whole and not _starts_ending(endings, chars[end])
                wanted = (odd and not in_run) or (odd_ending and in_kana)
            if wanted and not only_function:
                _note(endings, text, sentence, start, end, uses[count])
                uses[count].stem = stem >> np.uint64(ENDING_BITS)
                if in_compound:  # 利用/者/数 does not show that a word starts at 者
                    uses[count].before = 0
                count += 1
    return count


@inline
def _starts_ending(endings: Trie, char: np.record) -> bool:
    return child(endings, ROOT, char.code) != NOWHERE


@inline
def _may_go_on(chars: np.ndarray, left: np.record, word: np.record) -> bool:
    script, former = chars[word.start].script, chars[word.start - 1].script
    if chars[word.start].before != NOTHING or script == LETTER:
        return False
    if left.kind == _FREE_WORD and former == HIRAGANA and script != HIRAGANA:
        return False  # この/歳
    if script == KATAKANA:
        return former == KATAKANA or not (left.whole or left.kind == _FUNCTION)
    if left.kind == _FUNCTION and script != HIRAGANA:
        return False
    return not (left.whole or (word.whole and script != HIRAGANA))


@inline
def _note(endings: Trie, text: _Text, sentence: int, start: int, end: int, use: np.record) -> None:
    chars, first = text.chars, text.extents[sentence].char
    context = np.uint64(0)
    for at in range(max(start - _CONTEXT, first), start):
        context = _hashed(context, chars[at].code)
    for at in range(end, min(end + _CONTEXT, text.extents[sentence + 1].char)):
        context = _hashed(context, chars[at].code)
    use.contexts = _flag(context)
    paused = _after_pause(chars, start)
    use.before = _ALL if paused else _flag(_hashed(np.uint64(0), chars[start - 1].code))
    use.sentence, use.start, use.end = sentence, chars[start].start, chars[end - 1].end
    use.count, use.ending = 1, _longest_ending(endings, chars, end)


@inline
def _longest_ending(endings: Trie, chars: np.ndarray, at: int) -> int:
    node, found = ROOT, NO_ENDING
    if chars[at].script != HIRAGANA:
        found = endings.nodes[child(endings, ROOT, _COMPOUND)].value
    while True:
        paused = chars[at].before != NOTHING or chars[at].script == SYMBOL
        node = child(endings, node, _PAUSE if paused else chars[at].code)
        if node != NOWHERE and endings.nodes[node].value != NO_VALUE:
            found = endings.nodes[node].value
        if node == NOWHERE or paused:
            return found
        at += 1


@inline
def _hashed(state: np.uint64, code: int) -> np.uint64:
    mixed = (state + np.uint64(code)) * _MULTIPLIER
    return mixed ^ (mixed >> _HALF)


@inline
def _flag(hashed: np.uint64) -> np.uint64:
    return _ONE << ((hashed * _MULTIPLIER) >> _TOP_SIX)
