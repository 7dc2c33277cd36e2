"""The workflow's configuration, checked against its schema."""

import glob
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from costbuilder.corpus.sources import is_glob, is_url
from costbuilder.costs.levels import DEFAULT_THRESHOLDS, define_levels
from costbuilder.errors import InputError
from costbuilder.text.decoding import read_text
from costbuilder.text.encodings import codec_named
from costbuilder.text.yaml_text import Place, parse_yaml, suggestion

_SAMPLE = "sample/news.txt"
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Settings:
    """The keys of config.yaml, with paths made absolute. `pattern_rules` may be a name."""

    corpus: list[str]
    pattern_rules: str
    units: str
    results: Path
    thresholds: list[float]
    shard_size: int | str
    encoding: str
    text_column: list[str]
    wrapped_lines: str
    drop_repeats: bool
    user_dict: str | None
    corrections: str | None
    gold: list[str]
    date_column: str | None
    annotate: bool
    model: str | None
    cases: str | None


def workflow_root() -> Path:
    """The folder of the Snakefile: a checkout's top, or its copy inside an installed package."""
    here = Path(__file__).resolve().parent
    return here / "bundle" if (here / "bundle" / "Snakefile").is_file() else here.parents[2]


def read_config(path: Path) -> dict[str, Any]:
    config, lines = parse_yaml(read_text(path), path)
    if not isinstance(config, dict):
        raise InputError("expected lines of the form `key: value`", path)
    return _checked(config, path, lines)


def parse_overrides(pairs: Iterable[str]) -> dict[str, Any]:
    """Read KEY=VALUE arguments. `thresholds=[0.1, 0.05]` is a list."""
    overrides: dict[str, Any] = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"--config takes KEY=VALUE, not {pair!r}")
        is_list = value.startswith("[") and value.endswith("]")
        items = [item.strip().strip("'\"") for item in value[1:-1].split(",") if item.strip()]
        overrides[key] = items if is_list else value
    return overrides


def load_settings(config_file: Path | None, overrides: Mapping[str, Any]) -> Settings:
    """Overrides come before the file, and that before the defaults."""
    config = {key: rule.get("default") for key, rule in _schema()["properties"].items()}
    config["thresholds"] = list(DEFAULT_THRESHOLDS)
    config |= read_config(config_file) if config_file else {}
    if config_file == workflow_root() / "config.yaml" and config["corpus"] == _SAMPLE:
        config["corpus"] = str(workflow_root() / _SAMPLE)  # wherever the run is started
    config |= _checked(overrides)
    if config["corpus"] is None:
        raise InputError("no corpus is named; give --config corpus=PATH")
    for key in ("corpus", "gold", "text_column"):
        config[key] = [config[key]] if isinstance(config[key], str) else config[key] or []
    config["corpus"] = [name if is_url(name) else _absolute(name) for name in config["corpus"]]
    config["gold"] = list(map(_absolute, config["gold"]))
    for key in ("user_dict", "corrections", "model", "cases"):
        config[key] = config[key] and _absolute(config[key])
    config["results"] = Path(_absolute(config["results"], globs=False))
    return Settings(**config)


def _absolute(path: str, globs: bool = True) -> str:
    # No shell expands the ~ of a config file.
    base, rest = (Path.home(), path[2:]) if path.startswith("~/") else (Path.cwd(), path)
    if globs and glob.escape(rest) != rest and is_glob(base / rest):
        base = Path(glob.escape(str(base)))
    return str(base / rest)


@cache
def _schema() -> dict[str, Any]:
    return yaml.safe_load((workflow_root() / "workflow/schemas/config.schema.yaml").read_bytes())


def _checked(
    config: Mapping[str, Any], path: Path | None = None, lines: Mapping[Place, int] | None = None
) -> dict[str, Any]:
    from jsonschema import Draft202012Validator

    rules = _schema()["properties"]
    checked = {}
    for key, value in config.items():
        place = path, lines[key,] if lines else None
        if key not in rules:
            hint = suggestion(str(key), rules)
            raise InputError(f"unknown config key {key!r}; {hint}", *place)
        checked[key] = _typed(value, rules[key])
        if not Draft202012Validator(rules[key]).is_valid(checked[key]):
            raise InputError(f"{key} must be {rules[key]['description']}", *place)
        try:
            if key == "thresholds":
                define_levels(checked[key])
            elif key == "encoding" and checked[key] != "auto":
                codec_named(checked[key])
        except InputError as error:
            raise InputError(str(error), *place) from None
    return checked


def _typed(value: Any, rule: Mapping[str, Any]) -> Any:
    """Snakemake's --config guesses types: a folder 2024 is a number, and a list holds text."""
    if isinstance(value, list):
        return [_typed(item, rule["items"]) for item in value] if "items" in rule else []
    if isinstance(value, dict):
        return {}
    kinds = rule.get("type", [])
    if "null" in kinds and value in (None, "", "null", "None", "~"):
        return None
    if "boolean" in kinds:
        return _BOOLEANS.get(str(value).lower(), value)
    if type(value) in (str, int, float):
        with suppress(ValueError):
            return (int if "integer" in kinds else float if "number" in kinds else str)(value)
    return value
