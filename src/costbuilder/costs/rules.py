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

from costbuilder.errors import InputError
from costbuilder.text.decoding import read_text
from costbuilder.text.yaml_text import Parsed, parse_yaml, suggestion

RULES_VERSION = 1
BUNDLED_RULES = Path(__file__).with_name("pattern_rules")
MAX_PIECE_CHARACTERS = 200
MAX_REWRITE_SECONDS = 5
MAX_REGEX_REPEATS = 1000

# Field to accepted values. A word must fit every field.
Condition = Mapping[str, frozenset[str]]


class WordClass(NamedTuple):
    """A class of content words, such as N: those that fit any of its conditions."""

    name: str
    conditions: list[Condition]


class Rewrite(NamedTuple):
    """Replaces a piece that is one of `pieces`, or each match of `regex` within a piece."""

    pieces: frozenset[str]
    regex: Any
    to: str
    line: int


@dataclass(frozen=True)
class PatternRules:
    """The contents of a pattern rules file.

    `text` is the YAML in full, and `name` is what error messages call it.
    """

    name: str
    text: str
    classes: list[WordClass]
    otherwise: str
    as_written: list[Condition]
    keep_endings: bool
    rewrites: list[Rewrite]
    checked: bool = field(default=False, compare=False)

    def rewritten(self, pieces: Iterable[str]) -> list[str]:
        """Pass each piece through all the rewrites, in order."""
        results = list(pieces)
        deadline = None if self.checked else time.process_time() + MAX_REWRITE_SECONDS
        for rule in self.rewrites:
            try:
                results = [_rewrite(rule, piece, deadline) for piece in results]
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
    return PatternRules(
        name=name,
        text=text,
        classes=[WordClass(item["name"], _conditions(item["match"])) for item in data["classes"]],
        otherwise=data["otherwise"],
        as_written=_conditions(data.get("as_written", [])),
        keep_endings=data.get("endings") == "keep",
        rewrites=[
            _read_rewrite(item, name, parsed.line_of(("rewrites", index)))
            for index, item in enumerate(data.get("rewrites", []))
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


def _read_rewrite(item: dict[str, Any], name: str, line: int) -> Rewrite:
    if ("from" in item) == ("regex" in item):
        raise InputError("a rewrite needs either `from` or `regex`", name, line)
    if "from" in item:
        return Rewrite(frozenset(_listed(item["from"])), None, item["to"], line)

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
    return Rewrite(frozenset(), compiled, item["to"], line)


def _check_version(parsed: Parsed, name: str) -> None:
    """Before the schema, whose complaints about a newer file would mislead."""
    version = parsed.data.get("version") if isinstance(parsed.data, dict) else None
    if re.fullmatch("[0-9]{1,9}", str(version)) and int(str(version)) > RULES_VERSION:
        cause = f"rules version {version} is newer than this costbuilder reads ({RULES_VERSION})"
        raise InputError(f"{cause}; upgrade costbuilder", name, parsed.line_of(["version"]))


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
