"""Rebuild what the lexicon derives from SudachiDict and the corpora, in lexicon/data.

    pip install -e '.[rebuild]'
    python shipping/dictionary.py DATA_FOLDER

It writes the added words and readings, and then, with those in the lexicon, the decision lists that
choose among homographs. Run shipping/rebuild.py afterwards, so that the models see the new words.
"""

import gc
import lzma
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import sudachi
from counts import NEWS, WIKIPEDIA, sentences_of
from homographs import Labeller, examples_of, learned_rules, unknown_words
from words import added_words, missing_readings, unknown_readings

from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.formats.gold import read_gold
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.grammar import DATA
from costbuilder.lexicon.homographs import LEARNED_RULES, Subject
from costbuilder.lexicon.jumandic import Word, read_words
from costbuilder.lexicon.supplement import (
    ADDED_WORDS,
    MISSING_READINGS,
    UNKNOWN_READINGS,
    AddedWord,
)

# KWDLC states no licence, so nothing shipped may learn from it. wac-dev is kept for measuring.
GOLD = "gold/wac-train.knp.gz"
# The articles on Kyoto would outweigh the news with their old names and readings.
WIKIPEDIA_STEP = 4
MAX_SENTENCE_LENGTH = 500
RULE_COLUMNS = (*Subject._fields, "left", "right", "chosen_lemma", "chosen_stem")


def write_rows(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write one of the lexicon's compressed tables."""
    text = "".join("\t".join(map(str, row)) + "\n" for row in (header, *rows))
    (DATA / name).write_bytes(lzma.compress(text.encode()))


def jumandic_words() -> list[Word]:
    """jumandic's words, spelled as they are looked up."""
    return [w._replace(surface=fold(w.surface), lemma=fold(w.lemma)) for w in read_words()]


def rebuild(data: Path) -> None:
    """Rebuild the four tables."""
    sentences = sentences_of(data, NEWS) + sentences_of(data, WIKIPEDIA)[::WIKIPEDIA_STEP]
    sentences = [one for one in sentences if len(one) <= MAX_SENTENCE_LENGTH]
    read, gold, known = sudachi.read(sentences), list(read_gold(data / GOLD)), jumandic_words()
    write_rows(MISSING_READINGS, ("lemma", "reading"), missing_readings(known).items())
    short = list(sudachi.short_words())
    added = added_words(known, short, sentences, read, gold)
    write_rows(ADDED_WORDS, AddedWord._fields, added)

    # Only now is the lexicon compiled, so it has the new words.
    labeller = Labeller(load_engine(Settings(units="kyoto")), known)
    examples = examples_of(labeller, gold, sentences, read)
    write_rows(LEARNED_RULES, RULE_COLUMNS, learned_rules(examples))
    surfaces = {word.surface for word in known} | {word.lemma for word in added}
    readings = unknown_readings(short, surfaces, unknown_words(examples))
    write_rows(UNKNOWN_READINGS, ("surface", "reading"), readings.items())


if __name__ == "__main__":
    gc.disable()  # it would walk millions of live words again and again
    rebuild(Path(sys.argv[1]))
