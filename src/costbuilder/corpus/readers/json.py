"""JSON Lines and JSON, with one document a record."""

import json
import logging
import re
from collections.abc import Iterable, Iterator

from costbuilder.corpus.readers.records import Record, read_records
from costbuilder.corpus.readers.source import Content, Source
from costbuilder.errors import InputError
from costbuilder.text.tables import lines_of

SUFFIXES = {".jsonl", ".ndjson", ".json"}
MAX_JSON_CHARACTERS = 1 << 26

_MAX_WARNINGS = 5
_log = logging.getLogger("costbuilder")


def read(source: Source) -> Content | None:
    """Read the text column of JSON Lines, or else of one JSON array or object."""
    by_line = _is_json_lines(source.head)
    if not by_line and source.suffix not in SUFFIXES:
        return None
    whole = not by_line and source.head.lstrip().startswith(("[", "{\n"))
    records = (_json_whole if whole else _json_lines)(source.blocks, source.name)
    return read_records("JSON", records, source.name, source.text_column, source.date_column)


def _is_json_lines(head: str) -> bool:
    try:
        first = head.lstrip().partition("\n")[0].rstrip(", ")
        return first[:1] == "{" and bool(json.loads(first))
    except (ValueError, RecursionError):
        return False


def _json_lines(blocks: Iterable[str], name: str) -> Iterator[Record]:
    """A few broken lines are passed over, as a few broken bytes are."""
    broken = 0
    for number, line in enumerate(lines_of(blocks), 1):
        if line.isspace() or line.startswith(("#", "//")):
            continue
        try:
            yield number, json.loads(line.lstrip("\ufeff").rstrip(", \n"), strict=False)
        except (ValueError, RecursionError):
            broken += 1
            if broken > max(_MAX_WARNINGS, number // 20):
                raise InputError("not JSON Lines: write one object a line", name, number) from None
            if broken <= _MAX_WARNINGS:
                _log.warning("%s:%d: a line that is not JSON was skipped", name, number)
    if broken > _MAX_WARNINGS:
        _log.warning("%s: %d lines in all were not JSON", name, broken)


def _json_whole(blocks: Iterable[str], name: str) -> Iterator[Record]:
    """Its records are numbered, since they may all be on one line."""
    text = ""
    for block in blocks:
        text += block
        if len(text) > MAX_JSON_CHARACTERS:
            cause = f"one JSON value of over {MAX_JSON_CHARACTERS:,} characters; use JSON Lines"
            raise InputError(cause, name)
    decoder, at, count = json.JSONDecoder(strict=False), 0, 0
    while start := re.compile(r"\S").search(text, at):
        try:
            value, at = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "nested too deep, or a number too long")
            raise InputError(f"not JSON: {cause}", name, getattr(error, "lineno", None)) from None
        records = value if isinstance(value, list) else [value]
        yield from enumerate(records, count + 1)
        count += len(records)
