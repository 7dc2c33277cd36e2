"""Passes over any number of training examples, with only some of them in memory."""

from collections.abc import Iterator, Sequence

import numpy as np

from costbuilder.analyzer.count_index import CountIndex
from costbuilder.dependency.training.adagrad import Choices, Steps, find_slots
from costbuilder.dependency.training.examples import Block, examples_of

# So many blocks are shuffled together.
_WINDOW = 32
# Past this, a block's examples are made anew in each epoch.
_CACHE_BYTES = 500 << 20
# A small gold file is gone through more often.
_MIN_STEPS = 2000


def count_slots(
    blocks: Sequence[Block], counts: CountIndex, features: np.ndarray, bits: int
) -> np.ndarray:
    """How many candidates have each hash of a feature. A block counts as often as it is listed."""
    totals = np.zeros(1 << bits, np.int64)
    for block in blocks:
        slots = _choices_of(block, counts, features, bits).features
        totals += np.bincount(slots.ravel(), minlength=len(totals))
    return totals


class Epochs:
    """Shuffles the choices of some blocks. `rows` gives the weights' row for each feature hash."""

    def __init__(self, counts: CountIndex, features: np.ndarray, rows: np.ndarray) -> None:
        self._counts, self._features, self._rows = counts, features, rows
        self._cache: dict[int, Choices] = {}
        self._room = _CACHE_BYTES

    def windows(
        self, blocks: Sequence[Block], kept: float, rate: float, random: np.random.Generator
    ) -> Iterator[tuple[Choices, Steps]]:
        """One epoch, in which dropout keeps the share `kept` of the features."""
        windows = np.array_split(random.permutation(len(blocks)), -(-len(blocks) // _WINDOW))
        for window in windows:
            choices = _joined([self._looked_up(blocks[number]) for number in window])
            if size := len(choices.firsts) - 1:
                order = random.permutation(max(size, _MIN_STEPS)) % size
                draws = random.integers(256, size=(len(order), len(self._features)), dtype=np.uint8)
                yield choices, Steps(order, draws < round(256 * kept), rate)

    def _looked_up(self, block: Block) -> Choices:
        if id(block) in self._cache:
            return self._cache[id(block)]
        bits = len(self._rows).bit_length() - 1
        choices = _choices_of(block, self._counts, self._features, bits)
        choices = choices._replace(features=self._rows[choices.features])
        self._room -= choices.features.nbytes
        if self._room > 0:
            self._cache[id(block)] = choices
        return choices


def _choices_of(block: Block, counts: CountIndex, features: np.ndarray, bits: int) -> Choices:
    atoms, targets, firsts = examples_of(block, counts)
    slots = np.empty((len(atoms), len(features)), np.uint32)
    find_slots(features, atoms, bits, slots)
    return Choices(slots, targets, firsts)


def _joined(parts: Sequence[Choices]) -> Choices:
    sizes = np.concatenate([np.diff(part.firsts) for part in parts])
    return Choices(
        np.concatenate([part.features for part in parts]),
        np.concatenate([part.targets for part in parts]),
        np.append(0, sizes.cumsum()),
    )
