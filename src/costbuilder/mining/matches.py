"""The three longest matches over a shard of sentences."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from costbuilder.lattice.analysis import analysis_of
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.longest_match import longest_match
from costbuilder.lattice.rows import MATCHES, Rows, concatenate, rows_of
from costbuilder.lexicon.store import Lexicon
from costbuilder.mining.row_files import rows_writer
from costbuilder.text.batches import batched

# Small enough for a lattice to stay in the processor's cache.
BATCH_CHARACTERS = 50_000
_BATCHES_IN_ROW_GROUP = 10


def prepare(lexicon: Lexicon) -> None:
    """Compile the kernels, if the cache lacks them."""
    _match(lexicon, ["雨が降った。"], 0)


def match_shard(sentences: Iterable[str], out_path: Path, lexicon: Lexicon) -> None:
    """Split a shard's sentences by each of the three matches, and write the rows."""
    with rows_writer(out_path) as write:
        results = _match_all(lexicon, sentences)
        while group := list(islice(results, _BATCHES_IN_ROW_GROUP)):
            for method, parts in zip(MATCHES, zip(*group, strict=True), strict=True):
                write(concatenate(parts), method)


def _match(lexicon: Lexicon, texts: list[str], first_sentence: int) -> list[Rows]:
    lattice = build_lattice(lexicon, batch_of(texts))
    paths = (longest_match(lexicon, lattice, method) for method in MATCHES)
    return [rows_of(analysis_of(lattice, path), first_sentence) for path in paths]


def _match_all(lexicon: Lexicon, sentences: Iterable[str]) -> Iterator[list[Rows]]:
    first = 0
    for texts in batched(sentences, len, BATCH_CHARACTERS):
        yield _match(lexicon, texts, first)
        first += len(texts)
