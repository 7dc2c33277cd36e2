"""What the word counts say of a pair of words, for `--explain`."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import CountIndex, figures_of
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.costs.word_counts import NEIGHBOURS, keys_of
from costbuilder.lexicon.arrays import CONTENT, string_hash
from costbuilder.lexicon.characters import fold
from costbuilder.text.cells import printable


class CountedPair(NamedTuple):
    """How often a pair was seen in the raw text, and how often chance would have had it."""

    pair: str
    seen: int
    expected: float

    def as_json(self) -> dict[str, Any]:
        """Give the pair as `jsonl` shows it."""
        return self._asdict()

    def as_text(self) -> str:
        """Give the pair as a line for people."""
        seen, expected = self.seen, round(self.expected)
        return (
            f"{printable(self.pair)}, seen {seen} time{'s' * (seen != 1)}"
            f" where {expected} {'was' if expected == 1 else 'were'} expected"
        )


def counted(counts: CountIndex, label: str, table: int, *texts: str) -> list[CountedPair]:
    """The row of a table that counts these texts, under a label, if there is one."""
    key = keys_of(table, *np.array([[string_hash(text)] for text in texts], np.uint32))
    seen, expected = figures_of(counts, key)[0].tolist()
    return [CountedPair(label, round(seen), round(expected, 2))] if seen or expected else []


def neighbours_at(
    engine: Engine, result: Result, sentence: int, places: set[int]
) -> list[CountedPair]:
    """The counts of the content words that meet at some places in a sentence."""
    analysis, codes = result.analysis, result.batch.codes[result.batch.starts[sentence] :]
    first, stop = analysis.first_token[analysis.first_bunsetsu[sentence : sentence + 2]].tolist()
    pairs = []
    for two in pairwise(analysis.tokens[first:stop].tolist()):
        if two[1][0] in places and all(
            engine.lexicon.entries[one[2]]["role"] == CONTENT for one in two
        ):
            lemmas = [_lemma(engine, codes[start:end], entry) for start, end, entry, _ in two]
            pairs += counted(engine.counts, "+".join(lemmas), NEIGHBOURS, *lemmas)
    return pairs


def _lemma(engine: Engine, codes: np.ndarray, entry: int) -> str:
    details, text = engine.details, fold("".join(map(chr, codes.tolist())))
    structure = details.structures[entry]
    first = int(structure["first_part"])
    *earlier, last = details.parts[first : first + int(structure["part_count"])].tolist()
    lemma = engine.descriptions[last][0]
    return text[: int(details.words["length"][earlier].sum())] + lemma if lemma else text
