"""What the lexicon and the grammar say of each place in a sentence.

They come from `paper` scoring. A tuned model has learned the gold, so a teacher would copy it.
"""

import zlib
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from costbuilder.analyzer.evaluation.scores import bunsetsu_spans
from costbuilder.analyzer.evaluation.spans import analyze_again, groups_of
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.choices import CONVENTIONS
from costbuilder.sentence import Morpheme, Sentence

SLOTS = 1 << 15


class Hints(NamedTuple):
    """One sentence. Each list has an item for the place before each character."""

    text: str
    cuts: list[int]  # a bit for each convention in which a bunsetsu starts here
    slots: list[tuple[int, ...]]  # hashes of the words and characters on both sides


class Grammar:
    """Gives sentences their hints."""

    def __init__(self) -> None:
        self._engines = [load_engine(Settings(units=one, scoring="paper")) for one in CONVENTIONS]

    def hints_of(self, texts: Sequence[str]) -> Iterator[Hints]:
        """Analyze sentences in both conventions."""
        for group in groups_of(map(Sentence, texts)):
            analyses = (analyze_again(engine, group)[1] for engine in self._engines)
            yield from map(_hints_of, zip(*analyses, strict=True))


def _hints_of(analyses: Sequence[Sentence]) -> Hints:
    text = analyses[0].text
    cuts = [0] * len(text)
    for bit, analysis in enumerate(analyses):
        for start, _ in bunsetsu_spans(analysis):
            cuts[start] |= 1 << bit
    words = [word for bunsetsu in analyses[-1].bunsetsu for word in bunsetsu.morphemes]
    pairs = {right.start: (left, right) for left, right in pairwise(words)}
    slots = []
    for place, letter in enumerate(text):
        about_words = _features_of(*pairs[place]) if place in pairs else [""] * 6
        features = enumerate([text[place - 1], letter, *about_words])
        slots.append(tuple(zlib.crc32(f"{n} {one}".encode()) % SLOTS for n, one in features))
    return Hints(text, cuts, slots)


def _features_of(left: Morpheme, right: Morpheme) -> list[str]:
    before, after = left.pos + left.subpos + left.inflection_form, right.pos + right.subpos
    return [
        before,
        after,
        f"{before} {after}",
        left.lemma,
        right.lemma,
        f"{left.surface[-1]} {right.lemma}",
    ]
