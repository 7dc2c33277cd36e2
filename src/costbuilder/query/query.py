"""A query as it was typed, and the command that asks it."""

import re
import shlex
from dataclasses import dataclass, fields

from costbuilder.errors import InputError

MAX_CHARACTERS = 4096
MAX_CONDITIONS = 100
SORTS = ("left", "right")
REST = "rest"
#: The options that name a value of the bunsetsu, each with its column.
COLUMNS = {"pattern": "pattern", "word": "word", "head": "head_word"}

_PLAIN = re.compile(r"[\w@%+=:,./-]+")
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Query:
    """The options of `costbuilder query` that decide its rows."""

    pattern: str | None = None
    word: str | None = None
    head: str | None = None
    text: str | None = None
    where: tuple[str, ...] = ()
    by: str | None = None
    against: str | None = None
    sort: str | None = None

    def __post_init__(self) -> None:
        for name, value in self._options():
            if not value:
                raise InputError(f"--{name} is empty")
            if len(value) > MAX_CHARACTERS:
                raise InputError(f"--{name} has over {MAX_CHARACTERS:,} characters")
            if _SURROGATE.search(value):
                raise InputError(f"--{name} is not UTF-8; check the terminal's encoding")
        if len(self.where) > MAX_CONDITIONS:
            raise InputError(f"give --where at most {MAX_CONDITIONS} times")
        if self.against and not self.by:
            raise InputError("--against compares counts, so it needs --by, such as --by pattern")
        if self.against == REST and not self.where:
            raise InputError("--against rest needs a --where, or nothing is left for the rest")
        if self.sort and self.by:
            raise InputError("--sort orders a concordance, so it does not go with --by")
        if self.sort not in (None, *SORTS):
            raise InputError(f"--sort takes {' or '.join(SORTS)}")

    def command(self, results: str, *more: str) -> str:
        """The command line for this query, as a Unix shell takes it."""
        words = ["costbuilder", "query", f"./{results}" if results.startswith("-") else results]
        for name, value in self._options():
            words += [f"--{name}={value}"] if value.startswith("-") else [f"--{name}", value]
        return " ".join(w if _PLAIN.fullmatch(w) else shlex.quote(w) for w in (*words, *more))

    def _options(self) -> list[tuple[str, str]]:
        given = ((field.name, getattr(self, field.name)) for field in fields(self))
        return [
            (name, one)
            for name, value in given
            for one in (value if isinstance(value, tuple) else (value,))
            if one is not None
        ]
