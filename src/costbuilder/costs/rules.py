"""Pattern rules: how a bunsetsu becomes a pattern. docs/pattern-rules.md describes the file."""

import math
import re
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from costbuilder.costs.pattern_rewrites import PatternRewrite
from costbuilder.errors import InputError
from costbuilder.text.decoding import read_text
from costbuilder.text.yaml_text import Parsed, parse_yaml, suggestion

RULES_VERSION = 2
BUNDLED_RULES = Path(__file__).with_name("pattern_rules")
MAX_PIECE_CHARACTERS = 200
MAX_REWRITE_SECONDS = 5
MAX_REGEX_REPEATS = 1000

_SINCE_VERSION_2 = ("function_classes", "pattern_rewrites")
_LISTS = ("classes", "function_classes", "as_written", "rewrites", "pattern_rewrites")
_MAX_CITED_CHARACTERS = 70

# Field to accepted values. A word must fit every field.
Condition = Mapping[str, frozenset[str]]


class Rule(NamedTuple):
    """One item of a list in the file: the list's key, its place there, and its YAML on one line."""

    key: str
    place: int
    line: int
    text: str

    @property
    def cited(self) -> str:
        """The rule as a message names it."""
        cut = "…" * (len(self.text) > _MAX_CITED_CHARACTERS)
        return f"line {self.line}, {self.key}: {self.text[:_MAX_CITED_CHARACTERS]}{cut}"


class Piece(NamedTuple):
    """A word's share of a pattern, and the rules that made it, of `PatternRules.listed`."""

    text: str
    fired: tuple[int, ...] = ()


class WordClass(NamedTuple):
    """A class of words, such as N: those that fit any of its conditions."""

    name: str
    conditions: list[Condition]
    rule: int  # its place in `PatternRules.listed`


class Rewrite(NamedTuple):
    """Replaces a piece that is one of `pieces`, or each match of `regex` within a piece."""

    pieces: frozenset[str]
    regex: Any
    to: str
    line: int
    rule: int


@dataclass(frozen=True)
class PatternRules:
    """The contents of a pattern rules file.

    `text` is the YAML in full, and `name` is what error messages call it.
    """

    name: str
    text: str
    version: int
    listed: list[Rule]
    classes: list[WordClass]
    function_classes: list[WordClass]
    otherwise: str
    as_written: list[Condition]
    keep_endings: bool
    rewrites: list[Rewrite]
    pattern_rewrites: list[PatternRewrite]
    checked: bool = field(default=False, compare=False)

    def traced(self, pieces: Iterable[str]) -> list[Piece]:
        """Pass each piece through all the rewrites, in order."""
        results = list(map(Piece, pieces))
        deadline = None if self.checked else time.process_time() + MAX_REWRITE_SECONDS
        for rule in self.rewrites:
            try:
                for at, (text, fired) in enumerate(results):
                    if (result := _rewrite(rule, text, deadline)) != text:
                        results[at] = Piece(result, (*fired, rule.rule))
            except (TimeoutError, MemoryError):
                cause = f"this rewrite takes over {MAX_REWRITE_SECONDS} seconds; simplify it"
                raise InputError(cause, self.name, rule.line) from None
            except OverflowError:
                cause = f"this rewrite makes a piece of over {MAX_PIECE_CHARACTERS} characters"
                raise InputError(cause, self.name, rule.line) from None
        return results


def _rewrite(rule: Rewrite, piece: str, deadline: float | None) -> str:
    if rule.regex is None:
        return rule.to if piece in rule.pieces else piece
    timeout = deadline and max(deadline - time.process_time(), 0)
    if not piece or not rule.regex.search(piece, timeout=timeout):
        return piece
    result = rule.regex.sub(rule.to, piece, timeout=timeout)
    if len(result) > MAX_PIECE_CHARACTERS:
        raise OverflowError
    return result


def rules_path(name_or_path: str | PathLike[str]) -> Path:
    """Find the file of bundled rules or of a user's.

    A bundled name comes before a file of that name, which ./paper still reaches.
    """
    bundled = {path.stem: path for path in sorted(BUNDLED_RULES.glob("*.yaml"))}
    path = bundled.get(str(name_or_path), Path(name_or_path))
    if not path.exists():
        raise InputError(f"no such rules file; the bundled rules are: {', '.join(bundled)}", path)
    return path


def load_rules(name_or_path: str | PathLike[str]) -> PatternRules:
    """Read and check pattern rules, given a bundled name or a path."""
    path = rules_path(name_or_path)
    return parse_rules(read_text(path), str(path))


def parse_rules(text: str, name: str, checked: bool = False) -> PatternRules:
    """Parse pattern rules from YAML, which errors call `name`.

    Text that was `checked` before is spared the schema and the time limit, which are slow.
    """
    parsed = parse_yaml(text, name)
    if not checked:
        _check_version(parsed, name)
        _check_schema(parsed, name)
    data = parsed.data
    items = [(key, *one) for key in _LISTS for one in enumerate(_listed(data.get(key, [])))]
    listed = [Rule(key, at, parsed.line_of((key, at)), _one_line(item)) for key, at, item in items]

    def under(key: str) -> list[tuple[Any, str, int, int]]:
        found = (number for number, rule in enumerate(listed) if rule.key == key)
        return [(items[number][2], name, listed[number].line, number) for number in found]

    def classes(key: str) -> list[WordClass]:
        return [WordClass(one["name"], _conditions(one["match"]), n) for one, *_, n in under(key)]

    return PatternRules(
        name=name,
        text=text,
        version=int(data["version"]),
        listed=listed,
        classes=classes("classes"),
        function_classes=classes("function_classes"),
        otherwise=data["otherwise"],
        as_written=_conditions(data.get("as_written", [])),
        keep_endings=data.get("endings") == "keep",
        rewrites=[_read_rewrite(*item) for item in under("rewrites")],
        pattern_rewrites=[
            one for item in under("pattern_rewrites") for one in _read_pattern_rewrites(*item)
        ],
        checked=checked,
    )


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _conditions(value: Any) -> list[Condition]:
    return [
        {key: frozenset(_listed(values)) for key, values in condition.items()}
        for condition in _listed(value)
    ]


def _one_line(value: Any) -> str:
    """Write parsed YAML in flow style."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_one_line(one)}" for key, one in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_one_line, value)) + "]"
    return value if re.fullmatch(r"\w[\w・-]*", value) else "'" + value.replace("'", "''") + "'"


def _read_pattern_rewrites(
    item: dict[str, Any], name: str, line: int, rule: int
) -> list[PatternRewrite]:
    if ("from" in item) == ("whole" in item):
        raise InputError("a rewrite of patterns needs either `from` or `whole`", name, line)
    texts = _listed(item.get("from") or item["whole"])
    return [PatternRewrite(text, item["to"], "whole" in item, rule, name, line) for text in texts]


def _read_rewrite(item: dict[str, Any], name: str, line: int, rule: int) -> Rewrite:
    if ("from" in item) == ("regex" in item):
        raise InputError("a rewrite needs either `from` or `regex`", name, line)
    if "from" in item:
        return Rewrite(frozenset(_listed(item["from"])), None, item["to"], line, rule)

    import regex

    # The library unrolls counted repeats, so nested ones would fill the memory.
    counts = re.findall(r"\{\s*(\d[\d\s]*)", item["regex"])
    if math.prod(int("".join(count.split())) or 1 for count in counts) > MAX_REGEX_REPEATS:
        cause = f"this regex repeats too much: its counts multiply to over {MAX_REGEX_REPEATS}"
        raise InputError(cause, name, line)
    try:
        compiled = regex.compile(item["regex"])
        # `to` is checked only at a match, so try it on a regex that has the groups and matches.
        names = {number: group for group, number in compiled.groupindex.items()}
        groups = (f"(?P<{names.get(n, f'_{n}')}>)" for n in range(1, compiled.groups + 1))
        regex.sub("".join(groups), item["to"], "")
    except (regex.error, IndexError, KeyError, ValueError, RecursionError) as error:
        raise InputError(f"not a valid regex or replacement: {error}", name, line) from None
    return Rewrite(frozenset(), compiled, item["to"], line, rule)


def _check_version(parsed: Parsed, name: str) -> None:
    """Before the schema, whose complaints about a newer file would mislead."""
    version = parsed.data.get("version") if isinstance(parsed.data, dict) else None
    if re.fullmatch("[0-9]{1,9}", str(version)) and int(str(version)) > RULES_VERSION:
        cause = f"rules version {version} is newer than this costbuilder reads ({RULES_VERSION})"
        raise InputError(f"{cause}; upgrade costbuilder", name, parsed.line_of(["version"]))
    for key in _SINCE_VERSION_2 if version == "1" else ():
        if key in parsed.data:
            raise InputError(f"`{key}` needs `version: 2`", name, parsed.line_of([key]))


@cache
def _validator() -> Any:
    from jsonschema import Draft202012Validator

    path = Path(__file__).with_name("rules.schema.yaml")
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return Draft202012Validator(yaml.load(path.read_bytes(), loader))


def _check_schema(parsed: Parsed, name: str) -> None:
    error = next(_validator().iter_errors(parsed.data), None)
    if error is None:
        return
    place, expected, found = list(error.absolute_path), error.validator_value, error.instance
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        key = next(key for key in found if key not in known)
        place, cause = [*place, key], f"unknown key {_shown(key)}; {suggestion(key, known)}"
    elif error.validator == "required":
        cause = f"the key {next(key for key in expected if key not in found)!r} is missing"
    elif error.validator == "enum" and isinstance(found, str):
        cause = f"{_shown(found)} is not {error.schema['description']}; "
        cause += suggestion(found, expected)
    else:
        cause = f"expected {error.schema['description']}"
    raise InputError(cause, name, parsed.line_of(place))


def _shown(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:40]}…")
