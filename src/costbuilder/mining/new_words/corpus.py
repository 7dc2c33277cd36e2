"""From the shards' evidence to the corpus's new words."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from costbuilder.costs.new_words import NewWord
from costbuilder.lexicon.store import Lexicon
from costbuilder.mining.new_words.choice import fitting_stems
from costbuilder.mining.new_words.evidence import summed_shards
from costbuilder.mining.new_words.spelling import spell_words
from costbuilder.mining.parse_files import read_parses

MAX_NEW_WORDS = 100_000
_SHARD = 1 << 40  # more sentences than any shard has


def find_new_words(
    evidence: Sequence[Path], parses: Sequence[Path], lexicon: Lexicon
) -> list[NewWord]:
    """Give the new words, most frequent first, from each shard's two files."""
    stems = fitting_stems(summed_shards(evidence, range(0, len(evidence) * _SHARD, _SHARD)))
    wanted, sentences = np.unique(stems["sentence"]), {}
    for shard in np.unique(wanted // _SHARD).tolist():
        first = shard * _SHARD
        for rows in read_parses(parses[shard]):
            start, stop = np.searchsorted(wanted, [first, first + len(rows)])
            for number in wanted[start:stop].tolist():
                sentences[number] = rows["text"][number - first].as_py()
            first += len(rows)
    return spell_words(stems, sentences, lexicon)[:MAX_NEW_WORDS]
