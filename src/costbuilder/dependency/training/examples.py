"""Trees as training examples: choices among a bunsetsu's candidate heads."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import CountIndex
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.dependency.parser import context
from costbuilder.dependency.parser.context import (
    Tree,
    attach,
    begin_tree,
    list_candidates,
    set_candidate_atoms,
    set_dependent_atoms,
)
from costbuilder.dependency.parser.features import BunsetsuFeatures, features_of
from costbuilder.dependency.parser.vocabulary import vocabulary_of
from costbuilder.dependency.training.projection import (
    analyze_gold,
    has_arcs,
    has_heads,
    project_all,
)
from costbuilder.formats.doubted import Doubted
from costbuilder.kernels import kernel
from costbuilder.sentence import Bunsetsu, Sentence
from costbuilder.text.batches import batched

# Where a tree came from. This is the atom `foreign`, so what a source does differently is learned
# apart, and has no say in parsing.
GOLD, OTHER_CONVENTION, LABELS = range(3)

_BLOCK_CHARACTERS = 1 << 14
_ANSWER = np.dtype([("head", "i4"), ("rival", "i4"), ("share", "f4")])


class Block(NamedTuple):
    """Some trees, analyzed. They take a tenth of the room of their examples."""

    bunsetsu: BunsetsuFeatures
    answers: np.ndarray
    source: int


class Examples(NamedTuple):
    """Training examples, each a choice among a bunsetsu's candidates."""

    atoms: np.ndarray  # a row for each candidate
    targets: np.ndarray  # the probability that each should get
    firsts: np.ndarray  # each choice's first row, and one more to close the last


def blocks_of(engine: Engine, trees: Iterable[Sentence], source: int) -> Iterator[Block]:
    """Analyze trees. Only gold in our convention keeps its bunsetsu; others are split anew."""
    vocabulary = vocabulary_of(engine.details)
    for part in batched(filter(has_heads, trees), lambda one: len(one.text), _BLOCK_CHARACTERS):
        if not has_arcs(part):
            continue
        for group, result, heads in analyze_gold(engine, part, keep_spans=source == GOLD):
            answers = np.zeros(len(heads), _ANSWER)
            answers["head"] = heads
            if source == LABELS:
                answers["rival"], answers["share"] = _rivals(group, result)
            yield Block(features_of(engine.details, vocabulary, result), answers, source)


def examples_of(block: Block, counts: CountIndex) -> Examples:
    """Turn a block's trees into training examples."""
    size = len(block.answers)
    out = Examples(
        np.zeros((size * context.MAX_CANDIDATES, len(context.ATOMS)), np.uint32),
        np.zeros(size * context.MAX_CANDIDATES, np.float32),
        np.zeros(size + 1, np.int64),
    )
    trees = context.empty_trees(block.bunsetsu, counts)
    candidates = np.empty(context.MAX_CANDIDATES, context.CANDIDATE)
    choices = _follow_answers(trees, block.bunsetsu.firsts, block.answers, candidates, out)
    rows = out.firsts[choices]
    out.atoms[:rows, context.FOREIGN] = block.source
    return Examples(out.atoms[:rows], out.targets[:rows].copy(), out.firsts[: choices + 1].copy())


def _rivals(group: list[Sentence], result: Result) -> tuple[np.ndarray, np.ndarray]:
    """The rival head of each of our bunsetsu, and its share."""
    swapped, shares = [], []
    ends, firsts = result.analysis.bunsetsu.tolist(), result.analysis.first_bunsetsu.tolist()
    for number, sentence in enumerate(group):
        doubted = {one.end: one for one in sentence.bunsetsu if isinstance(one, Doubted)}
        bunsetsu = [
            Bunsetsu(one.start, one.end, head=doubted[one.end].rival) if one.end in doubted else one
            for one in sentence.bunsetsu
        ]
        swapped.append(replace(sentence, bunsetsu=bunsetsu))
        own = ends[firsts[number] : firsts[number + 1]]
        shares += [doubted[end].share if end in doubted else 0 for _, end in own]
    return project_all(swapped, result), np.array(shares)


@kernel
def _follow_answers(
    trees: Tree, firsts: np.ndarray, answers: np.ndarray, buffer: np.ndarray, out: Examples
) -> int:
    """Write an example for each arc, and return how many.

    A head that is unknown or crosses an arc gives no example, and a near candidate is attached.
    """
    choices = 0
    for sentence in range(len(firsts) - 1):
        tree = begin_tree(trees, firsts[sentence], firsts[sentence + 1])
        for dependent in range(len(tree.heads) - 2, -1, -1):
            candidates = buffer[: list_candidates(tree, dependent, buffer)]
            answer, chosen = answers[firsts[sentence] + dependent], 0
            while candidates[chosen].head < answer.head:
                chosen += 1
            if candidates[chosen].head == answer.head and len(candidates) > 1:
                row = out.firsts[choices]
                out.targets[row + chosen] = 1
                for rank in range(len(candidates)):
                    set_dependent_atoms(tree, dependent, out.atoms[row + rank])
                    set_candidate_atoms(tree, dependent, candidates, rank, out.atoms[row + rank])
                    if candidates[rank].head == answer.rival:
                        out.targets[row + chosen] -= answer.share
                        out.targets[row + rank] += answer.share
                choices += 1
                out.firsts[choices] = row + len(candidates)
            attach(tree, dependent, candidates[chosen].head)
    return choices
