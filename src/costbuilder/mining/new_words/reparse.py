"""Parsing again the sentences that hold a new word."""

from os import PathLike
from pathlib import Path

import numpy as np
import pyarrow as pa

from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.dependency.parser.parser import load_parser
from costbuilder.kernels import kernel
from costbuilder.lattice.arrays import Batch
from costbuilder.lattice.lookup import MATCH, MAX_MATCHES, find_spelled
from costbuilder.lexicon.store import Lexicon
from costbuilder.mining.annotate import Annotator, batch_of_rows
from costbuilder.mining.columns import to_arrow
from costbuilder.mining.new_words.stems import folded
from costbuilder.mining.parse_files import parses_writer, read_parses


def open_reparser(settings: Settings, cases: str | None, words: str | PathLike[str]) -> Annotator:
    """Load what parsed the corpus, with the new words of a SQLite file."""
    engine = load_engine(settings, new_words=words)
    return Annotator(load_parser(engine, settings.model_file(engine.table.units), cases))


def reparse_shard(annotator: Annotator, parses: Path, out_path: Path) -> None:
    """Copy a shard's parses, with a new one for each sentence in which a new word is spelled."""
    with parses_writer(out_path) as write:
        for rows in read_parses(parses):
            chosen = np.flatnonzero(
                holds_new_word(annotator.parser.engine.lexicon, batch_of_rows(rows))
            )
            if not len(chosen):
                write(rows)
                continue
            sentences = rows.drop_columns("bunsetsu").take(to_arrow(chosen))
            order = np.arange(len(rows))
            order[chosen] = len(rows) + np.arange(len(chosen))
            result, parse = annotator.parse(sentences)
            both = pa.concat_batches([rows, annotator.rows(sentences, result, parse.heads)])
            write(both.take(to_arrow(order)))


def holds_new_word(lexicon: Lexicon, batch: Batch) -> np.ndarray:
    """Flag the sentences in which look-up finds a mined word."""
    flags = np.zeros(len(batch.starts), np.bool_)
    _flag(lexicon, *folded(lexicon, batch), np.empty(MAX_MATCHES, MATCH), flags)
    return flags


@kernel
def _flag(
    lexicon: Lexicon, chars: np.ndarray, extents: np.ndarray, matches: np.ndarray, flags: np.ndarray
) -> None:
    for sentence in range(len(flags)):
        own = chars[extents[sentence].char : extents[sentence + 1].char]
        for start in range(len(own) - 1):
            for index in range(find_spelled(lexicon, lexicon.user_trie, own, start, matches, 0)):
                flags[sentence] |= matches[index].entry >= lexicon.first_mined_entry
