"""The shipped word counts: raw text parsed with a given model, and counted as the workflow does."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from costbuilder.analyzer.blocks import BATCH_CHARACTERS, blocks_of
from costbuilder.analyzer.count_index import NO_COUNTS, CountIndex, index_of
from costbuilder.analyzer.engine import Result
from costbuilder.corpus.documents import ReadOptions, read_corpus
from costbuilder.corpus.sources import Skip
from costbuilder.costs.word_counts import WordCounts
from costbuilder.dependency.parser.parser import Parse, Parser
from costbuilder.lattice.build import batch_of
from costbuilder.mining.word_counts.counter import counting
from costbuilder.mining.word_counts.files import sum_counts
from costbuilder.text.batches import batched

NEWS = ("news/livedoor.tar.gz", "news/wikinews.txt")
WIKIPEDIA = ("other/kyoto-wikipedia.jsonl.xz",)

Parsed = list[tuple[Result, Parse]]


def sentences_of(data: Path, names: Iterable[str]) -> list[str]:
    """The distinct sentences of some corpora."""
    items = read_corpus([data / name for name in names], ReadOptions())
    text = "".join(item.text for item in items if not isinstance(item, Skip))
    found = (one.text.strip() for block in blocks_of(text, False) for one in block.sentences())
    return list(filter(None, dict.fromkeys(found)))


def parse_all(parser: Parser, sentences: Iterable[str]) -> Parsed:
    """Parse sentences, keeping only what is counted."""
    parsed = []
    for texts in batched(sentences, len, BATCH_CHARACTERS):
        result = parser.engine.run(batch_of(texts))
        parse = parser.parse(result)._replace(candidates=None, constraints=None)
        parsed.append((result._replace(lattice=None, paths=None), parse))
    return parsed


def count(parser: Parser, parsed: Sequence[tuple[Result, Parse]], rates: CountIndex) -> WordCounts:
    """Count parsed text, with no pruning."""
    with TemporaryDirectory() as folder:
        with counting(parser.engine, rates, path := Path(folder, "counts")) as counter:
            for result, parse in parsed:
                counter.add(result, parse)
        return sum_counts([path], pruned=False)


def counts_with_rates(parser: Parser, parsed: Parsed) -> WordCounts:
    """Count the chance of each kind of arc, and then all that is measured against it."""
    rates = count(parser, parsed, NO_COUNTS)
    counts = count(parser, parsed, index_of(rates.rows))
    return WordCounts(np.concatenate([counts.rows, rates.rows]), rates.names | counts.names)
