"""Sorts wrong splits by the paper's four causes of failure."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.evaluation.scores import bunsetsu_spans
from costbuilder.analyzer.evaluation.spans import analyze_again, groups_of
from costbuilder.lattice.reference import in_lattice
from costbuilder.sentence import Morpheme, Sentence

UNKNOWN_WORD = "unknown word"
PART_OF_SPEECH = "choice of part of speech"
GRAMMAR = "gap in the grammar"
COST_DATA = "gap in the cost data"
CAUSES = (UNKNOWN_WORD, PART_OF_SPEECH, GRAMMAR, COST_DATA)


class Failure(NamedTuple):
    """A wrongly split span between two boundaries that are right, with its cause."""

    cause: str
    gold: Sentence
    expected: str
    found: str


def failures(engine: Engine, gold: Sequence[Sentence]) -> Iterator[Failure]:
    """Analyze the text of gold sentences, and yield each wrongly split span."""
    for group in groups_of(gold):
        result, predicted = analyze_again(engine, group)
        _, guided = analyze_again(engine, group, within_gold=True)
        for row in zip(group, predicted, guided, in_lattice(result.lattice, group), strict=True):
            yield from _failures_of(*row)


def _failures_of(
    gold: Sentence, predicted: Sentence, guided: Sentence, possible: list[bool]
) -> Iterator[Failure]:
    """`guided` is our best analysis within the gold bunsetsu."""
    right, found = ({start for start, _ in bunsetsu_spans(one)} for one in (gold, predicted))
    for start, end in pairwise(sorted(right & found | {0, len(gold.text)})):
        disputed = {place for place in right ^ found if start < place < end}
        if not disputed:
            continue
        chosen, needed = (_words_at(one, disputed) for one in (predicted, guided))
        candidates = zip(gold.bunsetsu, possible, strict=True)
        if any(word.unknown for word in chosen + needed):
            cause = UNKNOWN_WORD
        elif not all(fits for bunsetsu, fits in candidates if start < bunsetsu.end <= end):
            cause = GRAMMAR
        else:
            cause = COST_DATA if _tagged(chosen) == _tagged(needed) else PART_OF_SPEECH
        splits = (_split(gold.text, start, end, cuts) for cuts in (right, found))
        yield Failure(cause, gold, *splits)


def _words_at(sentence: Sentence, places: set[int]) -> list[Morpheme]:
    words = (word for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes)
    return [word for word in words if not places.isdisjoint(range(word.start, word.end + 1))]


def _tagged(words: list[Morpheme]) -> list[tuple[int, int, str]]:
    return [(word.start, word.end, word.pos) for word in words]


def _split(text: str, start: int, end: int, cuts: set[int]) -> str:
    places = sorted({start, end} | {cut for cut in cuts if start < cut < end})
    return "|".join(text[first:stop] for first, stop in pairwise(places))


def describe_failures(found: Sequence[Failure]) -> str:
    """List failures by cause, for a terminal."""
    lines = []
    for cause in CAUSES:
        listed = [failure for failure in found if failure.cause == cause]
        lines.append(f"\n{cause}: {len(listed)}")
        for _, gold, expected, ours in listed:
            lines.append(f"  {gold.file}:{gold.line}: {gold.text}")
            lines += [f"    gold   {expected}", f"    found  {ours}"]
    return "\n".join(lines)
