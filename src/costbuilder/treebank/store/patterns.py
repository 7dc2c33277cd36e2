"""Patterns and words for bunsetsu that come without them, from the shipped analyzer."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from costbuilder.sentence import Sentence

if TYPE_CHECKING:
    from costbuilder.analyzer.engine import Engine

NO_PATTERN = "?"


def complete(sentences: Sequence[Sentence], units: str, *, words: bool = False) -> None:
    """Fill in missing patterns, and with `words` the missing words of those bunsetsu."""
    lacking = [s for s in sentences if not all(unit.pattern for unit in s.bunsetsu)]
    if not lacking:
        return
    from costbuilder.analyzer.output.objects import fill_sentences
    from costbuilder.lattice.build import batch_of, cuts_of

    engine = _engine(units)
    copies = [Sentence(sentence.text) for sentence in lacking]
    result = engine.run(batch_of([copy.text for copy in copies]), cuts_of(lacking))
    fill_sentences(engine, result, copies)
    for sentence, copy in zip(lacking, copies, strict=True):
        # A gap that the file leaves after a bunsetsu is analyzed as part of it.
        found = {unit.start: unit for unit in copy.bunsetsu}
        for unit in sentence.bunsetsu:
            if unit.pattern:
                continue
            unit.pattern = NO_PATTERN
            if analyzed := found.get(unit.start):
                unit.pattern, unit.cost = analyzed.pattern or NO_PATTERN, analyzed.cost
                if words and not unit.morphemes and analyzed.end == unit.end:
                    unit.morphemes = analyzed.morphemes


@cache
def _engine(units: str) -> "Engine":
    from costbuilder.analyzer.settings import Settings, load_engine

    return load_engine(Settings(units=units))
