"""The text of each hash that is counted, written the first time that the hash is met."""

from typing import NamedTuple

import numpy as np

from costbuilder.formats.utf8 import MAX_CODE_BYTES, put_codes, put_string
from costbuilder.kernels import inline, kernel
from costbuilder.lexicon.store import EntryDetails
from costbuilder.mining.word_counts.files import Names
from costbuilder.mining.word_counts.kernels import Parsed
from costbuilder.text.strings import Strings

# A hash that another pushes out of a table of this size is only spelled again.
_REMEMBERED = 1 << 19
_LONGEST_LEMMA = 512


class Text(NamedTuple):
    """A batch's code points, as written and as looked up, and where its sentences start."""

    written: np.ndarray
    folded: np.ndarray
    starts: np.ndarray


class _Out(NamedTuple):
    names: Names
    remembered: np.ndarray


class Speller:
    """Spells the words and relations of batch after batch."""

    def __init__(self, details: EntryDetails) -> None:
        self._details, self._remembered = details, np.zeros(_REMEMBERED, np.uint32)

    def new_names(self, parsed: Parsed, text: Text) -> Names:
        """The hashes of a batch that have not been met lately, with their texts."""
        count = len(parsed.words) + 2 * len(parsed.heads)
        size = 3 * MAX_CODE_BYTES * len(text.written) + _LONGEST_LEMMA * count  # mostly untouched
        texts = Strings(np.empty(size, np.uint8), np.zeros(count + 1, np.int32))
        out = _Out(Names(np.empty(count, np.uint32), texts), self._remembered)
        count = _spell(self._details, parsed, text, out)
        texts = Strings(
            texts.data[: texts.offsets[count]].copy(), texts.offsets[: count + 1].copy()
        )
        return Names(out.names.hashes[:count].copy(), texts)


@kernel
def _spell(details: EntryDetails, parsed: Parsed, text: Text, out: _Out) -> int:
    count, analysis, data = 0, parsed.analysis, out.names.texts.data
    for sentence in range(len(text.starts)):
        written, folded = (
            text.written[text.starts[sentence] :],
            text.folded[text.starts[sentence] :],
        )
        for row in range(analysis.first_bunsetsu[sentence], analysis.first_bunsetsu[sentence + 1]):
            for index in range(analysis.first_token[row], analysis.first_token[row + 1]):
                if _is_new(out, count, parsed.words[index].lemma):
                    at = out.names.texts.offsets[count]
                    count = _close(
                        out, count, _put_token(details, analysis.tokens[index], folded, data, at)
                    )
            features, spans = parsed.bunsetsu.features[row], parsed.bunsetsu.spans[row]
            if _is_new(out, count, features.word):
                word, at = details.words[spans.word], out.names.texts.offsets[count]
                if word.lemma:
                    at = put_string(data, at, details.spellings, word.lemma)
                else:  # the parser hashes a word that the dictionary lacks as it is written
                    codes = folded if word.lemma_hash else written
                    at = put_codes(data, at, codes, spans.word_start, spans.word_end)
                count = _close(out, count, at)
            if spans.relation_end and _is_new(out, count, features.relation):
                at = out.names.texts.offsets[count]
                count = _close(
                    out,
                    count,
                    put_codes(data, at, written, spans.relation_start, spans.relation_end),
                )
    return count


@inline
def _put_token(
    details: EntryDetails, token: np.record, folded: np.ndarray, data: np.ndarray, at: int
) -> int:
    """A compound entry's lemma is its earlier words as they stand, and its last word's lemma."""
    structure = details.structures[token.entry]
    last, end = structure.first_part + structure.part_count - 1, token.start
    lemma = details.words[details.parts[last]].lemma
    if lemma == 0:
        return put_codes(data, at, folded, token.start, token.end)
    for part in range(structure.first_part, last):
        end += details.words[details.parts[part]].length
    return put_string(data, put_codes(data, at, folded, token.start, end), details.spellings, lemma)


@inline
def _is_new(out: _Out, count: int, value: np.uint32) -> bool:
    place = value & (len(out.remembered) - 1)
    if value == 0 or out.remembered[place] == value:
        return False
    out.remembered[place] = out.names.hashes[count] = value
    return True


@inline
def _close(out: _Out, count: int, end: int) -> int:
    out.names.texts.offsets[count + 1] = end
    return count + 1
