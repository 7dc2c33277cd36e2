"""Gold trees, laid over our own bunsetsu and words, as choices among candidate heads."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.evaluation.spans import groups_of
from costbuilder.dependency.parser import context
from costbuilder.dependency.parser.context import (
    Tree,
    attach,
    begin_tree,
    list_candidates,
    see_candidate,
    see_dependent,
)
from costbuilder.dependency.parser.features import units_of
from costbuilder.dependency.parser.vocabulary import vocabulary_of
from costbuilder.kernels import kernel
from costbuilder.lattice.build import NO_CUTS, batch_of, cuts_of
from costbuilder.sentence import Sentence

UNKNOWN = -2
_MAX_REPEATS = 3


class Examples(NamedTuple):
    atoms: np.ndarray  # a row for each candidate
    firsts: np.ndarray  # each choice's first row, and one more to close the last
    answers: np.ndarray  # the right row of each choice


def has_heads(sentence: Sentence) -> bool:
    return any(unit.head is not None for unit in sentence.bunsetsu)


def has_arcs(gold: Iterable[Sentence]) -> bool:
    """`analyze` writes the head -1 for every bunsetsu, which is no tree."""
    return any(unit.head not in (None, -1) for sentence in gold for unit in sentence.bunsetsu)


def analyze_gold(
    engine: Engine, gold: Sequence[Sentence], keep_spans: bool = True
) -> Iterator[tuple[list[Sentence], Result, np.ndarray]]:
    """Groups of gold sentences, their analysis, and the gold's head for each of its bunsetsu."""
    for group in groups_of(gold):
        cuts = cuts_of(group) if keep_spans else NO_CUTS
        result = engine.run(batch_of([sentence.text for sentence in group]), cuts)
        spans, firsts = result.analysis.bunsetsu.tolist(), result.analysis.first_bunsetsu.tolist()
        heads = [
            head
            for number, sentence in enumerate(group)
            for head in project_heads(sentence, spans[firsts[number] : firsts[number + 1]])
        ]
        yield group, result, np.array(heads, np.int32)


def project_heads(gold: Sentence, spans: Sequence[tuple[int, int]]) -> list[int]:
    """The heads that `gold` implies for bunsetsu that may be cut otherwise, or UNKNOWN."""
    starts = [start for start, _ in spans]

    def last_letter(start: int, end: int) -> int:
        return start + len(gold.text[start:end].rstrip())

    ending_at = {last_letter(unit.start, unit.end): unit for unit in gold.bunsetsu}
    heads = []
    for index, span in enumerate(spans[:-1]):
        unit, head = ending_at.get(last_letter(*span)), UNKNOWN
        if unit and unit.head is not None and unit.head >= 0:
            target = gold.bunsetsu[unit.head]
            text = gold.text[target.start : target.end]
            first = bisect_right(starts, target.end - len(text.lstrip())) - 1
            if first > index and last_letter(target.start, target.end) <= spans[first][1]:
                head = first
        heads.append(head)
    return [*heads, context.ROOT] if spans else []


def examples_of(engine: Engine, gold: Sequence[Sentence], other: Sequence[Sentence]) -> Examples:
    """`other` follows another convention. Where there is far more of it, `gold` is repeated."""
    repeats = min(max(len(other) // (2 * len(gold) + 1), 1), _MAX_REPEATS)
    parts = [
        _room_for(0),
        *list(_parts(engine, gold, False)) * repeats,
        *_parts(engine, other, True),
    ]
    origins = np.cumsum([0, *(len(part.atoms) for part in parts)])
    placed = list(zip(parts, origins, strict=False))
    return Examples(
        np.concatenate([part.atoms for part in parts]),
        np.concatenate([[0], *(part.firsts[1:] + origin for part, origin in placed)]),
        np.concatenate([part.answers + origin for part, origin in placed]),
    )


def _parts(engine: Engine, gold: Sequence[Sentence], foreign: bool) -> Iterator[Examples]:
    vocabulary = vocabulary_of(engine.details)
    candidates = np.empty(context.MAX_CANDIDATES, context.CANDIDATE)
    for _, result, heads in analyze_gold(engine, gold, keep_spans=not foreign):
        units, room = units_of(engine.details, vocabulary, result), _room_for(len(heads))
        count = _follow_gold(context.forest_of(units), units.firsts, heads, candidates, room)
        atoms = room.atoms[: room.firsts[count]].copy()
        atoms[:, context.FOREIGN] = foreign
        yield Examples(atoms, room.firsts[: count + 1], room.answers[:count])


def _room_for(choices: int) -> Examples:
    atoms = np.zeros((choices * context.MAX_CANDIDATES, len(context.ATOMS)), np.uint32)
    return Examples(atoms, np.zeros(choices + 1, np.int64), np.zeros(choices, np.int64))


@kernel
def _follow_gold(
    forest: Tree, firsts: np.ndarray, gold: np.ndarray, room: np.ndarray, out: Examples
) -> int:
    """A head that is unknown or crosses an arc teaches nothing, and a near one stands in."""
    choices = 0
    for sentence in range(len(firsts) - 1):
        tree = begin_tree(forest, firsts[sentence], firsts[sentence + 1])
        for unit in range(len(tree.heads) - 2, -1, -1):
            candidates = room[: list_candidates(tree, unit, room)]
            head, chosen = gold[firsts[sentence] + unit], 0
            while candidates[chosen].unit < head:
                chosen += 1
            if candidates[chosen].unit == head and len(candidates) > 1:
                row = out.firsts[choices]
                for rank in range(len(candidates)):
                    see_dependent(tree, unit, out.atoms[row + rank])
                    see_candidate(tree, unit, candidates, rank, out.atoms[row + rank])
                out.answers[choices], out.firsts[choices + 1] = row + chosen, row + len(candidates)
                choices += 1
            attach(tree, unit, candidates[chosen].unit)
    return choices
