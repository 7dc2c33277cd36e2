"""The base parser and the cases, together."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from threading import Lock
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import counts_for
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.model_file import read_model
from costbuilder.analyzer.settings import File, Settings, load_engine
from costbuilder.dependency.cases.arrays import NODE, no_decisions
from costbuilder.dependency.cases.frequencies import no_link_counts
from costbuilder.dependency.parser.features import BunsetsuFeatures, features_of
from costbuilder.dependency.parser.search import Constraints, best_trees
from costbuilder.dependency.parser.vocabulary import vocabulary_of
from costbuilder.dependency.parser.weights import PREFIX, weights_of
from costbuilder.errors import InputError

if TYPE_CHECKING:
    from costbuilder.dependency.cases.network import CaseBase
    from costbuilder.dependency.cases.nodes import NodeReader

# A head is an alternative when it has this share of the probability of the base parser's choice.
ALTERNATIVE_SHARE = 0.05


class Parse(NamedTuple):
    """The heads of a batch, with what is needed to explain them.

    A row for each bunsetsu of a batch. Heads are indexes within the sentence.
    """

    heads: np.ndarray
    candidates: np.ndarray
    bunsetsu: BunsetsuFeatures
    constraints: Constraints
    case_base: "CaseBase | None"

    def alternatives(self) -> np.ndarray:
        """Which candidates the base parser offers: its own choice, and those close to it."""
        probabilities = self.candidates["probability"]
        return probabilities > ALTERNATIVE_SHARE * probabilities.max(axis=1, keepdims=True)


class Parser:
    """Finds the heads of analyzed bunsetsu, by a model's weights and optionally by cases.

    Threads can share it. A change to the file of cases takes effect from the next batch.
    """

    def __init__(
        self,
        engine: Engine,
        arrays: Mapping[str, np.ndarray],
        cases: File | None = None,
        name: File | None = None,
    ) -> None:
        self.engine, self.has_cases = engine, cases is not None
        self._weights = weights_of(arrays, name)
        self.counts = counts_for(arrays, engine.mined, name)
        self._vocabulary = vocabulary_of(engine.details)
        self._cases = None if cases is None else _CaseFile(engine, cases)

    @cached_property
    def node_reader(self) -> "NodeReader":
        """Spells out the word and the relation of each bunsetsu."""
        from costbuilder.dependency.cases.nodes import NodeReader

        return NodeReader(self.engine.details)

    def heads(self, result: Result) -> np.ndarray:
        """The head of each bunsetsu, as an index within its sentence."""
        return self.parse(result).heads

    def parse(self, result: Result, with_cases: bool = True) -> Parse:
        """Parse an analyzed batch, keeping the candidates and the cases' decisions."""
        bunsetsu = features_of(self.engine.details, self._vocabulary, result)
        if self._cases and with_cases:
            case_base, constraints = self._cases.constraints_for(bunsetsu)
        else:
            case_base = None
            constraints = Constraints(
                no_decisions(len(bunsetsu.features)), np.empty(0, NODE), no_link_counts()
            )
        return Parse(
            *best_trees(self._weights, bunsetsu, constraints, self.counts),
            bunsetsu,
            constraints,
            case_base,
        )


def load_parser(engine: Engine, model_path: File, cases: File | None = None) -> Parser:
    """Make a parser for an engine, from a model file of the same convention."""
    if engine.method == "agreed":
        raise InputError("--method agreed leaves gaps, so its bunsetsu cannot be parsed")
    model = read_model(model_path, PREFIX)
    if model.units != engine.table.units:
        cause = f"this model is for units {model.units}, not {engine.table.units}"
        raise InputError(cause, model_path)
    return Parser(engine, model.arrays, cases, model_path)


def open_parser(settings: Settings, cases: File | None = None) -> Parser:
    """Load the engine and the parser that the settings name."""
    engine = load_engine(settings_for(settings, cases))
    return load_parser(engine, settings.model_file(engine.table.units), cases)


def settings_for(settings: Settings, cases: File | None) -> Settings:
    """The settings to parse with: if they imply no convention, that of the cases is used."""
    if cases is None or (settings.units, settings.db, settings.model) != (None, None, None):
        return settings
    from costbuilder.dependency.cases.store import convention_in

    return replace(settings, units=convention_in(cases))


def can_parse(engine: Engine, model_path: File) -> bool:
    """Whether the model holds a parser, and the engine's method leaves no gaps."""
    return engine.method != "agreed" and f"{PREFIX}version" in read_model(model_path, PREFIX).arrays


class _CaseFile:
    """A file of cases, read again whenever it changes."""

    def __init__(self, engine: Engine, path: File) -> None:
        from costbuilder.dependency.cases.nodes import NodeReader

        self._convention, self._reader, self._lock = (
            engine.table.units,
            NodeReader(engine.details),
            Lock(),
        )
        self._path = os.path.abspath(path)
        self._stamp = self._current_stamp()
        self._case_base = self._read(path)

    def constraints_for(self, bunsetsu: BunsetsuFeatures) -> tuple["CaseBase", Constraints]:
        from costbuilder.dependency.cases.nodes import fingerprints_of
        from costbuilder.dependency.cases.selection import ANY_HEAD, CLOSE_CASES, apply_cases

        with self._lock:
            if (stamp := self._current_stamp()) and stamp != self._stamp:
                self._case_base, self._stamp = self._read(self._path), stamp
            case_base = self._case_base
        batch = self._reader.nodes_of(bunsetsu, case_base.categories)
        offered = np.full(len(batch.nodes), ANY_HEAD)
        decisions = apply_cases(
            case_base.network,
            case_base.constants,
            CLOSE_CASES,
            batch,
            fingerprints_of(bunsetsu),
            offered,
        )
        return case_base, Constraints(decisions, batch.nodes, case_base.link_counts)

    def _read(self, path: File) -> "CaseBase":
        from costbuilder.dependency.cases.network import read_case_base

        return read_case_base(path, self._convention)

    def _current_stamp(self) -> tuple[int, ...] | None:
        """None once the file is gone, when the cases last read stay in force."""
        with suppress(OSError):
            status = os.stat(self._path)
            return status.st_ino, status.st_size, status.st_mtime_ns
        return None
