"""MeCab's, CaboCha's and KNP's formats, a word to a line, written straight from the arrays."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.blocks import Block
from costbuilder.analyzer.engine import Result
from costbuilder.analyzer.morphemes import SPACE_WORD, Morphemes, cut_at_spaces, morphemes_of
from costbuilder.formats.juman_tags import knp_tags
from costbuilder.formats.utf8 import put_byte, put_code, put_codes, put_number, put_string, written
from costbuilder.kernels import inline, kernel
from costbuilder.lexicon.store import EntryDetails, load_details
from costbuilder.text.strings import Strings, pack_strings, unpack_strings

LINE_FORMATS = ("mecab", "cabocha", "knp")
_MECAB, _CABOCHA, _KNP = range(3)

_PHRASES = ("EOS\n", "# S-ID:", "* ", "\n+ ", " 0.000000\n", ",*\n", "\\␣", "\\t")
_EOS, _SENTENCE_ID, _STAR, _PLUS, _SCORE, _NO_NOTES, _KNP_SPACE, _KNP_TAB = range(len(_PHRASES))
_TAB, _LINE_FEED, _SPACE, _QUOTE, _ASTERISK, _COMMA, _HYPHEN, _SLASH, _D = b'\t\n "*,-/D'
_CONTENT, _FUNCTION, _PUNCTUATION = range(3)
# As CaboCha has it for JUMAN's tags. The head word is the last of any other part of speech.
_ROLES = {"特殊": _PUNCTUATION, "助詞": _FUNCTION, "接尾辞": _FUNCTION}

# Bytes apart from the surface: tags, a user's longest lemma and reading, a bunsetsu's line.
_MAX_LINE_BYTES = 2048
_BYTES_PER_CHARACTER = 12  # a surface may stand three times


class _Style(NamedTuple):
    name: int
    tags: Strings  # as the format writes them
    roles: np.ndarray  # by tag
    phrases: Strings


class _Job(NamedTuple):
    style: _Style
    words: np.ndarray
    spellings: Strings
    morphemes: Morphemes
    whole: np.ndarray  # by morpheme: false for a piece of a word
    first_bunsetsu: np.ndarray
    shown: np.ndarray
    heads: np.ndarray
    codes: np.ndarray
    starts: np.ndarray
    documents: np.ndarray
    lines: np.ndarray
    offsets: np.ndarray


def format_lines(
    details: EntryDetails, block: Block, result: Result, name: str, heads: np.ndarray | None
) -> bytes:
    """Write a block's analysis in one of LINE_FORMATS, as UTF-8.

    Without `heads`, every bunsetsu has the head -1, as when CaboCha only chunks.
    """
    morphemes = morphemes_of(details, result.lattice, result.analysis)
    whole = np.ones(len(morphemes.rows), np.bool_)
    if name == "knp":
        morphemes, whole = cut_at_spaces(morphemes, result.batch, result.analysis.first_bunsetsu)
    job = _Job(
        _style(name),
        details.words,
        details.spellings,
        morphemes,
        whole,
        result.analysis.first_bunsetsu,
        result.shown,
        np.full(len(result.shown), -1, np.int32) if heads is None else heads,
        result.batch.codes,
        result.batch.starts,
        block.document_numbers(),
        block.lines,
        block.offsets,
    )
    room = 64 * int((result.batch.ends - result.batch.starts + 1).sum()) + _MAX_LINE_BYTES
    return written(partial(_write, job), room).tobytes()


@cache
def _style(name: str) -> _Style:
    tags = [tag.split(",") for tag in unpack_strings(load_details().tags)]
    texts = (knp_tags(*tag) if name == "knp" else f"\t{','.join(tag)}," for tag in tags)
    roles = [_ROLES.get(tag[0], _CONTENT) for tag in tags]
    return _Style(
        LINE_FORMATS.index(name), pack_strings(texts), np.array(roles), pack_strings(_PHRASES)
    )


@kernel
def _write(job: _Job, out: np.ndarray) -> int:
    """Returns the size written, or more than `out` holds if that is too small."""
    at, phrases = 0, job.style.phrases
    for sentence in range(len(job.starts)):
        if at + _MAX_LINE_BYTES > len(out):
            return len(out) + 1
        if job.style.name == _KNP:
            at = put_string(out, at, phrases, _SENTENCE_ID)
            if job.documents[sentence]:
                at = put_byte(out, put_number(out, at, job.documents[sentence] + 1), _HYPHEN)
            at = put_number(out, at, job.lines[sentence])
            at = put_number(out, put_byte(out, at, _HYPHEN), job.offsets[sentence])
            at = put_byte(out, at, _LINE_FEED)
        codes, number = job.codes[job.starts[sentence] :], 0
        for bunsetsu in range(job.first_bunsetsu[sentence], job.first_bunsetsu[sentence + 1]):
            if job.shown[bunsetsu]:
                at = _write_bunsetsu(job, codes, bunsetsu, number, out, at)
                if at > len(out):
                    return at
                number += 1
        at = put_string(out, at, phrases, _EOS)
    return at


@inline
def _write_bunsetsu(
    job: _Job, codes: np.ndarray, bunsetsu: int, number: int, out: np.ndarray, at: int
) -> int:
    first = job.morphemes.firsts[bunsetsu]
    rows = job.morphemes.rows[first : job.morphemes.firsts[bunsetsu + 1]]
    phrases, head = job.style.phrases, job.heads[bunsetsu]
    if job.style.name == _KNP:
        for prefix in (_STAR, _PLUS):
            at = put_byte(out, put_number(out, put_string(out, at, phrases, prefix), head), _D)
        at = put_byte(out, at, _LINE_FEED)
    elif job.style.name == _CABOCHA:
        main, function = _main_words(job, rows)
        at = put_byte(out, put_number(out, put_string(out, at, phrases, _STAR), number), _SPACE)
        at = put_byte(out, put_byte(out, put_number(out, at, head), _D), _SPACE)
        at = put_number(out, put_byte(out, put_number(out, at, main), _SLASH), function)
        at = put_string(out, at, phrases, _SCORE)
    for index in range(len(rows)):
        row, whole = rows[index], job.whole[first + index]
        # Readers expect white space a character to a line.
        stride = 1 if row.word == SPACE_WORD else row.end - row.start
        for start in range(row.start, row.end, stride):
            if at + _MAX_LINE_BYTES + _BYTES_PER_CHARACTER * stride > len(out):
                return len(out) + 1
            at = _write_word(job, codes[start : start + stride], row.word, whole, out, at)
    return at


@inline
def _main_words(job: _Job, rows: np.ndarray) -> tuple[int, int]:
    """The lines of CaboCha's head word and function word."""
    main, last, line = 0, 0, 0
    for row in rows:
        role = job.style.roles[job.words[row.word].tag]
        main = line if role == _CONTENT else main
        last = line if role != _PUNCTUATION else last
        line += row.end - row.start if row.word == SPACE_WORD else 1
    return main, last


@inline
def _write_word(
    job: _Job, surface: np.ndarray, number: int, whole: bool, out: np.ndarray, at: int
) -> int:
    word = job.words[number]
    if job.style.name == _KNP:
        for spelling in (0, word.reading * whole, word.lemma * whole):
            at = _put_knp_field(job, surface, spelling, out, at)
            at = put_byte(out, at, _SPACE)
        return put_string(out, at - 1, job.style.tags, word.tag)
    at = put_string(out, put_codes(out, at, surface, 0, len(surface)), job.style.tags, word.tag)
    at = _put_csv_field(job, surface, word.lemma, out, at)
    at = _put_csv_field(job, surface, word.reading, out, put_byte(out, at, _COMMA))
    return put_string(out, at, job.style.phrases, _NO_NOTES)


@inline
def _put_knp_field(job: _Job, surface: np.ndarray, spelling: int, out: np.ndarray, at: int) -> int:
    first, stop = job.spellings.offsets[spelling], job.spellings.offsets[spelling + 1]
    for source in range(first, stop) if first < stop else range(len(surface)):
        code = job.spellings.data[source] if first < stop else surface[source]
        if code in (_SPACE, _TAB):
            at = put_string(out, at, job.style.phrases, _KNP_SPACE if code == _SPACE else _KNP_TAB)
        else:
            at = put_byte(out, at, code) if first < stop else put_code(out, at, code)
    return at


@inline
def _put_csv_field(job: _Job, surface: np.ndarray, spelling: int, out: np.ndarray, at: int) -> int:
    """A field that needs quotes is given as *, which stands for the surface, where it is that."""
    first, stop = job.spellings.offsets[spelling], job.spellings.offsets[spelling + 1]
    if first == stop:
        for code in surface:
            if code <= _SPACE or code in (_COMMA, _QUOTE):
                return put_byte(out, at, _ASTERISK)
        return put_codes(out, at, surface, 0, len(surface))
    quoted = False
    for byte in job.spellings.data[first:stop]:
        quoted |= byte in (_COMMA, _QUOTE)
    if not quoted:
        return put_string(out, at, job.spellings, spelling)
    at = put_byte(out, at, _QUOTE)
    for byte in job.spellings.data[first:stop]:
        at = put_byte(out, put_byte(out, at, byte) if byte == _QUOTE else at, byte)
    return put_byte(out, at, _QUOTE)
