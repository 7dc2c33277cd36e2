"""Our own format: one JSON object a sentence."""

import json
import logging
import re
from collections.abc import Iterable, Iterator
from typing import Any

from costbuilder.errors import InputError
from costbuilder.formats.doubted import Doubted
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

# JSON allows these bare, but some readers end a line at them, and UTF-8 has no surrogates.
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_MAX_WARNINGS = 5
_log = logging.getLogger("costbuilder")
_REQUIRED: Any = object()
_TYPE_NAMES = {str: "a string", int: "a whole number", list: "a list", bool: "true or false"}


def format_jsonl(sentence: Sentence, **extra: Any) -> str:
    """Write a sentence as one line of JSON, with any `extra` keys."""
    record: dict[str, Any] = {"text": sentence.text}
    if sentence.file is not None:
        record["file"] = sentence.file
    record["line"] = sentence.line
    record["offset"] = sentence.offset
    record["bunsetsu"] = [_bunsetsu_record(bunsetsu) for bunsetsu in sentence.bunsetsu]
    return to_json(record | extra) + "\n"


def to_json(value: Any) -> str:
    """Write a value as JSON that every reader takes for one line."""
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", _encode(value))


def _bunsetsu_record(bunsetsu: Bunsetsu) -> dict[str, Any]:
    record: dict[str, Any] = {
        "start": bunsetsu.start,
        "end": bunsetsu.end,
        "pattern": bunsetsu.pattern,
        "cost": bunsetsu.cost,
    }
    if bunsetsu.head is not None:
        record["head"] = bunsetsu.head
    if isinstance(bunsetsu, Doubted) and bunsetsu.share:
        record |= {"rival": bunsetsu.rival, "rival_share": bunsetsu.share}
    record["morphemes"] = [
        {
            "start": word.start,
            "end": word.end,
            "surface": word.surface,
            "lemma": word.lemma,
            "reading": word.reading,
            "pos": word.pos,
            "subpos": word.subpos,
            "inflection_type": word.inflection_type,
            "inflection_form": word.inflection_form,
            "unknown": word.unknown,
        }
        for word in bunsetsu.morphemes
    ]
    return record


def read_jsonl(lines: Iterable[str], name: str, *, relocate: bool = False) -> Iterator[Sentence]:
    """Read the sentences of a JSON Lines file.

    Only `text`, `bunsetsu` and the spans are required.

    With `relocate`, a sentence's place is that of its record, not the one that the record holds.
    Such a file is gold, so text that its spans leave out gets a warning.
    """
    warnings = 0
    for number, line in enumerate(lines, 1):
        if line.lstrip()[:1] in ("", "#"):
            continue
        try:
            sentence = _sentence(json.loads(line))
        except json.JSONDecodeError as error:
            raise InputError(f"not JSON: {error.msg}: column {error.colno}", name, number) from None
        except RecursionError:
            raise InputError("nested too deeply to be a sentence", name, number) from None
        except ValueError as error:
            raise InputError(str(error), name, number) from None
        if relocate:
            sentence.file, sentence.line, sentence.offset = name, number, 0
            if warnings <= _MAX_WARNINGS and (text := _left_out(sentence)):
                warnings += 1
                cause = f"the spans leave out {text[:20]!r}"
                if warnings > _MAX_WARNINGS:
                    cause = "more spans leave out text, here and perhaps later"
                _log.warning("%s:%d: %s", name, number, cause)
        yield sentence


def _left_out(sentence: Sentence) -> str:
    """The first text, other than white space, that lies in no bunsetsu."""
    starts = [*(bunsetsu.start for bunsetsu in sentence.bunsetsu), len(sentence.text)]
    ends = [0, *(bunsetsu.end for bunsetsu in sentence.bunsetsu)]
    gaps = (sentence.text[end:start].strip() for end, start in zip(ends, starts, strict=True))
    return next(filter(None, gaps), "")


def _field(record: Any, key: str, kind: type, default: Any = _REQUIRED) -> Any:
    if not isinstance(record, dict):
        raise ValueError(f'expected an object with "{key}"')
    value = record.get(key)
    if value is None and default is not _REQUIRED:
        return default
    if kind is int and type(value) is float and value.is_integer():  # as pandas writes them
        return int(value)
    if type(value) is not kind:
        raise ValueError(f'"{key}" must be {_TYPE_NAMES[kind]}')
    return value


def _spans(records: list[Any], start: int, stop: int) -> Iterator[tuple[Any, int, int]]:
    for record in records:
        first, end = _field(record, "start", int), _field(record, "end", int)
        if not start <= first < end <= stop:
            raise ValueError(f"span {first}-{end} is empty or not within {start}-{stop}")
        yield record, first, end
        start = end


def _sentence(record: Any) -> Sentence:
    text = _field(record, "text", str)
    records = _field(record, "bunsetsu", list)
    bunsetsu = [_bunsetsu(text, *span) for span in _spans(records, 0, len(text))]
    for one in bunsetsu:
        for head in (one.head, one.rival if isinstance(one, Doubted) else None):
            if head is not None and not -1 <= head < len(bunsetsu):
                raise ValueError(f"head {head} is outside the sentence")
    line, offset = _field(record, "line", int, 1), _field(record, "offset", int, 0)
    return Sentence(text, line, offset, bunsetsu, _field(record, "file", str, None))


def _bunsetsu(text: str, record: Any, start: int, end: int) -> Bunsetsu:
    words = _field(record, "morphemes", list, [])
    fields = (
        start,
        end,
        _field(record, "pattern", str, ""),
        _field(record, "cost", int, 0),
        _field(record, "head", int, None),
        [_morpheme(text, *span) for span in _spans(words, start, end)],
    )
    if (share := record.get("rival_share")) is None:
        return Bunsetsu(*fields)
    if type(share) not in (int, float) or not 0 <= share <= 1:
        raise ValueError('"rival_share" must be a number from 0 to 1')
    return Doubted(*fields, _field(record, "rival", int), share)


def _morpheme(text: str, record: Any, start: int, end: int) -> Morpheme:
    surface = text[start:end]
    if _field(record, "surface", str, surface) != surface:
        raise ValueError(f'"surface" differs from the text at {start}-{end}')
    return Morpheme(
        start,
        end,
        surface,
        _field(record, "lemma", str, surface),
        _field(record, "reading", str, surface),
        _field(record, "pos", str, "*"),
        _field(record, "subpos", str, "*"),
        _field(record, "inflection_type", str, "*"),
        _field(record, "inflection_form", str, "*"),
        _field(record, "unknown", bool, False),
    )
