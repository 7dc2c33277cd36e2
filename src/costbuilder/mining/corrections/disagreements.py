"""The disagreements of a shard: spans that the matches split differently, each with its kind."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from costbuilder.corpus.partitions import keys_of
from costbuilder.corpus.shard_text import ShardText
from costbuilder.lattice.rows import MATCHES, Rows, segments_of
from costbuilder.mining.columns import write_columns
from costbuilder.mining.corrections.file import BAR, kind_name, trimmed
from costbuilder.mining.corrections.kinds import KindCorrector
from costbuilder.mining.row_files import read_results
from costbuilder.text.strings import Strings, unpack_strings

# Between the three matches' parts of one string. No sentence has it.
SEPARATOR = "\n"


def write_disagreements(
    disputed: Path,
    text: ShardText,
    patterns_of: Callable[[Rows], Strings],
    corrector: KindCorrector,
    out_path: Path,
) -> None:
    """Write a row for each disagreement of a shard that `corrector` leaves, for the review queue.

    `kind` has each match's patterns, `splits` its text, and `key` is a hash of the two.
    """
    found = []
    for results in read_results(disputed):
        batch = dict(_disagreements(results, text, patterns_of))
        names = {at: kind_name(kind.split(SEPARATOR)) for at, (kind, _, _) in batch.items()}
        decided = corrector.apply(results, names)
        found += [one for at, one in batch.items() if at not in decided]
    kinds, splits = [kind for kind, _, _ in found], [split for _, split, _ in found]
    places = np.array([place for _, _, place in found], np.int32).reshape(-1, 3)
    keys = keys_of(map(str.__add__, kinds, splits))
    columns = dict(zip(("sentence", "start", "end"), places.T, strict=True))
    write_columns(out_path, {"kind": kinds, "splits": splits, "key": keys, **columns})


def _disagreements(
    results: tuple[Rows, ...], text: ShardText, patterns_of: Callable[[Rows], Strings]
) -> Iterator[tuple[int, tuple[str, str, tuple[int, int, int]]]]:
    """Each disagreement with its place among the segments."""
    firsts = [np.flatnonzero(np.diff(numbers, prepend=-1)) for numbers in segments_of(results)]
    rows = results[0]
    numbers, starts = rows.sentence[firsts[0]].tolist(), rows.start[firsts[0]].tolist()
    ends = rows.end[np.append(firsts[0][1:], len(rows.end)) - 1].tolist()
    sentences = {number: text[number] for number in numbers}
    kinds, splits = [], []
    for rows, first in zip(results, firsts, strict=True):
        spans = zip(rows.sentence.tolist(), rows.start.tolist(), rows.end.tolist(), strict=True)
        pieces = [sentences[number][start:end] for number, start, end in spans]
        patterns = unpack_strings(patterns_of(rows))
        ranges = list(pairwise([*first.tolist(), len(pieces)]))
        kinds.append([BAR.join(patterns[a:b]) for a, b in ranges])
        splits.append([trimmed(BAR.join(pieces[a:b])) for a, b in ranges])
    places = zip(numbers, starts, ends, strict=True)
    rows_found = zip(zip(*kinds, strict=True), zip(*splits, strict=True), places, strict=True)
    for at, (kind, split, place) in enumerate(rows_found):
        # They may differ only in the punctuation at an end, which is in no pattern.
        if split.count(split[0]) < len(MATCHES):
            yield at, (SEPARATOR.join(kind), SEPARATOR.join(split), place)
