"""Patterns and words for bunsetsu that come without them, from the shipped analyzer."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from costbuilder.sentence import Sentence

if TYPE_CHECKING:
    from costbuilder.analyzer.engine import Engine

NO_PATTERN = "?"


def complete(sentences: Sequence[Sentence], convention: str, *, words: bool = False) -> None:
    """Fill in missing patterns, and with `words` the missing words of those bunsetsu."""
    lacking = [s for s in sentences if not all(bunsetsu.pattern for bunsetsu in s.bunsetsu)]
    if not lacking:
        return
    from costbuilder.analyzer.output.objects import fill_sentences
    from costbuilder.lattice.build import batch_of, cuts_of

    engine = _engine(convention)
    copies = [Sentence(sentence.text) for sentence in lacking]
    result = engine.run(batch_of([copy.text for copy in copies]), cuts_of(lacking))
    fill_sentences(engine, result, copies)
    for sentence, copy in zip(lacking, copies, strict=True):
        # A gap that the file leaves after a bunsetsu is analyzed as part of it.
        found = {bunsetsu.start: bunsetsu for bunsetsu in copy.bunsetsu}
        for bunsetsu in sentence.bunsetsu:
            if bunsetsu.pattern:
                continue
            bunsetsu.pattern = NO_PATTERN
            if analyzed := found.get(bunsetsu.start):
                bunsetsu.pattern, bunsetsu.cost = analyzed.pattern or NO_PATTERN, analyzed.cost
                if words and not bunsetsu.morphemes and analyzed.end == bunsetsu.end:
                    bunsetsu.morphemes = analyzed.morphemes


@cache
def _engine(convention: str) -> "Engine":
    from costbuilder.analyzer.settings import Settings, load_engine

    return load_engine(Settings(units=convention))
