"""JSON Lines straight from the arrays, byte for byte as `formats.jsonl` writes objects."""

from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.blocks import Block
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.morphemes import Morphemes, morphemes_of
from costbuilder.analyzer.output.patterns import packed_patterns
from costbuilder.formats.jsonl import to_json
from costbuilder.formats.utf8 import (
    bytes_of,
    packed_characters,
    put_byte,
    put_number,
    put_string,
    written,
)
from costbuilder.kernels import inline, kernel
from costbuilder.lexicon.store import load_details
from costbuilder.text.strings import Strings, pack_strings, unpack_strings

_KEYS = (
    *('{"text": "', ', "offset": ', ', "bunsetsu": [', "]}\n", '{"start": ', ', "end": '),
    *(', "pattern": "', '", "cost": ', ', "head": ', ', "morphemes": [', "]}", ", "),
    *(', "surface": "', '", "lemma": "', '", "reading": "'),
)
_TEXT, _OFFSET, _BUNSETSU, _END_OF_LINE, _START, _END = range(6)
_PATTERN, _COST, _HEAD, _MORPHEMES, _CLOSE, _COMMA, _SURFACE = range(6, 13)
_TAG_KEYS = ("pos", "subpos", "inflection_type", "inflection_form")
_BACKSLASH, _U, _ZERO, _A = b"\\u0a"
_SHORT_ESCAPES = np.zeros(0x80, np.uint8)
_SHORT_ESCAPES[list(b'"\\\b\f\n\r\t')] = list(b'"\\bfnrt')

_AS_WRITTEN: Any = np.int32(0)  # the spelling that stands for the surface
_MAX_ESCAPE_BYTES = 6
_MAX_OTHER_BYTES = 1024  # between two strings: keys, numbers and tags
_BYTES_PER_CHARACTER = 176  # of ordinary text


class _Job(NamedTuple):
    keys: Strings
    tags: Strings  # a word's record after its reading: for each tag, known and then unknown
    files: Strings  # a sentence's record between its text and its line
    text: Strings
    spellings: Strings
    patterns: Strings
    words: np.ndarray
    morphemes: Morphemes
    sentences: np.ndarray  # start, end, file, line, offset
    first_bunsetsu: np.ndarray
    bunsetsu: np.ndarray  # start, end, cost, head, whether it is shown
    parsed: bool


def format_json_lines(
    engine: Engine, block: Block, result: Result, heads: np.ndarray | None
) -> bytes:
    """Write a block's analysis as JSON Lines."""
    text, starts, ends = block.own_text()
    spans, details = result.analysis.bunsetsu, engine.details
    names = ("" if file is None else f', "file": {to_json(file)}' for file in block.files)
    head_of = np.zeros(len(spans), np.int32) if heads is None else heads
    job = _Job(
        *_phrases(),
        pack_strings(f'"{name}, "line": ' for name in names),
        packed_characters(text),
        details.spellings,
        packed_patterns(engine, result),
        details.words,
        morphemes_of(details, result.lattice, result.analysis),
        _rows(starts, ends, block.file_of, block.lines, block.offsets),
        result.analysis.first_bunsetsu,
        _rows(spans["start"], spans["end"], result.rows["cost"], head_of, result.shown),
        heads is not None,
    )
    room = _BYTES_PER_CHARACTER * len(text) + 4 * _MAX_OTHER_BYTES
    return written(partial(_write, job), room).tobytes()


def _rows(*columns: np.ndarray) -> np.ndarray:
    return np.stack(columns, axis=1, dtype=np.int64)


@cache
def _phrases() -> tuple[Strings, Strings]:
    tags = [
        to_json(dict(zip(_TAG_KEYS, tag.split(","), strict=True)))[1:-1]
        for tag in unpack_strings(load_details().tags)
    ]
    ends = (f'", {tag}, "unknown": {unknown}}}' for tag in tags for unknown in ("false", "true"))
    return pack_strings(_KEYS), pack_strings(ends)


@kernel
def _write(job: _Job, out: np.ndarray) -> int:
    """Returns the size written, or more than `out` holds if that is too small."""
    at = 0
    for sentence in range(len(job.sentences)):
        start, end, file, line, offset = job.sentences[sentence]
        text, name = bytes_of(job.text, start, end), bytes_of(job.files, file, file + 1)
        if not _fits(out, at, len(text) + len(name)):
            return len(out) + 1
        at = _put_text(out, at, job.keys, _TEXT, text)
        at = _put_count(out, at, job.files, file, line)
        at = _put_count(out, at, job.keys, _OFFSET, offset)
        opened = at = put_string(out, at, job.keys, _BUNSETSU)
        for bunsetsu in range(job.first_bunsetsu[sentence], job.first_bunsetsu[sentence + 1]):
            at = _write_bunsetsu(job, start, bunsetsu, at > opened, out, at)
            if at > len(out):
                return at
        at = put_string(out, at, job.keys, _END_OF_LINE)
    return at


@inline
def _write_bunsetsu(
    job: _Job, origin: int, bunsetsu: int, follows: bool, out: np.ndarray, at: int
) -> int:
    start, end, cost, head, shown = job.bunsetsu[bunsetsu]
    keys, pattern = job.keys, bytes_of(job.patterns, bunsetsu, bunsetsu + 1)
    if not shown:
        return at
    if not _fits(out, at, len(pattern)):
        return len(out) + 1
    at = _put_span(out, at, keys, follows, start, end)
    at = _put_count(out, _put_text(out, at, keys, _PATTERN, pattern), keys, _COST, cost)
    if job.parsed:
        at = _put_count(out, at, keys, _HEAD, head)
    opened = at = put_string(out, at, keys, _MORPHEMES)
    for index in range(job.morphemes.firsts[bunsetsu], job.morphemes.firsts[bunsetsu + 1]):
        row = job.morphemes.rows[index]
        word, surface = (
            job.words[row.word],
            bytes_of(job.text, origin + row.start, origin + row.end),
        )
        at, key = _put_span(out, at, keys, at > opened, row.start, row.end), _SURFACE
        for spelling in (_AS_WRITTEN, word.lemma, word.reading):
            text = bytes_of(job.spellings, spelling, spelling + 1) if spelling else surface
            if not _fits(out, at, len(text)):
                return len(out) + 1
            at, key = _put_text(out, at, keys, key, text), key + 1
        at = put_string(out, at, job.tags, 2 * word.tag + (word.unknown != 0))
    return put_string(out, at, keys, _CLOSE)


@inline
def _fits(out: np.ndarray, at: int, size: int) -> bool:
    return at + _MAX_ESCAPE_BYTES * size + _MAX_OTHER_BYTES <= len(out)


@inline
def _put_span(out: np.ndarray, at: int, keys: Strings, follows: bool, start: int, end: int) -> int:
    if follows:
        at = put_string(out, at, keys, _COMMA)
    return _put_count(out, _put_count(out, at, keys, _START, start), keys, _END, end)


@inline
def _put_count(out: np.ndarray, at: int, keys: Strings, key: int, number: int) -> int:
    return put_number(out, put_string(out, at, keys, key), number)


@inline
def _put_text(out: np.ndarray, at: int, keys: Strings, key: int, text: np.ndarray) -> int:
    """Write a key, and then UTF-8 text with the escapes of `to_json`."""
    at, index = put_string(out, at, keys, key), 0
    while index < len(text):
        code, size = _escaped_at(text, index)
        if not size:
            at, index = put_byte(out, at, text[index]), index + 1
            continue
        at, index = put_byte(out, at, _BACKSLASH), index + size
        if code < 0x80 and _SHORT_ESCAPES[code]:
            at = put_byte(out, at, _SHORT_ESCAPES[code])
            continue
        at = put_byte(out, at, _U)
        for shift in range(12, -1, -4):
            digit = (code >> shift) & 0xF
            at = put_byte(out, at, _ZERO + digit if digit < 10 else _A + digit - 10)
    return at


@inline
def _escaped_at(text: np.ndarray, index: int) -> tuple[Any, int]:
    """The character that starts at this byte, and its size if it needs an escape, or else 0."""
    lead = np.int64(text[index])
    if lead < 0x80:
        return lead, int(lead < 0x20 or lead == 0x7F or _SHORT_ESCAPES[lead] != 0)
    if lead == 0xC2:
        return np.int64(text[index + 1]), 2 if text[index + 1] < 0xA0 else 0
    if lead != 0xE2 and lead != 0xED:
        return lead, 0
    code = ((lead & 0xF) << 12) | ((text[index + 1] & 0x3F) << 6) | (text[index + 2] & 0x3F)
    return code, 3 if 0x2028 <= code <= 0x2029 or code >= 0xD800 else 0
