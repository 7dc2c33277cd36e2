"""Writes CoNLL-U from arrays, with the `BunsetuBILabel` marks of the Japanese treebanks."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple
from unicodedata import is_normalized, normalize

import numpy as np

from costbuilder.formats.universal import (
    RELATION,
    RELATION_NAMES,
    UPOS,
    UPOS_NAMES,
    Rules,
    compile_rules,
    lemma_numbers,
)
from costbuilder.formats.universal_tree import HEAD, MOVED, NEW_LEMMA, NONE, annotate
from costbuilder.formats.utf8 import (
    bytes_of,
    packed_characters,
    put_byte,
    put_bytes,
    put_number,
    put_string,
    white_space,
    written,
)
from costbuilder.kernels import inline, kernel
from costbuilder.sentence import Sentence
from costbuilder.text.cells import printable
from costbuilder.text.sentences import code_points
from costbuilder.text.strings import Strings, pack_strings

# `lemma` and `reading` index the spellings, where 0 is the surface. `rule_lemma` is of
# `lemma_numbers`.
WORD = np.dtype(
    [(name, "i4") for name in ("start", "end", "tag", "lemma", "reading", "rule_lemma")]
)
SENTENCE = np.dtype(
    [(name, "i8") for name in ("start", "end", "file", "document", "line", "offset")]
)

_PHRASES = (
    *("# sent_id = ", "\t_\tBunsetuBILabel=B", "\t_\tBunsetuBILabel=I", "|BunsetuHead="),
    *("|Reading=", "|SpaceAfter=No", "|SpacesAfter=", "|SpacesBefore=", "\\s", "\\t", "\\u"),
    "0123456789ABCDEF",
)
_SENT_ID, _BEGINS, _CONTINUES, _OWN_HEAD, _READING, _NO_SPACE, _AFTER, _BEFORE = range(8)
_SPACE_ESCAPE, _TAB_ESCAPE, _CODE_ESCAPE, _DIGITS = range(8, 12)
_TAB, _LINE_FEED, _SPACE, _HYPHEN, _UNDERSCORE, _BAR, _EQUALS = b"\t\n -_|="
_MAX_OTHER_BYTES = 256  # on a line: keys, numbers and universal tags
_MAX_ESCAPE_BYTES = 6


class TagSet(NamedTuple):
    """What CoNLL-U needs to know of a dictionary's tags."""

    rules: Rules
    xpos: Strings  # with FEATS, and the tabs around both


class Sentences(NamedTuple):
    """Sentences to write. Spans count code points of `text`, and white space is no word."""

    text: str
    rows: np.ndarray  # SENTENCE
    files: Sequence[str | None]
    first_bunsetsu: np.ndarray  # of each sentence, and one more to close the last
    heads: np.ndarray | None  # by bunsetsu
    first_word: np.ndarray  # of each bunsetsu, likewise
    words: np.ndarray  # WORD
    spellings: Strings
    tags: TagSet


class _Names(NamedTuple):
    phrases: Strings
    upos: Strings
    relations: Strings
    lemmas: Strings


class _Job(NamedTuple):
    names: _Names
    xpos: Strings
    spellings: Strings
    comments: Strings  # by file: what stands between a sentence's id and its text
    text: Strings
    codes: np.ndarray
    blank: np.ndarray  # by code point
    sentences: np.ndarray
    first_bunsetsu: np.ndarray
    heads: np.ndarray
    first_word: np.ndarray
    words: np.ndarray
    tree: np.ndarray
    keeps_blank: bool
    ends: np.ndarray  # filled in: the bytes written after each sentence


def tag_set(tags: Sequence[Sequence[str]]) -> TagSet:
    """Prepare tags, each a part of speech, subdivision, inflection type and form."""
    xpos = (pos if subpos == "*" else f"{pos}-{subpos}" for pos, subpos, *_ in tags)
    names = [[name for field in tag for name in field.split("-")] for tag in tags]
    return TagSet(compile_rules(names), pack_strings(f"\t{one}\t_\t" for one in xpos))


def write_conllu(given: Sentences, *, keep_blank: bool, compose: bool) -> bytes:
    """Write sentences as CoNLL-U. White space is kept in MISC, so the text can be put together.

    A sentence with no word is not valid. With `keep_blank`, its comments are written even so.
    `compose` gives the Unicode form that UD asks for, NFC, which can change the text's length.
    """
    words, codes = given.words, code_points(given.text)
    first_word, first_bunsetsu = (
        given.first_word.astype(np.int64),
        given.first_bunsetsu.astype(np.int64),
    )
    heads = np.zeros(0, np.int64) if given.heads is None else given.heads.astype(np.int64)
    notes = ("" if file is None else f"\n# file = {printable(file)}" for file in given.files)
    job = _Job(
        _names(),
        given.tags.xpos,
        given.spellings,
        pack_strings(f"{normalize('NFC', note)}\n# text = " for note in notes),
        packed_characters(given.text),
        codes,
        white_space(codes),
        given.rows,
        first_bunsetsu,
        heads,
        first_word,
        words,
        annotate(
            given.tags.rules,
            words["tag"],
            words["rule_lemma"],
            first_word,
            first_bunsetsu,
            given.heads,
        ),
        keep_blank,
        np.zeros(len(given.rows), np.int64),
    )
    data = written(partial(_write, job), 96 * len(codes) + 4 * _MAX_OTHER_BYTES).tobytes()
    if not compose or is_normalized("NFC", given.text):
        return data
    parts = [data[start:end] for start, end in pairwise([0, *job.ends.tolist()])]
    for number, (start, end) in enumerate(given.rows[["start", "end"]].tolist()):
        if not is_normalized("NFC", given.text[start:end]):
            parts[number] = normalize("NFC", parts[number].decode()).encode()
    return b"".join(parts)


def format_conllu(sentence: Sentence) -> str:
    """Write one sentence as CoNLL-U, with its text unchanged, and with heads if it has them all."""
    groups = [[w for w in one.morphemes if w.subpos != "空白"] for one in sentence.bunsetsu]
    words = [word for group in groups for word in group]
    heads = [bunsetsu.head for bunsetsu in sentence.bunsetsu]
    rows = [
        (word.start, word.end, at, 2 * at + 1, 2 * at + 2, lemma_numbers().get(word.lemma, 0))
        for at, word in enumerate(words)
    ]
    given = Sentences(
        sentence.text,
        np.array([(0, len(sentence.text), 0, 0, sentence.line, sentence.offset)], SENTENCE),
        [sentence.file],
        np.array([0, len(groups)]),
        np.array(heads, np.int64) if all(groups) and None not in heads else None,
        np.cumsum([0, *map(len, groups)]),
        np.array(rows, WORD),
        pack_strings(["", *(text for word in words for text in (word.lemma, word.reading))]),
        tag_set([(w.pos, w.subpos, w.inflection_type, w.inflection_form) for w in words]),
    )
    return write_conllu(given, keep_blank=True, compose=False).decode("utf-8", "surrogatepass")


@cache
def _names() -> _Names:
    return _Names(*map(pack_strings, (_PHRASES, UPOS_NAMES, RELATION_NAMES, lemma_numbers())))


@kernel
def _write(job: _Job, out: np.ndarray) -> int:
    """Returns the size written, or more than `out` holds if that is too small."""
    at = 0
    for number in range(len(job.sentences)):
        sentence = job.sentences[number]
        first_bunsetsu, stop_bunsetsu = job.first_bunsetsu[number], job.first_bunsetsu[number + 1]
        first, stop = job.first_word[first_bunsetsu], job.first_word[stop_bunsetsu]
        if first < stop or job.keeps_blank:
            at = _write_comments(job, sentence, out, at)
            for bunsetsu in range(first_bunsetsu, stop_bunsetsu):
                for row in range(job.first_word[bunsetsu], job.first_word[bunsetsu + 1]):
                    if at + _room_for_word(job, sentence, row, first, stop) > len(out):
                        return len(out) + 1
                    at = _write_columns(job, row, first, out, at)
                    at = _write_notes(job, bunsetsu, row, out, at)
                    at = _write_spacing(job, sentence, row, first, stop, out, at)
            if at >= len(out):
                return len(out) + 1
            at = put_byte(out, at, _LINE_FEED)
        job.ends[number] = at
    return at


@inline
def _write_comments(job: _Job, sentence: np.record, out: np.ndarray, at: int) -> int:
    start, end = sentence.start, sentence.end
    while start < end and job.blank[start]:
        start += 1
    while start < end and job.blank[end - 1]:
        end -= 1
    text, note = (
        bytes_of(job.text, start, end),
        bytes_of(job.comments, sentence.file, sentence.file + 1),
    )
    if at + len(text) + len(note) + _MAX_OTHER_BYTES > len(out):
        return len(out) + 1
    at = put_string(out, at, job.names.phrases, _SENT_ID)
    if sentence.document:
        at = put_byte(out, put_number(out, at, sentence.document + 1), _HYPHEN)
    at = put_number(
        out, put_byte(out, put_number(out, at, sentence.line), _HYPHEN), sentence.offset
    )
    return put_byte(out, put_bytes(out, put_bytes(out, at, note), text), _LINE_FEED)


@inline
def _room_for_word(job: _Job, sentence: np.record, row: int, first: int, stop: int) -> int:
    word, spellings = job.words[row], job.spellings.offsets
    start = word.start if row > first else sentence.start
    end = job.words[row + 1].start if row + 1 < stop else sentence.end
    room = 2 * _MAX_ESCAPE_BYTES * (end - start) + _MAX_OTHER_BYTES
    room += spellings[word.lemma + 1] - spellings[word.lemma]
    room += spellings[word.reading + 1] - spellings[word.reading]
    return room + job.xpos.offsets[word.tag + 1] - job.xpos.offsets[word.tag]


@inline
def _write_columns(job: _Job, row: int, first: int, out: np.ndarray, at: int) -> int:
    """From ID to DEPREL."""
    word, node = job.words[row], job.tree[row]
    surface = bytes_of(job.text, word.start, word.end)
    lemma = bytes_of(job.spellings, word.lemma, word.lemma + 1)
    if node[NEW_LEMMA]:
        lemma = bytes_of(job.names.lemmas, node[NEW_LEMMA], node[NEW_LEMMA] + 1)
    elif not _is_plain(lemma, _SPACE, _SPACE):
        lemma = surface
    at = put_byte(out, put_number(out, at, row - first + 1), _TAB)
    at = put_byte(out, put_bytes(out, at, surface), _TAB)
    at = put_byte(out, put_bytes(out, at, lemma), _TAB)
    at = put_string(out, put_string(out, at, job.names.upos, node[UPOS]), job.xpos, word.tag)
    if node[RELATION]:
        at = put_number(out, at, 0 if node[HEAD] == NONE else node[HEAD] - first + 1)
    else:
        at = put_byte(out, at, _UNDERSCORE)
    return put_string(out, put_byte(out, at, _TAB), job.names.relations, node[RELATION])


@inline
def _write_notes(job: _Job, bunsetsu: int, row: int, out: np.ndarray, at: int) -> int:
    word, phrases = job.words[row], job.names.phrases
    at = put_string(out, at, phrases, _BEGINS if row == job.first_word[bunsetsu] else _CONTINUES)
    if job.tree[row, MOVED]:
        at = put_number(out, put_string(out, at, phrases, _OWN_HEAD), job.heads[bunsetsu])
    reading = bytes_of(job.spellings, word.reading, word.reading + 1)
    if _is_plain(reading, _BAR, _EQUALS) and _differ(
        reading, bytes_of(job.text, word.start, word.end)
    ):
        at = put_bytes(out, put_string(out, at, phrases, _READING), reading)
    return at


@inline
def _write_spacing(
    job: _Job, sentence: np.record, row: int, first: int, stop: int, out: np.ndarray, at: int
) -> int:
    word, is_last = job.words[row], row + 1 == stop
    start, end = np.int64(word.end), sentence.end if is_last else job.words[row + 1].start
    for key in range(_AFTER, _BEFORE + 1 if row == first else _BEFORE):
        is_space = start < end
        for index in range(start, end):  # with `agreed`, other text may stand between two words
            is_space &= job.blank[index]
        is_usual = end - start == 1 and job.codes[start] == _SPACE and not is_last
        if is_space and (key == _BEFORE or not is_usual):
            at = put_string(out, at, job.names.phrases, key)
            for code in job.codes[start:end]:
                at = _put_space(job.names.phrases, code, out, at)
        elif key == _AFTER and not is_space:
            at = put_string(out, at, job.names.phrases, _NO_SPACE)
        start, end = sentence.start, np.int64(word.start)
    return put_byte(out, at, _LINE_FEED)


@inline
def _put_space(phrases: Strings, code: int, out: np.ndarray, at: int) -> int:
    escape = _SPACE_ESCAPE if code == _SPACE else _TAB_ESCAPE if code == _TAB else _CODE_ESCAPE
    at = put_string(out, at, phrases, escape)
    if escape == _CODE_ESCAPE:
        for shift in range(12, -1, -4):
            at = put_byte(out, at, phrases.data[phrases.offsets[_DIGITS] + ((code >> shift) & 0xF)])
    return at


@inline
def _is_plain(text: np.ndarray, one: int, other: int) -> bool:
    """Whether text is not empty, and has no space, control character or either of two bytes."""
    plain = len(text) > 0
    for byte in text:
        plain &= byte > _SPACE and byte != one and byte != other
    return plain


@inline
def _differ(one: np.ndarray, other: np.ndarray) -> bool:
    index = 0
    while index < len(one) == len(other) and one[index] == other[index]:
        index += 1
    return index < len(one) or index < len(other)
