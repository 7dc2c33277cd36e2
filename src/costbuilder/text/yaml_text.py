"""Reading a user's YAML within limits, remembering the line of each value."""

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence
from os import PathLike
from typing import Any, NamedTuple

import yaml

from costbuilder.errors import InputError

MAX_CHARACTERS = 1 << 20
MAX_DEPTH = 16
MAX_VALUES = 200_000  # with aliases expanded

Place = tuple[str | int, ...]

_ODD_SPACE = re.compile(r"^ *(?:-|\w+:)?[\t\xa0\u3000]", re.MULTILINE)
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Parsed(NamedTuple):
    """A YAML file's data, and the line of each value.

    Every scalar stays text, so that `no` is a word and 2024_01 a folder's name.
    """

    data: Any
    lines: dict[Place, int]

    def line_of(self, place: Sequence[str | int]) -> int:
        """Give the line of the value at `place`, or else of the nearest value that holds it."""
        prefixes = (tuple(place[:length]) for length in range(len(place), 0, -1))
        return next((self.lines[prefix] for prefix in prefixes if prefix in self.lines), 1)


class _Value(NamedTuple):
    data: Any
    size: int = 1
    height: int = 0


def parse_yaml(text: str, name: str | PathLike[str]) -> Parsed:
    """Parse a user's YAML, or raise InputError. An empty file is an empty mapping."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"longer than {MAX_CHARACTERS:,} characters", name)
    try:
        return _Reader(yaml.parse(text, _LOADER), name).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, name) from None
    except (yaml.YAMLError, UnicodeError):
        found = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, found.start()) + 1 if found else None
        raise InputError("not valid YAML: it has a control character", name, line) from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str, name: str | PathLike[str]) -> InputError:
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    cause = f"not valid YAML: {error.problem}"
    if error.context_mark and error.context_mark.line + 1 != line:
        cause += f", {error.context} from line {error.context_mark.line + 1}"
    if odd := _ODD_SPACE.search(text):
        number = text.count("\n", 0, odd.start()) + 1
        cause += f"; line {number} has a tab or a special space where a plain space belongs"
    return InputError(cause, name, line)


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """Word a hint for a misspelt name: the closest known one, or else all of them."""
    choices = list(known)
    close = difflib.get_close_matches(wrong[:100], choices, 1)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(choices)}"


class _Reader:
    def __init__(self, events: Iterator[Any], name: str | PathLike[str]) -> None:
        self._events, self._name = events, name
        self._anchors: dict[str, _Value] = {}
        self._lines: dict[Place, int] = {}

    def document(self) -> Parsed:
        data = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (value := self._value(event, ()).data) != "":
                if data is not None:
                    raise self._error("a second YAML document starts here", event)
                data = value
        return Parsed({} if data is None else data, self._lines)

    def _value(self, event: Any, place: Place) -> _Value:
        self._lines.setdefault(place, event.start_mark.line + 1)
        if len(place) > MAX_DEPTH:
            raise self._error(f"nested more than {MAX_DEPTH} deep", event)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(f"no &{event.anchor} comes before this alias", event)
            return self._anchors[event.anchor]
        scalar = isinstance(event, yaml.ScalarEvent)
        value = _Value(event.value) if scalar else self._collection(event, place)
        if event.anchor:
            self._anchors[event.anchor] = value
        return value

    def _collection(self, start: Any, place: Place) -> _Value:
        items: dict[Any, Any] = {}
        is_list = isinstance(start, yaml.SequenceStartEvent)
        size = height = 1
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            key = len(items) if is_list else self._key(event, items, place)
            value = self._value(event if is_list else next(self._events), (*place, key))
            items[key] = value.data
            size, height = size + value.size, max(height, value.height + 1)
            if size > MAX_VALUES:
                raise self._error(f"more than {MAX_VALUES:,} values, counting aliases", event)
            if height > MAX_DEPTH:
                raise self._error(f"nested more than {MAX_DEPTH} deep", event)
        return _Value(list(items.values()) if is_list else items, size, height)

    def _key(self, event: Any, items: dict[Any, Any], place: Place) -> str:
        if not isinstance(event, yaml.ScalarEvent):
            raise self._error("a key must be plain text", event)
        if event.value in items:
            raise self._error(f"the key {event.value!r} is given twice", event)
        self._lines[(*place, event.value)] = event.start_mark.line + 1
        return event.value

    def _error(self, cause: str, event: Any) -> InputError:
        return InputError(cause, self._name, event.start_mark.line + 1)
