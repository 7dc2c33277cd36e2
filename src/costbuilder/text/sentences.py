"""Cut lines into sentences, by the rules of sentence_ends.toml.

One pass notes a cut at each sentence end, and a closing bracket takes back the cuts made since
its opening one. So a bracket that is never closed hides nothing, and the time is linear.
"""

from typing import NamedTuple

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.text.addresses import address_end
from costbuilder.text.sentence_marks import (
    ARM,
    ASIDE,
    BOUND_PARTICLE,
    CLOSER,
    DIGIT,
    EMOTICON,
    EXCLAMATION,
    EXTENDER,
    FACE,
    HIRAGANA,
    KANJI,
    KATAKANA,
    LAUGH,
    LETTER,
    NEVER_STARTS,
    NEWLINE,
    NO_WORD,
    OPENER,
    OTHER,
    PARTICLE,
    PERIOD,
    PREDICATE_END,
    SPACE,
    SPEECH_END,
    STAR,
    STOP,
    Marks,
    load_marks,
)

_LINE_FEED = ord("\n")
_ZERO_WIDTH_JOINER = 0x200D
_TA = ord("た")
_ASCII_END = 0x80
_LONGEST_LIST_NUMBER = 2
_MAX_PAIRS = 256
# After a quotation, a sentence goes on that began with it, or with those side by side before it.
_STARTS_SENTENCE, _GOES_ON = -1, -2


class Spans(NamedTuple):
    """Sentences of a block. `line` counts from 0, and `offset` from the start of that line."""

    start: np.ndarray
    end: np.ndarray
    line: np.ndarray
    offset: np.ndarray


class _Brackets(NamedTuple):
    """The stack of open brackets."""

    pair: np.ndarray
    cuts_before: np.ndarray
    opened_at: np.ndarray
    open_count: np.ndarray  # by pair


def code_points(text: str) -> np.ndarray:
    """The text as a writable uint32 array. Lone surrogates are kept."""
    return np.frombuffer(bytearray(text, "utf-32-le", "surrogatepass"), np.uint32)


def split_sentences(chars: np.ndarray, whole_lines: bool = False) -> Spans:
    """Find the sentences of a block of lines. A line's sentences join to it, less the line feed.

    An empty line has no sentence. With `whole_lines`, every line is exactly one, even if empty.
    """
    if whole_lines:
        return _lines(chars)
    marks = load_marks()
    room = _count_marks(chars, marks.kind) + 1
    spans = Spans(*np.empty((len(Spans._fields), room), np.int64))
    brackets = _Brackets(
        np.empty(room, np.uint8),
        np.empty(room, np.int64),
        np.empty(room, np.int64),
        np.zeros(_MAX_PAIRS, np.int64),
    )
    count = _split_block(chars, marks, brackets, spans)
    return Spans(*(column[:count].copy() for column in spans))


def _lines(chars: np.ndarray) -> Spans:
    end = np.flatnonzero(chars == _LINE_FEED)
    if len(chars) and chars[-1] != _LINE_FEED:
        end = np.append(end, len(chars))
    start = np.zeros_like(end)
    start[1:] = end[:-1] + 1
    return Spans(start, end, np.arange(len(end)), np.zeros_like(end))


@kernel
def _count_marks(chars: np.ndarray, kind: np.ndarray) -> int:
    count = 0
    for char in chars:
        count += kind[char] >= NEWLINE
    return count


@kernel
def _split_block(chars: np.ndarray, marks: Marks, brackets: _Brackets, spans: Spans) -> int:
    count = line = line_start = 0
    while line_start < len(chars):
        line_end = line_start
        while line_end < len(chars) and chars[line_end] != _LINE_FEED:
            line_end += 1
        start = line_start
        for _ in range(_cut_line(chars[line_start:line_end], marks, brackets, spans.end[count:])):
            spans.start[count] = start
            spans.end[count] += line_start
            spans.line[count] = line
            spans.offset[count] = start - line_start
            start = spans.end[count]
            count += 1
        line += 1
        line_start = line_end + 1
    return count


@inline
def _cut_line(line: np.ndarray, marks: Marks, brackets: _Brackets, cuts: np.ndarray) -> int:
    """Write where each sentence of the line ends into `cuts`, and give their number."""
    count = depth = at = 0
    # Quotations side by side: the cuts before the first of them, and where the last one ends.
    before_speech, speech_end = 0, _GOES_ON
    while at < len(line):
        kind = marks.kind[line[at]]
        if kind < LETTER:
            at += 1
        elif DIGIT < kind < OPENER or _aside_end(line, at, marks) > at:
            start = cuts[count - 1] if count else 0
            end = _tail_end(line, at, marks, brackets)
            if end < len(line) and _ends_sentence(line[start:], at - start, end - start, marks):
                cuts[count] = end
                count += 1
            at = end
        elif kind <= DIGIT:
            at = _word_end(line, at, marks)
        else:
            pair = marks.pair[line[at]]
            if kind != OPENER and brackets.open_count[pair]:
                depth = _close(brackets, depth, pair)
                count = brackets.cuts_before[depth]
                opened = brackets.opened_at[depth]
                if opened == (cuts[count - 1] if count else 0) and depth == 0:
                    before_speech = before_speech if opened == speech_end else count
                    speech_end = _speech_end(line, at, marks)
                    if speech_end == _GOES_ON:
                        count = before_speech
                    elif 0 < speech_end < len(line):
                        cuts[count] = speech_end
                        count += 1
            elif kind != CLOSER:
                brackets.pair[depth] = pair
                brackets.cuts_before[depth] = count
                brackets.opened_at[depth] = at
                brackets.open_count[pair] += 1
                depth += 1
            at += 1
    for level in range(depth):
        brackets.open_count[brackets.pair[level]] = 0
    if len(line):
        cuts[count] = len(line)
        count += 1
    return count


@inline
def _close(brackets: _Brackets, depth: int, pair: int) -> int:
    """Pop the innermost open bracket of this pair, and any left unclosed inside it."""
    while True:
        depth -= 1
        brackets.open_count[brackets.pair[depth]] -= 1
        if brackets.pair[depth] == pair:
            return depth


@inline
def _speech_end(line: np.ndarray, closer: int, marks: Marks) -> int:
    """Where a sentence that is just this quotation ends, with its white space, if it does."""
    if marks.use[line[closer]] != SPEECH_END:
        return _STARTS_SENTENCE
    end = closer + 1
    while _kind_at(line, end, marks) == SPACE:
        end += 1
    if end == len(line):
        return end
    following = marks.kind[line[end]]
    if following == OPENER and marks.pair[line[end]] == marks.pair[line[closer]]:
        return end
    mark = marks.kind[line[closer - 1]]
    if following == HIRAGANA or mark not in (STOP, EXCLAMATION):
        return _GOES_ON
    # A title is followed by a noun, too: 「朝焼け。」公開
    said = mark == STOP and _follows_predicate(line, closer - 1, marks)
    return end if said and following in (KANJI, KATAKANA) else _STARTS_SENTENCE


@inline
def _aside_end(line: np.ndarray, start: int, marks: Marks) -> int:
    """The end of the (笑), (^^)v or www at `start`; or `start`, if there is none."""
    if marks.use[line[start]] == LAUGH:
        end = _use_end(line, start, marks)
        is_word = not _is_alphanumeric(line, end, marks) and _kind_at(line, end, marks) != PERIOD
        return end if is_word and end > start + 1 else start
    if marks.kind[line[start]] != OPENER or start + 1 == len(line):
        return start
    use = marks.use[line[start + 1]]
    if use not in (ASIDE, FACE):
        return start
    closer = _use_end(line, start + 1, marks)
    if _kind_at(line, closer, marks) != CLOSER or (use == FACE and closer == start + 2):
        return start
    if marks.pair[line[closer]] != marks.pair[line[start]] or marks.use[line[closer]] == SPEECH_END:
        return start
    arm = closer + 1
    if arm == len(line) or marks.use[line[arm]] != ARM:
        return arm
    starts_word = _kind_at(line, arm + 1, marks) == marks.kind[line[arm]]
    return arm if starts_word else arm + 1


@inline
def _use_end(line: np.ndarray, start: int, marks: Marks) -> int:
    end = start + 1
    while end < len(line) and marks.use[line[end]] == marks.use[line[start]]:
        end += 1
    return end


@inline
def _follows_predicate(text: np.ndarray, mark: int, marks: Marks) -> bool:
    if mark > 0 and marks.kind[text[mark]] == OPENER and marks.use[text[mark - 1]] == ARM:
        mark -= 1
    # With decomposed voicing marks, だ is た and a mark; but が is か and one.
    if mark > 1 and marks.kind[text[mark - 1]] == EXTENDER:
        return text[mark - 2] == _TA
    return mark > 0 and marks.use[text[mark - 1]] == PREDICATE_END


@inline
def _kind_at(text: np.ndarray, at: int, marks: Marks) -> int:
    return marks.kind[text[at]] if 0 <= at < len(text) else OTHER


@inline
def _is_alphanumeric(text: np.ndarray, at: int, marks: Marks) -> bool:
    return LETTER <= _kind_at(text, at, marks) <= DIGIT


@inline
def _word_end(line: np.ndarray, start: int, marks: Marks) -> int:
    end = address_end(line, start, len(line))
    if end == start:
        while _is_alphanumeric(line, end, marks):
            end += 1
    return end


@inline
def _tail_end(line: np.ndarray, mark: int, marks: Marks, brackets: _Brackets) -> int:
    """Pass over what stays with a mark: marks, asides, white space and stray closing brackets."""
    at = max(mark + 1, _aside_end(line, mark, marks))
    while at < len(line):
        kind, aside_end = marks.kind[line[at]], _aside_end(line, at, marks)
        if aside_end > at:
            stays = True
        elif kind == PERIOD:
            stays = marks.kind[line[at - 1]] == PERIOD or not _is_alphanumeric(line, at + 1, marks)
        elif kind == CLOSER:
            stays = brackets.open_count[marks.pair[line[at]]] == 0
        else:
            stays = kind in (STOP, EXCLAMATION, EMOTICON, SPACE, EXTENDER)
            stays |= kind == STAR and marks.kind[line[mark]] in (STAR, EMOTICON)
        if not stays:
            break
        at = max(at + 1, aside_end)
    return at


@inline
def _ends_sentence(text: np.ndarray, mark: int, end: int, marks: Marks) -> bool:
    """Whether the sentence that `text` starts with ends with the marks from `mark` to `end`."""
    if mark == 0 or text[end - 1] == _ZERO_WIDTH_JOINER:
        return False
    kind = marks.kind[text[mark]]
    if kind == PERIOD and not _is_full_stop(text, mark, end, marks):
        return False
    if kind == EXCLAMATION and _is_in_latin_name(text, mark, end, marks):
        return False
    after_predicate = _follows_predicate(text, mark, marks)
    in_chat = not STOP <= kind <= PERIOD
    if in_chat and not after_predicate:
        after_noun = kind == EMOTICON and marks.kind[text[mark - 1]] in (KANJI, KATAKANA)
        if not (after_noun or _has_stop(text[mark:end], marks)):
            return False
    role, following = _role_of_word(text, end, marks)
    if role <= NEVER_STARTS:
        return role == NO_WORD
    if kind == EXCLAMATION or in_chat or marks.kind[text[end - 1]] == CLOSER:
        return False
    in_name = kind == STOP and end == mark + 1 and (role == BOUND_PARTICLE or not after_predicate)
    return not (in_name and following in (KANJI, KATAKANA, LETTER, DIGIT, OPENER))


@inline
def _has_stop(run: np.ndarray, marks: Marks) -> bool:
    found = False
    for char in run:
        found |= STOP <= marks.kind[char] <= PERIOD
    return found


@inline
def _is_full_stop(text: np.ndarray, period: int, end: int, marks: Marks) -> bool:
    if _kind_at(text, period + 1, marks) == PERIOD:  # an ellipsis, unless "...。"
        last = end - 1
        while marks.kind[text[last]] == SPACE:
            last -= 1
        return marks.kind[text[last]] in (STOP, EXCLAMATION)
    if _kind_at(text, period + 1, marks) == STOP:  # Inc.。
        return True
    after_word = _is_alphanumeric(text, period - 1, marks)
    before_word = _is_alphanumeric(text, period + 1, marks)
    if text[period] < _ASCII_END:  # 3.5, Mr. and .NET
        return not (after_word or before_word)
    if not after_word:
        return True
    is_initial = marks.kind[text[period - 1]] == LETTER and marks.kind[text[end]] == KATAKANA
    return not (before_word or is_initial or _is_list_number(text, period, marks))


@inline
def _is_list_number(text: np.ndarray, period: int, marks: Marks) -> bool:
    at = period
    while period - at < _LONGEST_LIST_NUMBER and _kind_at(text, at - 1, marks) == DIGIT:
        at -= 1
    while at < period and _kind_at(text, at - 1, marks) == SPACE:
        at -= 1
    return at == 0


@inline
def _is_in_latin_name(text: np.ndarray, mark: int, end: int, marks: Marks) -> bool:
    """A lone ASCII mark after a letter, as in Go!ニュース and Go! JAPAN."""
    if text[mark] >= _ASCII_END or marks.kind[text[mark - 1]] != LETTER:
        return False
    spaced = end == mark + 2 and marks.kind[text[mark + 1]] == SPACE
    return end == mark + 1 or (spaced and marks.kind[text[end]] == LETTER)


@inline
def _role_of_word(text: np.ndarray, start: int, marks: Marks) -> tuple[int, int]:
    """The role of the word at `start`, and the kind of the character after it."""
    for word in range(len(marks.words)):
        length = marks.word_length[word]
        same, most = 0, min(length, len(text) - start)
        while same < most and text[start + same] == marks.words[word, same]:
            same += 1
        # A voicing mark after the word makes it another: と + U+3099 is ど.
        following = _kind_at(text, start + same, marks)
        if same == length and following != EXTENDER:
            role = marks.word_role[word]
            if role >= PARTICLE and following == HIRAGANA:
                break
            # Numba needs both returns to have one type.
            return np.int64(role), np.int64(following)  # type: ignore[return-value]
    return NO_WORD, OTHER
