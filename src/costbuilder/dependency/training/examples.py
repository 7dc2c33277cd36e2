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
    set_candidate_atoms,
    set_dependent_atoms,
)
from costbuilder.dependency.parser.features import features_of
from costbuilder.dependency.parser.vocabulary import vocabulary_of
from costbuilder.kernels import kernel
from costbuilder.lattice.build import NO_CUTS, batch_of, cuts_of
from costbuilder.sentence import Sentence

UNKNOWN = -2
_MAX_REPEATS = 3


class Examples(NamedTuple):
    """Training examples, each a choice of the right head among a bunsetsu's candidates."""

    atoms: np.ndarray  # a row for each candidate
    firsts: np.ndarray  # each choice's first row, and one more to close the last
    answers: np.ndarray  # the right row of each choice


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
        spans, firsts = result.analysis.bunsetsu.tolist(), result.analysis.first_bunsetsu.tolist()
        heads = [
            head
            for number, sentence in enumerate(group)
            for head in project_heads(sentence, spans[firsts[number] : firsts[number + 1]])
        ]
        yield group, result, np.array(heads, np.int32)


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


def examples_of(engine: Engine, gold: Sequence[Sentence], other: Sequence[Sentence]) -> Examples:
    """Turn gold trees into training examples.

    `other` follows another convention. Where there is far more of it, `gold` is repeated.
    """
    repeats = min(max(len(other) // (2 * len(gold) + 1), 1), _MAX_REPEATS)
    parts = [
        _empty_examples(0),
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
        bunsetsu, buffer = (
            features_of(engine.details, vocabulary, result),
            _empty_examples(len(heads)),
        )
        count = _follow_gold(
            context.empty_trees(bunsetsu, engine.counts), bunsetsu.firsts, heads, candidates, buffer
        )
        atoms = buffer.atoms[: buffer.firsts[count]].copy()
        atoms[:, context.FOREIGN] = foreign
        yield Examples(atoms, buffer.firsts[: count + 1], buffer.answers[:count])


def _empty_examples(choices: int) -> Examples:
    atoms = np.zeros((choices * context.MAX_CANDIDATES, len(context.ATOMS)), np.uint32)
    return Examples(atoms, np.zeros(choices + 1, np.int64), np.zeros(choices, np.int64))


@kernel
def _follow_gold(
    trees: Tree, firsts: np.ndarray, gold: np.ndarray, buffer: np.ndarray, out: Examples
) -> int:
    """Write an example for each gold arc, and return how many.

    A head that is unknown or crosses an arc gives no example, and a near candidate is attached.
    """
    choices = 0
    for sentence in range(len(firsts) - 1):
        tree = begin_tree(trees, firsts[sentence], firsts[sentence + 1])
        for dependent in range(len(tree.heads) - 2, -1, -1):
            candidates = buffer[: list_candidates(tree, dependent, buffer)]
            head, chosen = gold[firsts[sentence] + dependent], 0
            while candidates[chosen].head < head:
                chosen += 1
            if candidates[chosen].head == head and len(candidates) > 1:
                row = out.firsts[choices]
                for rank in range(len(candidates)):
                    set_dependent_atoms(tree, dependent, out.atoms[row + rank])
                    set_candidate_atoms(tree, dependent, candidates, rank, out.atoms[row + rank])
                out.answers[choices], out.firsts[choices + 1] = row + chosen, row + len(candidates)
                choices += 1
            attach(tree, dependent, candidates[chosen].head)
    return choices
