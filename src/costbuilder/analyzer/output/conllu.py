"""A block's analysis as the arrays that the CoNLL-U writer takes."""

from functools import cache

import numpy as np

from costbuilder.analyzer.blocks import Block
from costbuilder.analyzer.engine import Result
from costbuilder.analyzer.morphemes import SPACE_WORD, cut_at_spaces, morphemes_of
from costbuilder.formats.conllu_writer import (
    SENTENCE,
    WORD,
    Sentences,
    TagSet,
    tag_set,
    write_conllu,
)
from costbuilder.formats.universal import lemma_numbers
from costbuilder.lexicon.arrays import string_hash
from costbuilder.lexicon.store import EntryDetails, load_details
from costbuilder.text.strings import unpack_strings


def format_conllu(
    details: EntryDetails, block: Block, result: Result, heads: np.ndarray | None
) -> bytes:
    """Write a block's analysis as CoNLL-U."""
    text, starts, ends = block.own_text()
    sentences = np.empty(len(starts), SENTENCE)
    columns = (starts, ends, block.file_of, block.document_numbers(), block.lines, block.offsets)
    for name, column in zip(SENTENCE.names or (), columns, strict=True):
        sentences[name] = column

    first_bunsetsu = result.analysis.first_bunsetsu
    morphemes = morphemes_of(details, result.lattice, result.analysis)
    (rows, firsts), whole = cut_at_spaces(morphemes, result.batch, first_bunsetsu)
    kept = np.flatnonzero((rows["word"] != SPACE_WORD) & np.repeat(result.shown, np.diff(firsts)))
    first_word, rows, whole = np.searchsorted(kept, firsts), rows.take(kept), whole[kept]
    shifts = np.repeat(starts, np.diff(first_word[first_bunsetsu]))
    words, known = np.empty(len(rows), WORD), details.words.take(rows["word"])
    words["start"], words["end"] = shifts + rows["start"], shifts + rows["end"]
    words["lemma"], words["reading"] = known["lemma"] * whole, known["reading"] * whole
    words["tag"], words["rule_lemma"] = known["tag"], _rule_lemmas(known["lemma_hash"]) * whole

    spellings = details.spellings
    given = Sentences(
        text, sentences, block.files, first_bunsetsu, heads, first_word, words, spellings, _tags()
    )
    return write_conllu(given, keep_blank=block.whole_lines, compose=True)


@cache
def _tags() -> TagSet:
    return tag_set([tag.split(",") for tag in unpack_strings(load_details().tags)])


def _rule_lemmas(hashes: np.ndarray) -> np.ndarray:
    known, numbers = _hashed_lemmas()
    places = np.searchsorted(known[:-1], hashes)
    return np.where(known[places] == hashes, numbers[places], 0)


@cache
def _hashed_lemmas() -> tuple[np.ndarray, np.ndarray]:
    hashes = np.array([string_hash(lemma) for lemma in lemma_numbers()], np.uint32)
    return np.sort(hashes), np.argsort(hashes)
