"""An analysis as JUMAN's words: compound entries come apart, and white space is a word."""

from typing import NamedTuple

import numpy as np

from costbuilder.kernels import kernel, step
from costbuilder.lattice.analysis import Analysis
from costbuilder.lattice.arrays import Lattice
from costbuilder.lexicon.arrays import DIGIT, KANJI, KATAKANA, LETTER
from costbuilder.lexicon.store import Glossary

# `word` indexes `Glossary.words`. Offsets count code points from the start of the sentence.
MORPHEME = np.dtype([("start", "i4"), ("end", "i4"), ("word", "i4")])
# The word of the entry BEGIN, which has the tags of white space.
SPACE_WORD = 0
_NOUN_SCRIPTS = (KANJI, KATAKANA, LETTER, DIGIT)


class Morphemes(NamedTuple):
    rows: np.ndarray
    firsts: np.ndarray  # of each bunsetsu, and one more to close the last


def morphemes_of(glossary: Glossary, lattice: Lattice, analysis: Analysis) -> Morphemes:
    whole = Morphemes(
        np.empty(2 * len(lattice.chars), MORPHEME), np.zeros(len(analysis.first_token), np.int32)
    )
    _take_apart(glossary, lattice, analysis, whole)
    return Morphemes(whole.rows[: whole.firsts[-1]], whole.firsts)


@kernel
def _take_apart(glossary: Glossary, lattice: Lattice, analysis: Analysis, out: Morphemes) -> None:
    count = 0
    for bunsetsu in range(len(analysis.bunsetsu)):
        span = analysis.bunsetsu[bunsetsu]
        covered = span.start
        for index in range(analysis.first_token[bunsetsu], analysis.first_token[bunsetsu + 1]):
            token = analysis.tokens[index]
            count = _add(out.rows, count, covered, token.start, SPACE_WORD)
            detail, char = glossary.details[token.entry], lattice.nodes[token.node].start
            covered, last = token.start, detail.first_part + detail.part_count - 1
            for part in range(detail.first_part, last):
                char += glossary.words[glossary.parts[part]].length
                end = lattice.chars[char].start
                count, covered = _add(out.rows, count, covered, end, glossary.parts[part]), end
            bound = detail.bound and _in_compound(lattice, token, span)
            word = detail.bound if bound else glossary.parts[last]
            count = _add(out.rows, count, covered, token.end, word)
            covered = token.end
        count = _add(out.rows, count, covered, span.end, SPACE_WORD)
        out.firsts[bunsetsu + 1] = count


@step
def _in_compound(lattice: Lattice, token: np.record, span: np.record) -> bool:
    node = lattice.nodes[token.node]
    before, after = lattice.chars[node.start - 1], lattice.chars[node.end]
    if token.start > span.start and before.end == token.start and before.script in _NOUN_SCRIPTS:
        return True
    return token.end == after.start < span.end and after.script in _NOUN_SCRIPTS


@step
def _add(rows: np.ndarray, count: int, start: int, end: int, word: int) -> int:
    if start == end:
        return count
    rows[count].start, rows[count].end, rows[count].word = start, end, word
    return count + 1
