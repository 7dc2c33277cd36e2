"""From what a user asked for to an engine."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from costbuilder.analyzer.choices import METHODS, SCORINGS, UNITS
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.patterns import load_table
from costbuilder.errors import InputError
from costbuilder.lexicon.store import load_glossary, load_lexicon

File = str | PathLike[str]

SHIPPED = Path(__file__).parent.parent / "shipped"


@dataclass(frozen=True)
class Settings:
    db: File | None = None
    units: str | None = None
    scoring: str = SCORINGS[0]
    method: str = METHODS[0]
    user_dict: File | None = None


def load_engine(settings: Settings) -> Engine:
    _check("units", settings.units or UNITS[0], UNITS)
    _check("scoring", settings.scoring, SCORINGS)
    _check("method", settings.method, METHODS)
    user = None
    if settings.user_dict is not None:
        from costbuilder.lexicon.user_words import read_user_dictionary

        user = read_user_dictionary(settings.user_dict)
    table = load_table(settings.db or SHIPPED / f"{settings.units or UNITS[0]}.costs.parquet", user)
    if settings.units not in (None, table.units):
        raise InputError(
            f"this table is for units {table.units}, not {settings.units}", settings.db
        )
    return Engine(load_lexicon(table.units, user), load_glossary(user), table, settings.method)


def _check(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
