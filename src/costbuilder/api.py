"""The Python interface."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from costbuilder.analyzer.blocks import BATCH_CHARACTERS, Block, blocks_of
from costbuilder.analyzer.output.render import sentences_of
from costbuilder.analyzer.settings import File, Settings, load_engine
from costbuilder.sentence import Sentence
from costbuilder.text.batches import batched

if TYPE_CHECKING:
    import pandas as pd

    from costbuilder.dependency.parser.parser import Parser


class Analyzer:
    """Splits Japanese text into bunsetsu and words, and finds the bunsetsu's heads.

    The arguments are the options of `costbuilder parse`; with none, the shipped table and model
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
        cases: File | None = None,
    ) -> None:
        self._settings = Settings(db, units, scoring, method, user_dict, model)
        self._cases = cases
        self._parser: Parser | None = None
        if cases is None:
            self._engine = load_engine(self._settings)
        else:
            from costbuilder.dependency.parser.parser import open_parser

            self._parser = open_parser(self._settings, cases)
            self._engine = self._parser.engine

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._settings, self._cases)

    @property
    def units(self) -> str:
        """The bunsetsu convention: `long` or `kyoto`."""
        return self._engine.table.units

    def analyze(self, text: str, *, lines: bool = False) -> list[Sentence]:
        """Split text into sentences, bunsetsu and words.

        With `lines`, each line is exactly one sentence, even if it is empty.
        """
        return self._sentences(_as_lines(text), lines, False)

    def parse(self, text: str, *, lines: bool = False) -> list[Sentence]:
        """Analyze text and find each bunsetsu's `head`. New cases take effect at once."""
        return self._sentences(_as_lines(text), lines, True)

    def pipe(
        self, texts: Iterable[str], *, lines: bool = False, parse: bool = False
    ) -> Iterator[list[Sentence]]:
        """What `analyze` or `parse` gives for each text, faster. It reads a little ahead."""
        if isinstance(texts, str):
            raise TypeError("pipe takes many texts; for one, use analyze")
        for batch in batched(map(_as_lines, texts), len, BATCH_CHARACTERS):
            yield from self._together(batch, lines, parse)

    def frame(
        self, texts: Iterable[str], *, lines: bool = False, parse: bool = False
    ) -> "pd.DataFrame":
        """A table with a row for each word, as `--format parquet` writes it.

        `document` is the text's place among `texts`, from 0. A single string is one text.
        """
        from costbuilder.analyzer.output.word_table import to_frame, word_table

        tables = []
        for block in _blocks_of_texts([texts] if isinstance(texts, str) else texts, lines):
            result = self._engine.run(block.batch)
            heads = self._loaded_parser().heads(result) if parse else None
            tables.append(word_table(self._engine, block, result, heads))
        return to_frame(tables)

    def _sentences(self, text: str, whole_lines: bool, parse: bool) -> list[Sentence]:
        sentences = []
        for block in blocks_of(text, whole_lines):
            result = self._engine.run(block.batch)
            heads = self._loaded_parser().heads(result) if parse else None
            sentences += sentences_of(self._engine, block, result, heads)
        return sentences

    def _loaded_parser(self) -> "Parser":
        if self._parser is None:
            from costbuilder.dependency.parser.parser import load_parser

            self._parser = load_parser(self._engine, self._settings.model_file(self.units))
        return self._parser

    def _together(self, texts: list[str], whole_lines: bool, parse: bool) -> list[list[Sentence]]:
        lines_before = np.cumsum([0, *(text.count("\n") for text in texts)]).tolist()
        results: list[list[Sentence]] = [[] for _ in texts]
        owner = 0
        for sentence in self._sentences("".join(texts), whole_lines, parse):
            while sentence.line > lines_before[owner + 1]:
                owner += 1
            sentence.line -= lines_before[owner]
            results[owner].append(sentence)
        return results


def _blocks_of_texts(texts: Iterable[str], whole_lines: bool) -> Iterator[Block]:
    """Numbered blocks in which each text is a document, with lines of its own."""
    document = sentence = 0
    for batch in batched(map(_as_lines, texts), len, BATCH_CHARACTERS):
        lines_before = np.cumsum([0, *(text.count("\n") for text in batch)])
        for block in blocks_of("".join(batch), whole_lines):
            owners = np.searchsorted(lines_before, block.lines) - 1
            lines = block.lines - lines_before[owners]
            yield block._replace(lines=lines, first_sentence=sentence, documents=document + owners)
            sentence += len(lines)
        document += len(batch)


@lru_cache(maxsize=1)
def _unpickled(settings: Settings, cases: File | None) -> Analyzer:
    """A pool sends the analyzer again with every task, and loading it each time would be slow."""
    return Analyzer(**asdict(settings), cases=cases)


def _as_lines(text: str) -> str:
    """With every line ended by a line feed. An empty text is one empty line."""
    if not isinstance(text, str):
        raise TypeError(f"expected a string, not {type(text).__name__}")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text if text.endswith("\n") else text + "\n"
