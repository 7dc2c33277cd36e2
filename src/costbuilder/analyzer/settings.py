"""From what a user asked for to an engine."""

from dataclasses import dataclass, replace
from functools import cache, partial
from os import PathLike
from pathlib import Path

from costbuilder.analyzer.count_index import load_counts
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.model_file import read_model
from costbuilder.analyzer.pattern_index import load_table
from costbuilder.analyzer.weights import PREFIX
from costbuilder.choices import CONVENTIONS, METHODS, SCORINGS
from costbuilder.digests import SHIPPED
from costbuilder.errors import InputError
from costbuilder.lexicon.mined_words import with_mined
from costbuilder.lexicon.store import AddedWords, load_details, load_lexicon, user_words

File = str | PathLike[str]


@dataclass(frozen=True)
class Settings:
    """The options that choose a table, a model and a way of searching."""

    db: File | None = None
    units: str | None = None
    scoring: str = SCORINGS[0]
    method: str = METHODS[0]
    user_dict: File | None = None
    model: File | None = None

    def model_file(self, units: str) -> File:
        """Give the model that was asked for, or else the shipped one of this convention."""
        return SHIPPED / f"{units}.model" if self.model is None else self.model


def added_words(user_dict: File | list[str] | None, db: File | None) -> AddedWords:
    """Read a user's dictionary and the new words of a SQLite file, either of which may be None."""
    own = user_words(user_dict)
    if db is None:
        return own
    from costbuilder.costs.new_words import read_new_words

    return with_mined(own, [word[:4] for word in read_new_words(db)], db)


def load_engine(settings: Settings, *, new_words: File | None = None) -> Engine:
    """Load the lexicon, table and weights that the settings name.

    The table, the model and `units` must agree on the convention. The new words are the table's,
    unless `new_words` names another file.
    """
    _check("units", CONVENTIONS[0] if settings.units is None else settings.units, CONVENTIONS)
    _check("scoring", settings.scoring, SCORINGS)
    _check("method", settings.method, METHODS)
    if settings.db is not None and Path(settings.db).is_dir():
        settings = replace(settings, db=Path(settings.db, "costs.sqlite"))
    user = added_words(settings.user_dict, new_words or settings.db)
    model = None if settings.model is None else read_model(settings.model, PREFIX)
    units = settings.units or (model and model.units)
    if model and model.units != units:
        raise InputError(f"this model is for units {model.units}, not {units}", settings.model)
    shipped = SHIPPED / f"{units or CONVENTIONS[0]}.costs.parquet"
    table = load_table(shipped if settings.db is None else settings.db, user)
    if units not in (None, table.units):
        raise InputError(f"this table is for units {table.units}, not {units}", settings.db)
    mined = cache(partial(load_counts, table.units, settings.db))
    engine = Engine(
        load_lexicon(table.units, user), load_details(user), table, settings.method, mined
    )
    if settings.scoring == "paper":
        return engine
    path = settings.model_file(table.units)
    return engine.tuned(model or read_model(path, PREFIX), path)


def _check(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
