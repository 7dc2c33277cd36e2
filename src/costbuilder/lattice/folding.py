"""Turns code points into the graphemes that words are looked up by."""

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import GAP, GIVEN_CUT, NOTHING, Batch
from costbuilder.lexicon.arrays import (
    ADDRESS,
    CONSONANT,
    CONTROL,
    DIGIT,
    EXTENDS,
    FLAG_HALF,
    JOINER,
    KANA_START,
    LETTER,
    LINKER,
    PICTURE,
    PLAIN,
    PREPENDS,
    SPACE,
    SYMBOL,
    VOICING_MARK,
)
from costbuilder.lexicon.store import Lexicon
from costbuilder.text.addresses import address_end

_ASCII_END = 128
_DOUBLE_QUOTE, _SINGLE_QUOTE, _OPENING_DOUBLE, _OPENING_SINGLE = map(ord, "\"'“‘")
_OBJECT = 0xFFFC  # the code of an address, which no dictionary word has


@kernel
def fold_batch(
    lexicon: Lexicon, batch: Batch, cuts: np.ndarray, chars: np.ndarray, extents: np.ndarray
) -> None:
    """Fill `chars` with the batch's graphemes, and `extents` with where each sentence's begin.

    `cuts`, if it is not empty, is true at each code point where a bunsetsu must start.
    """
    count = 0
    for sentence in range(len(batch.starts)):
        extents[sentence].char = count
        origin, stop = batch.starts[sentence], batch.ends[sentence]
        at, before, in_word = origin, NOTHING, False
        while at < stop:
            if len(cuts) and cuts[at]:
                before |= GIVEN_CUT
            char = chars[count]
            end = _read_grapheme(lexicon, batch.codes, at, stop, char)
            is_word = char.script in (LETTER, DIGIT) and batch.codes[at] < _ASCII_END
            if is_word and not in_word:
                end = _read_address(lexicon, batch.codes, at, end, stop, char)
            in_word = is_word
            if char.script == SPACE:
                before |= GAP
            else:
                char.start, char.end, char.before = at - origin, end - origin, before
                count, before = count + 1, NOTHING
            at = end
        _pair_quotes(chars[extents[sentence].char : count])
        last = chars[count]
        last.code, last.script, last.use, last.before = 0, SPACE, PLAIN, GAP
        last.start = last.end = stop - origin
        count += 1
    extents[len(batch.starts)].char = count


@inline
def _pair_quotes(chars: np.ndarray) -> None:
    """Straight quotes that pair up are looked up as an opening and a closing one."""
    double = single = -1
    for at in range(len(chars)):
        if chars[at].code == _DOUBLE_QUOTE:
            double = _pair(chars, double, at, _OPENING_DOUBLE)
        elif chars[at].code == _SINGLE_QUOTE:
            apostrophe = at > 0 and chars[at - 1].script == LETTER and chars[at].before == NOTHING
            if single >= 0 or not apostrophe:
                single = _pair(chars, single, at, _OPENING_SINGLE)


@inline
def _pair(chars: np.ndarray, waiting: int, at: int, opening: int) -> int:
    if waiting < 0:
        return at
    chars[waiting].code, chars[at].code = opening, opening + 1
    return -1


@inline
def _read_grapheme(lexicon: Lexicon, codes: np.ndarray, at: int, stop: int, char: np.record) -> int:
    first = lexicon.characters[codes[at]]
    char.code, char.script, char.use = first.folded, first.script, first.use
    end = _grapheme_end(lexicon, codes, at, stop)
    if end > at + 1:
        kana = first.folded - KANA_START
        mark = lexicon.characters[codes[at + 1]].folded - VOICING_MARK
        if 0 <= kana < len(lexicon.voicing) and 0 <= mark <= 1:
            char.code = lexicon.voicing[kana, mark]
        elif first.script == SPACE or first.binding == PICTURE:
            char.script = SYMBOL
    return end


@inline
def _grapheme_end(lexicon: Lexicon, codes: np.ndarray, at: int, stop: int) -> int:
    former = lexicon.characters[codes[at]].binding
    end, linked = at + 1, former == LINKER
    while end < stop and former != CONTROL:
        binding = lexicon.characters[codes[end]].binding
        if former == FLAG_HALF and binding == FLAG_HALF:
            binding = EXTENDS  # so that a third half starts the next flag
        elif not (
            binding in (EXTENDS, JOINER, LINKER)
            or (linked and binding == CONSONANT)
            or (former == JOINER and binding == PICTURE)
            or (former == PREPENDS and binding != CONTROL)
        ):
            break
        linked = binding == LINKER or (linked and binding in (EXTENDS, JOINER))
        former = binding
        end += 1
    return end


@inline
def _read_address(
    lexicon: Lexicon, codes: np.ndarray, at: int, end: int, stop: int, char: np.record
) -> int:
    address = address_end(codes, at, stop)
    if address == at:
        return end
    char.code, char.script, char.use = _OBJECT, ADDRESS, PLAIN
    return _grapheme_end(lexicon, codes, address - 1, stop)
