"""Joining the shards' parses into the tables of the annotated corpus."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from costbuilder.corpus.tables import table_writer
from costbuilder.costs.table import UNSEEN, CostTable
from costbuilder.lattice.rows import Rows
from costbuilder.lexicon.store import EntryDetails
from costbuilder.mining.columns import flattened, optional_text, text_to_arrow, to_arrow, to_numpy
from costbuilder.mining.found import Found, FoundCounter
from costbuilder.mining.parse_files import read_parses
from costbuilder.text.strings import Strings, unpack_strings

# The rows in a row group: each is some thousands of sentences, which a lookup reads whole.
_SENTENCE_ROWS, _BUNSETSU_ROWS, _WORD_ROWS = 1 << 13, 1 << 17, 1 << 17
_TAGS = ("pos", "subpos", "inflection_type", "inflection_form")


class ParsedShard(NamedTuple):
    """A shard's file of parses, and the number of its part's first document."""

    path: Path
    first_document: int


class _Batch(NamedTuple):
    """Some sentences and their bunsetsu, numbered for the whole corpus."""

    rows: pa.RecordBatch
    documents: np.ndarray
    sentences: np.ndarray
    bunsetsu: pa.StructArray
    owners: np.ndarray  # each bunsetsu's row of `rows`
    positions: np.ndarray


def parsed_shards(files: Iterable[str], first_documents: Iterable[int]) -> list[ParsedShard]:
    """Pair each shard's file with the first document of its part."""
    return [ParsedShard(Path(f), first) for f, first in zip(files, first_documents, strict=True)]


def write_text_tables(
    shards: Iterable[ParsedShard],
    details: EntryDetails,
    sentences_path: Path,
    words_path: Path,
    vocabulary_path: Path,
) -> None:
    """Write the tables that no pattern rule bears on, but for that of the documents."""
    used = np.zeros(len(details.words), np.bool_)
    with (
        table_writer(sentences_path, _SENTENCE_ROWS) as write_sentences,
        table_writer(words_path, _WORD_ROWS) as write_words,
    ):
        for batch in _batches(shards):
            write_sentences(
                {"document": to_arrow(batch.documents), "sentence": to_arrow(batch.sentences)}
                | {name: batch.rows[name] for name in ("text", "line", "offset")}
            )
            firsts, words = flattened(batch.bunsetsu.field("morphemes"))
            used[to_numpy(words.field("word"))] = True
            write_words(
                {
                    "sentence": to_arrow(np.repeat(batch.sentences[batch.owners], np.diff(firsts))),
                    "position": to_arrow(np.repeat(batch.positions, np.diff(firsts))),
                    "start": words.field("start"),
                    "end": words.field("end"),
                    "morpheme": words.field("word"),
                }
            )
    with table_writer(vocabulary_path, _WORD_ROWS) as write:
        write(_vocabulary(details, np.flatnonzero(used).astype(np.int32)))


def write_bunsetsu(
    shards: Iterable[ParsedShard],
    patterns_of: Callable[[Rows], Strings],
    table: CostTable,
    path: Path,
) -> dict[str, Found]:
    """Write the table of bunsetsu, adding each one's pattern and its cost in the mined table.

    Returns what it holds of each pattern.
    """
    counter = FoundCounter()
    cost_of = dict(zip(table.patterns, table.costs, strict=True))
    with table_writer(path, _BUNSETSU_ROWS, units=table.units) as write:
        for batch in _batches(shards):
            field = batch.bunsetsu.field
            firsts, entries = flattened(field("entries"))
            spans = to_numpy(field("start")), to_numpy(field("end"))
            patterns = text_to_arrow(
                patterns_of(Rows(batch.owners, *spans, firsts, to_numpy(entries)))
            )
            counter.add(patterns, field("word"))
            encoded = patterns.dictionary_encode()
            costs = [cost_of.get(one, cost_of[UNSEEN]) for one in encoded.dictionary.to_pylist()]
            write(
                {
                    "document": to_arrow(batch.documents[batch.owners]),
                    "sentence": to_arrow(batch.sentences[batch.owners]),
                    "position": to_arrow(batch.positions),
                    **{name: field(name) for name in ("start", "end", "text")},
                    "pattern": patterns,
                    **{name: field(name) for name in ("word", "pos", "head", "head_word")},
                    "cost": to_arrow(np.array(costs, np.int32)[to_numpy(encoded.indices)]),
                }
            )
    return counter.by_pattern()


def _batches(shards: Iterable[ParsedShard]) -> Iterator[_Batch]:
    count = 0
    for shard in shards:
        for rows in read_parses(shard.path):
            firsts, bunsetsu = flattened(rows["bunsetsu"])
            owners = np.repeat(np.arange(len(rows)), np.diff(firsts))
            positions = np.arange(len(bunsetsu), dtype=np.int32) - firsts[owners]
            documents = to_numpy(rows["document"]) + shard.first_document
            sentences = np.arange(count, count + len(rows))
            count += len(rows)
            yield _Batch(rows, documents, sentences, bunsetsu, owners, positions)


def _vocabulary(details: EntryDetails, numbers: np.ndarray) -> dict[str, Any]:
    words, spellings = details.words[numbers], text_to_arrow(details.spellings)
    tags = zip(*(tag.split(",") for tag in unpack_strings(details.tags)), strict=True)
    return {
        "morpheme": to_arrow(numbers),
        # The dictionary has no spelling for what is the same as the surface.
        **{n: spellings.take(to_arrow(words[n], words[n] != 0)) for n in ("lemma", "reading")},
        **{
            name: optional_text(values).take(to_arrow(words["tag"]))
            for name, values in zip(_TAGS, tags, strict=True)
        },
        "unknown": to_arrow(words["unknown"]).cast(pa.bool_()),
    }
