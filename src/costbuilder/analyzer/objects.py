"""From a result's arrays to the plain objects of `costbuilder.units`."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise

from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.morphemes import morphemes_of
from costbuilder.lexicon.records import CONTENT, string_at, unpack_strings
from costbuilder.lexicon.store import load_glossary
from costbuilder.units import Bunsetsu, Morpheme, Sentence


def fill_sentences(engine: Engine, result: Result, sentences: Sequence[Sentence]) -> None:
    """Give each sentence of the result's batch its bunsetsu."""
    analysis = result.analysis
    morphemes = morphemes_of(load_glossary(), result.lattice, analysis)
    words, first_word = morphemes.rows.tolist(), morphemes.firsts.tolist()
    spans, firsts = analysis.bunsetsu.tolist(), analysis.first_bunsetsu.tolist()
    patterns, costs = patterns_of(engine, result), result.rows["cost"].tolist()
    shown = result.shown.tolist()
    for number, sentence in enumerate(sentences):
        text = sentence.text
        sentence.bunsetsu = [
            Bunsetsu(
                start=spans[unit][0],
                end=spans[unit][1],
                pattern=patterns[unit],
                cost=costs[unit],
                morphemes=[
                    _morpheme(start, end, text[start:end], word)
                    for start, end, word in words[first_word[unit] : first_word[unit + 1]]
                ],
            )
            for unit in range(firsts[number], firsts[number + 1])
            if shown[unit]
        ]


def patterns_of(engine: Engine, result: Result) -> list[str]:
    index, strings = engine.table.patterns, engine.table.pieces
    entries = result.analysis.tokens["entry"]
    pieces = index.piece_of[entries].tolist()
    opens = (engine.lexicon.entries["role"][entries] == CONTENT).tolist()
    firsts = result.analysis.first_token.tolist()
    patterns = []
    for first, stop in pairwise(firsts):
        pattern = strings[index.bare]
        for token in range(first, stop):
            piece = strings[pieces[token]]
            pattern = piece if opens[token] else pattern + piece
        patterns.append(pattern)
    return patterns


def _morpheme(start: int, end: int, surface: str, word: int) -> Morpheme:
    lemma, reading, pos, subpos, kind, form, unknown = _described(word)
    return Morpheme(
        start, end, surface, lemma or surface, reading or surface, pos, subpos, kind, form, unknown
    )


@lru_cache(maxsize=1 << 17)
def _described(word: int) -> tuple[str, str, str, str, str, str, bool]:
    glossary = load_glossary()
    row = glossary.words[word]
    lemma, reading = (string_at(glossary.spellings, row[key]) for key in ("lemma", "reading"))
    pos, subpos, kind, form = _tags()[row["tag"]]
    return lemma, reading, pos, subpos, kind, form, bool(row["unknown"])


@cache
def _tags() -> list[list[str]]:
    return [tag.split(",") for tag in unpack_strings(load_glossary().tags)]
