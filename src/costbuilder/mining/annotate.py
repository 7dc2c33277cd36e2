"""Parsing every sentence of a shard."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import pyarrow as pa

from costbuilder.analyzer.blocks import BATCH_CHARACTERS
from costbuilder.analyzer.engine import Result
from costbuilder.analyzer.morphemes import morphemes_of
from costbuilder.analyzer.settings import Settings
from costbuilder.atomic import scratch_folder
from costbuilder.corpus.shard_text import ShardText
from costbuilder.dependency.parser.parser import Parse, Parser, open_parser
from costbuilder.dependency.parser.vocabulary import hashes_of, word_rules
from costbuilder.lattice.arrays import Batch
from costbuilder.mining.columns import lists_of, text_to_arrow, to_arrow, to_strings
from costbuilder.mining.content_words import Text, content_words, word_rules_of
from costbuilder.mining.new_words.evidence import Collector
from costbuilder.mining.parse_files import parses_writer
from costbuilder.mining.word_counts.counter import counting
from costbuilder.text.sentences import code_points
from costbuilder.text.strings import Strings, pack_strings


class Annotator:
    """Parses batches of sentences, and adds the parse to their rows as `parse_files` describes."""

    def __init__(self, parser: Parser) -> None:
        self.parser, self._details = parser, parser.engine.details
        self._rules = word_rules_of(self._details, hashes_of(word_rules()["light_verbs"]))

    def parse(self, sentences: pa.RecordBatch) -> tuple[Result, Parse]:
        """Analyze the column `text`, and find the heads."""
        result = self.parser.engine.run(batch_of_rows(sentences))
        return result, self.parser.parse(result)

    def rows(self, sentences: pa.RecordBatch, result: Result, heads: np.ndarray) -> pa.RecordBatch:
        """The sentences, with their parse as the column `bunsetsu`."""
        analysis, data = result.analysis, to_strings(sentences["text"]).data
        spans, firsts = analysis.bunsetsu, analysis.first_bunsetsu
        text = Text(data, _byte_of(data), np.repeat(result.batch.starts, np.diff(firsts)))
        # Bunsetsu cover their sentences, so their texts are the same bytes, cut elsewhere.
        cuts = np.append(text.byte_of[text.origins + spans["start"]], len(data)).astype(np.int32)
        spelled, pos = content_words(self._details, self._rules, analysis, text)
        words, head_rows = text_to_arrow(spelled), np.repeat(firsts[:-1], np.diff(firsts)) + heads
        morphemes = morphemes_of(self._details, result.lattice, analysis)
        fields = ("start", "end", "word")
        parts = pa.StructArray.from_arrays([to_arrow(morphemes.rows[f]) for f in fields], fields)
        columns = {
            "start": to_arrow(spans["start"]),
            "end": to_arrow(spans["end"]),
            "text": text_to_arrow(Strings(data, cuts)),
            "word": words,
            "pos": text_to_arrow(self._rules.parts_of_speech).take(to_arrow(pos)),
            "head": to_arrow(heads.astype(np.int32)),
            "head_word": words.take(to_arrow(head_rows, heads >= 0)),
            "entries": lists_of(analysis.first_token, to_arrow(analysis.tokens["entry"])),
            "morphemes": lists_of(morphemes.firsts, parts),
        }
        bunsetsu = pa.StructArray.from_arrays(list(columns.values()), list(columns))
        return sentences.append_column("bunsetsu", lists_of(firsts, bunsetsu))


def batch_of_rows(sentences: pa.RecordBatch) -> Batch:
    """The column `text`, as an engine takes it."""
    data, offsets = to_strings(sentences["text"])
    bounds = np.searchsorted(_byte_of(data), offsets).astype(np.int64)
    return Batch(code_points(data.tobytes().decode()), bounds[:-1], bounds[1:])


def open_annotator(
    units: str, user_dict: str | None, model: str | None, cases: str | None
) -> Annotator:
    """Load the shipped table, with the shipped model or the user's."""
    return Annotator(open_parser(Settings(units=units, user_dict=user_dict, model=model), cases))


def prepare(annotator: Annotator, scratch: Path) -> None:
    """Compile the kernels and the shipped table, if the cache lacks them."""
    texts = text_to_arrow(pack_strings(["雨が降った。"]))
    sentences = pa.RecordBatch.from_arrays([texts], ["text"])
    result, parse = annotator.parse(sentences)
    annotator.rows(sentences, result, parse.heads)
    engine = annotator.parser.engine
    Collector(engine).add(result.batch, result.analysis)
    with (
        scratch_folder(scratch) as folder,
        counting(engine, engine.mined(), folder / "counts") as counter,
    ):
        counter.add(result, parse)


def annotate_shard(
    annotator: Annotator,
    shard: ShardText,
    repeats: np.ndarray | None,
    out_path: Path,
    counts_path: Path,
    stems_path: Path,
) -> None:
    """Parse a shard's sentences, but for those that `repeats` flags, and count their words."""
    engine = annotator.parser.engine
    stems = Collector(engine)
    with parses_writer(out_path) as write, counting(engine, engine.mined(), counts_path) as counter:
        for sentences in _batches(shard.batches(), repeats):
            result, parse = annotator.parse(sentences)
            write(annotator.rows(sentences, result, parse.heads))
            counter.add(result, parse)
            stems.add(result.batch, result.analysis)
    stems.write(stems_path)


def _batches(
    groups: Iterable[pa.RecordBatch], repeats: np.ndarray | None
) -> Iterator[pa.RecordBatch]:
    first = 0
    for group in groups:
        if repeats is not None:
            kept = np.flatnonzero(~repeats[first : first + len(group)])
            first, group = first + len(group), group.take(to_arrow(kept))
        if len(group):
            data, offsets = to_strings(group["text"])
            batch_of = np.searchsorted(_byte_of(data), offsets[:-1]) // BATCH_CHARACTERS
            cuts = [*np.unique(batch_of, return_index=True)[1].tolist(), len(group)]
            yield from (group.slice(start, end - start) for start, end in pairwise(cuts))


def _byte_of(data: np.ndarray) -> np.ndarray:
    """Where each character of UTF-8 text starts, and where the last one ends."""
    return np.flatnonzero(np.append((data & 0xC0) != 0x80, True))
