"""The Python interface."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import lru_cache
from typing import Any

import numpy as np

from costbuilder.analyzer.blocks import BATCH_CHARACTERS, blocks_of
from costbuilder.analyzer.output import sentences_of
from costbuilder.analyzer.settings import File, Settings, load_engine
from costbuilder.units import Sentence


class Analyzer:
    """Splits Japanese text into bunsetsu and words.

    The arguments are the options of `costbuilder analyze`; with none, the shipped table and model
    are used. Threads can share an analyzer. It pickles as its arguments, so another process loads
    the same files.
    """

    def __init__(
        self,
        db: File | None = None,
        *,
        units: str | None = None,
        model: File | None = None,
        scoring: str = "tuned",
        method: str = "viterbi",
        user_dict: File | None = None,
    ) -> None:
        self._settings = Settings(db, units, scoring, method, user_dict, model)
        self._engine = load_engine(self._settings)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._settings,)

    @property
    def units(self) -> str:
        """The bunsetsu convention: `long` or `kyoto`."""
        return self._engine.table.units

    def analyze(self, text: str, *, lines: bool = False) -> list[Sentence]:
        """With `lines`, each line is exactly one sentence, even if it is empty."""
        return self._sentences(_as_lines(text), lines)

    def pipe(self, texts: Iterable[str], *, lines: bool = False) -> Iterator[list[Sentence]]:
        """What `analyze` gives for each text, faster. It reads a little ahead of what it yields."""
        if isinstance(texts, str):
            raise TypeError("pipe takes many texts; for one, use analyze")
        waiting, size = [], 0
        for text in texts:
            waiting.append(_as_lines(text))
            size += len(text) + 1
            if size >= BATCH_CHARACTERS:
                yield from self._together(waiting, lines)
                waiting, size = [], 0
        yield from self._together(waiting, lines)

    def _sentences(self, text: str, whole_lines: bool) -> list[Sentence]:
        return [
            sentence
            for block in blocks_of(text, whole_lines)
            for sentence in sentences_of(self._engine, block, self._engine.run(block.batch))
        ]

    def _together(self, texts: list[str], whole_lines: bool) -> list[list[Sentence]]:
        lines_before = np.cumsum([0, *(text.count("\n") for text in texts)]).tolist()
        results: list[list[Sentence]] = [[] for _ in texts]
        owner = 0
        for sentence in self._sentences("".join(texts), whole_lines):
            while sentence.line > lines_before[owner + 1]:
                owner += 1
            sentence.line -= lines_before[owner]
            results[owner].append(sentence)
        return results


@lru_cache(maxsize=1)
def _unpickled(settings: Settings) -> Analyzer:
    """A pool sends the analyzer again with every task, and loading it each time would be slow."""
    return Analyzer(**asdict(settings))


def _as_lines(text: str) -> str:
    """With every line ended by a line feed. An empty text is one empty line."""
    if not isinstance(text, str):
        raise TypeError(f"expected a string, not {type(text).__name__}")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text if text.endswith("\n") else text + "\n"
