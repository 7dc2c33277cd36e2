"""The base parser and the cases, together."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from threading import Lock
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.model_file import read_model
from costbuilder.analyzer.settings import File, Settings, load_engine
from costbuilder.dependency.cases.arrays import NODE, no_verdicts
from costbuilder.dependency.cases.frequencies import no_tallies
from costbuilder.dependency.parser.features import Units, units_of
from costbuilder.dependency.parser.search import Advice, best_trees
from costbuilder.dependency.parser.vocabulary import vocabulary_of
from costbuilder.dependency.parser.weights import PREFIX, weights_of
from costbuilder.errors import InputError

if TYPE_CHECKING:
    from costbuilder.dependency.cases.network import Casebook

# A head is a rival when the base parser gives it this share of its own choice's chance.
RIVAL_SHARE = 0.05


class Parse(NamedTuple):
    """A row for each bunsetsu of a batch. Heads are indexes within the sentence."""

    heads: np.ndarray
    candidates: np.ndarray
    units: Units
    advice: Advice
    casebook: "Casebook | None"

    def rivals(self) -> np.ndarray:
        """Which candidates the base parser offers: its own choice, and those close to it."""
        chances = self.candidates["chance"]
        return chances > RIVAL_SHARE * chances.max(axis=1, keepdims=True)


class Parser:
    """Threads can share it. A change to the file of cases takes effect from the next batch."""

    def __init__(
        self,
        engine: Engine,
        arrays: Mapping[str, np.ndarray],
        cases: File | None = None,
        name: File | None = None,
    ) -> None:
        self.engine, self.has_cases = engine, cases is not None
        self._weights = weights_of(arrays, name)
        self._vocabulary = vocabulary_of(engine.details)
        self._cases = None if cases is None else _CaseFile(engine, cases)

    def heads(self, result: Result) -> np.ndarray:
        return self.parse(result).heads

    def parse(self, result: Result, with_cases: bool = True) -> Parse:
        units = units_of(self.engine.details, self._vocabulary, result)
        if self._cases and with_cases:
            casebook, advice = self._cases.advise(units)
        else:
            casebook = None
            advice = Advice(no_verdicts(len(units.traits)), np.empty(0, NODE), no_tallies())
        return Parse(*best_trees(self._weights, units, advice), units, advice, casebook)


def load_parser(engine: Engine, model_path: File, cases: File | None = None) -> Parser:
    if engine.method == "agreed":
        raise InputError("--method agreed leaves gaps, so its bunsetsu cannot be parsed")
    model = read_model(model_path, PREFIX)
    if model.units != engine.table.units:
        cause = f"this model is for units {model.units}, not {engine.table.units}"
        raise InputError(cause, model_path)
    return Parser(engine, model.arrays, cases, model_path)


def open_parser(settings: Settings, cases: File | None = None) -> Parser:
    engine = load_engine(settings_for(settings, cases))
    return load_parser(engine, settings.model_file(engine.table.units), cases)


def settings_for(settings: Settings, cases: File | None) -> Settings:
    """Where nothing else names the units, the cases do."""
    if cases is None or (settings.units, settings.db, settings.model) != (None, None, None):
        return settings
    from costbuilder.dependency.cases.store import units_in

    return replace(settings, units=units_in(cases))


def can_parse(engine: Engine, model_path: File) -> bool:
    return engine.method != "agreed" and bool(read_model(model_path, PREFIX).arrays)


class _CaseFile:
    def __init__(self, engine: Engine, path: File) -> None:
        from costbuilder.dependency.cases.nodes import NodeReader

        self._units, self._reader, self._lock = (
            engine.table.units,
            NodeReader(engine.details),
            Lock(),
        )
        self._path = os.path.abspath(path)
        self._stamp = self._current_stamp()
        self._casebook = self._read(path)

    def advise(self, units: Units) -> tuple["Casebook", Advice]:
        from costbuilder.dependency.cases.nodes import fingerprints_of
        from costbuilder.dependency.cases.selection import ANY_HEAD, CLOSE_CASES, apply_cases

        with self._lock:
            if (stamp := self._current_stamp()) and stamp != self._stamp:
                self._casebook, self._stamp = self._read(self._path), stamp
            book = self._casebook
        batch = self._reader.nodes_of(units, book.categories)
        offered = np.full(len(batch.nodes), ANY_HEAD)
        verdicts = apply_cases(
            book.network, book.constants, CLOSE_CASES, batch, fingerprints_of(units), offered
        )
        return book, Advice(verdicts, batch.nodes, book.tallies)

    def _read(self, path: File) -> "Casebook":
        from costbuilder.dependency.cases.network import read_casebook

        return read_casebook(path, self._units)

    def _current_stamp(self) -> tuple[int, ...] | None:
        """None once the file is gone, when the cases last read stay in force."""
        with suppress(OSError):
            status = os.stat(self._path)
            return status.st_ino, status.st_size, status.st_mtime_ns
        return None
