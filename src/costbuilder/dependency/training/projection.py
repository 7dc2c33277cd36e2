"""Gold trees, laid over our own bunsetsu and words."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.evaluation.spans import groups_of
from costbuilder.dependency.parser import context
from costbuilder.lattice.build import NO_CUTS, batch_of, cuts_of
from costbuilder.sentence import Sentence

UNKNOWN = -2


def has_heads(sentence: Sentence) -> bool:
    """Whether any bunsetsu of the sentence is annotated with a head."""
    return any(bunsetsu.head is not None for bunsetsu in sentence.bunsetsu)


def has_arcs(gold: Iterable[Sentence]) -> bool:
    """Whether the gold has a real arc. `analyze` writes the head -1 throughout, which is none."""
    return any(
        bunsetsu.head not in (None, -1) for sentence in gold for bunsetsu in sentence.bunsetsu
    )


def analyze_gold(
    engine: Engine, gold: Sequence[Sentence], keep_spans: bool = True
) -> Iterator[tuple[list[Sentence], Result, np.ndarray]]:
    """Groups of gold sentences, their analysis, and the gold's head for each of its bunsetsu."""
    for group in groups_of(gold):
        cuts = cuts_of(group) if keep_spans else NO_CUTS
        result = engine.run(batch_of([sentence.text for sentence in group]), cuts)
        yield group, result, project_all(group, result)


def project_all(gold: Sequence[Sentence], result: Result) -> np.ndarray:
    """The gold's head for each bunsetsu of our analysis of its text."""
    spans, firsts = result.analysis.bunsetsu.tolist(), result.analysis.first_bunsetsu.tolist()
    heads = [
        head
        for number, sentence in enumerate(gold)
        for head in project_heads(sentence, spans[firsts[number] : firsts[number + 1]])
    ]
    return np.array(heads, np.int32)


def project_heads(gold: Sentence, spans: Sequence[tuple[int, int]]) -> list[int]:
    """The heads that `gold` implies for bunsetsu that may be split differently, or UNKNOWN."""
    starts = [start for start, _ in spans]

    def last_letter(start: int, end: int) -> int:
        return start + len(gold.text[start:end].rstrip())

    ending_at = {last_letter(bunsetsu.start, bunsetsu.end): bunsetsu for bunsetsu in gold.bunsetsu}
    heads = []
    for index, span in enumerate(spans[:-1]):
        bunsetsu, head = ending_at.get(last_letter(*span)), UNKNOWN
        if bunsetsu and bunsetsu.head is not None and bunsetsu.head >= 0:
            target = gold.bunsetsu[bunsetsu.head]
            text = gold.text[target.start : target.end]
            first = bisect_right(starts, target.end - len(text.lstrip())) - 1
            if first > index and last_letter(target.start, target.end) <= spans[first][1]:
                head = first
        heads.append(head)
    return [*heads, context.ROOT] if spans else []
