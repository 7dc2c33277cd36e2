"""An analysis as JUMAN's words: compound entries come apart, and white space is a word."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.homographs import choose_homographs
from costbuilder.formats.utf8 import white_space
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lattice.arrays import Batch, Lattice
from costbuilder.lexicon.arrays import DIGIT, KANJI, KATAKANA, LETTER
from costbuilder.lexicon.store import EntryDetails

# `word` indexes `EntryDetails.words`. Offsets count code points from the start of the sentence.
MORPHEME = np.dtype([("start", "i4"), ("end", "i4"), ("word", "i4")])
# The word of the entry BEGIN, which has the tags of white space.
SPACE_WORD = 0
_NOUN_SCRIPTS = (KANJI, KATAKANA, LETTER, DIGIT)


class Morphemes(NamedTuple):
    """The JUMAN words of a batch, as MORPHEME rows."""

    rows: np.ndarray
    firsts: np.ndarray  # of each bunsetsu, and one more to close the last


def morphemes_of(details: EntryDetails, lattice: Lattice, analysis: Analysis) -> Morphemes:
    """Expand an analysis into JUMAN words, with readings and lemmas chosen in context."""
    morphemes = dictionary_morphemes(details, lattice, analysis)
    choose_homographs(details, lattice, analysis.first_bunsetsu, *morphemes)
    return morphemes


def dictionary_morphemes(details: EntryDetails, lattice: Lattice, analysis: Analysis) -> Morphemes:
    """Expand an analysis's tokens into their entries' own JUMAN words, which cover the text."""
    whole = Morphemes(
        np.empty(2 * len(lattice.chars), MORPHEME), np.zeros(len(analysis.first_token), np.int32)
    )
    _take_apart(details, lattice, analysis, whole)
    return Morphemes(whole.rows[: whole.firsts[-1]], whole.firsts)


def cut_at_spaces(
    morphemes: Morphemes, batch: Batch, first_bunsetsu: np.ndarray
) -> tuple[Morphemes, np.ndarray]:
    """Cut words such as `m(_ _)m` at their white space, for formats that have none in a word.

    Also tells which rows are still whole words. A piece's lemma and reading are its surface.
    """
    rows, origin = morphemes.rows, batch.starts[0]
    blank = white_space(batch.codes[origin : batch.ends[-1]])
    before = np.concatenate(([0], np.cumsum(blank)))
    shifts = np.repeat(batch.starts - origin, np.diff(morphemes.firsts[first_bunsetsu]))
    whole = before[shifts + rows["start"]] == before[shifts + rows["end"]]
    whole |= rows["word"] == SPACE_WORD
    if whole.all():
        return morphemes, whole
    counts = np.ones(len(rows), np.int32)
    pieces: list[tuple[int, int, int]] = []
    for row in np.flatnonzero(~whole):
        (start, end, word), count = rows[row].tolist(), len(pieces)
        for is_space, run in groupby(blank[shifts[row] + start : shifts[row] + end]):
            end = start + len(list(run))
            pieces.append((start, end, SPACE_WORD if is_space else word))
            start = end
        counts[row] = len(pieces) - count
    rows, whole = np.repeat(rows, counts), np.repeat(whole, counts)
    rows[~whole] = np.array(pieces, MORPHEME)
    firsts = np.concatenate(([0], np.cumsum(counts)))[morphemes.firsts]
    return Morphemes(rows, firsts.astype(np.int32)), whole


@kernel
def _take_apart(
    details: EntryDetails, lattice: Lattice, analysis: Analysis, out: Morphemes
) -> None:
    count = 0
    for bunsetsu in range(len(analysis.bunsetsu)):
        span = analysis.bunsetsu[bunsetsu]
        covered = span.start
        for index in range(analysis.first_token[bunsetsu], analysis.first_token[bunsetsu + 1]):
            token = analysis.tokens[index]
            count = _add(out.rows, count, covered, token.start, SPACE_WORD)
            structure, char = details.structures[token.entry], lattice.nodes[token.node].start
            covered, last = token.start, structure.first_part + structure.part_count - 1
            for part in range(structure.first_part, last):
                char += details.words[details.parts[part]].length
                end = lattice.chars[char].start
                count, covered = _add(out.rows, count, covered, end, details.parts[part]), end
            bound = structure.bound and _in_compound(lattice, token, span)
            word = structure.bound if bound else details.parts[last]
            count = _add(out.rows, count, covered, token.end, word)
            covered = token.end
        count = _add(out.rows, count, covered, span.end, SPACE_WORD)
        out.firsts[bunsetsu + 1] = count


@inline
def _in_compound(lattice: Lattice, token: np.record, span: np.record) -> bool:
    node = lattice.nodes[token.node]
    before, after = lattice.chars[node.start - 1], lattice.chars[node.end]
    if token.start > span.start and before.end == token.start and before.script in _NOUN_SCRIPTS:
        return True
    return token.end == after.start < span.end and after.script in _NOUN_SCRIPTS


@inline
def _add(rows: np.ndarray, count: int, start: int, end: int, word: int) -> int:
    if start == end:
        return count
    rows[count].start, rows[count].end, rows[count].word = start, end, word
    return count + 1
