"""From a result's arrays to the plain objects of `costbuilder.sentence`."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from costbuilder.analyzer.descriptions import Description
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.morphemes import morphemes_of
from costbuilder.costs.pattern_rewrites import rewritten
from costbuilder.lexicon.arrays import CONTENT
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence


def fill_sentences(
    engine: Engine, result: Result, sentences: Sequence[Sentence], heads: np.ndarray | None = None
) -> None:
    """Give each sentence of the result's batch its bunsetsu."""
    analysis = result.analysis
    morphemes = morphemes_of(engine.details, result.lattice, analysis)
    words, first_word = morphemes.rows.tolist(), morphemes.firsts.tolist()
    spans, firsts = analysis.bunsetsu.tolist(), analysis.first_bunsetsu.tolist()
    patterns, costs = result_patterns(engine, result), result.rows["cost"].tolist()
    shown = result.shown.tolist()
    head_of = [None] * len(spans) if heads is None else heads.tolist()
    for number, sentence in enumerate(sentences):
        text = sentence.text
        sentence.bunsetsu = [
            Bunsetsu(
                start=spans[row][0],
                end=spans[row][1],
                pattern=patterns[row],
                cost=costs[row],
                head=head_of[row],
                morphemes=[
                    _morpheme(start, end, text[start:end], engine.descriptions[word])
                    for start, end, word in words[first_word[row] : first_word[row + 1]]
                ],
            )
            for row in range(firsts[number], firsts[number + 1])
            if shown[row]
        ]


def result_patterns(engine: Engine, result: Result) -> list[str]:
    """Spell out the pattern of each bunsetsu of a result.

    `costs.patterns.patterns_of` gives the same for a corpus, but packs every piece at each call,
    which a single sentence would not repay.
    """
    index, strings = engine.table.patterns, engine.table.pieces
    entries = result.analysis.tokens["entry"]
    pieces = _pieces(engine, result).tolist()
    opens = (engine.lexicon.entries["role"][entries] == CONTENT).tolist()
    firsts = result.analysis.first_token.tolist()
    patterns = []
    for first, stop in pairwise(firsts):
        pattern = strings[index.bare]
        for token in range(first, stop):
            piece = strings[pieces[token]]
            pattern = piece if opens[token] else pattern + piece
        patterns.append(pattern)
    if rewrites := engine.table.rewrites:
        results = {pattern: rewritten(rewrites, pattern) for pattern in set(patterns)}
        return [results[pattern] for pattern in patterns]
    return patterns


def _pieces(engine: Engine, result: Result) -> np.ndarray:
    index = engine.table.patterns
    pieces = index.piece_of[result.analysis.tokens["entry"]]
    if not len(index.pairs):
        return pieces
    from costbuilder.costs.patterns import joined

    # No lemma spans two bunsetsu.
    starts = result.analysis.first_token[:-1]
    apart = joined(index.pairs, np.insert(pieces, starts, index.bare))
    return np.delete(apart, starts + np.arange(len(starts)))


def _morpheme(start: int, end: int, surface: str, description: Description) -> Morpheme:
    lemma, reading, pos, subpos, kind, form, unknown = description
    return Morpheme(
        start, end, surface, lemma or surface, reading or surface, pos, subpos, kind, form, unknown
    )
