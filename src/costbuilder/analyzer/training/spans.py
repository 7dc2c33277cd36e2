"""From gold files, and a teacher's labels, to the weights of the tuned scoring."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.features import all_features, lattice_features
from costbuilder.analyzer.training.loss import link_losses
from costbuilder.analyzer.training.perceptron import (
    LAST,
    OTHER,
    OWN,
    RARE,
    SHARED,
    SPLIT,
    Dataset,
    Perceptron,
    Schedule,
)
from costbuilder.analyzer.training.tally import Tally
from costbuilder.analyzer.weights import LEVELS, base_costs, stored_weights
from costbuilder.lattice.arrays import Lattice
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.sentence import Sentence
from costbuilder.text.batches import batched

Gold = Sequence[Sentence]

# Gold is cut into blocks, and only one window of them has its lattices and features in memory.
_BLOCK_CHARACTERS, _WINDOW = 1 << 15, 24
_CHUNK = 8  # sentences of one block in a row
# Labels are many, and less sure than gold, so each is used in one epoch of so many.
_LABEL_TURNS = 3
# The least weight that is kept, and the step that weights are rounded to. Finer ones change hardly
# any choice, and cost room and time. Many labels give far more of them than gold does.
_ON_GOLD, _ON_LABELS = (40, 1), (96, 32)
_MIN_COUNT = 2
# Past this number, the rarest features get no weight.
_MAX_FEATURES = 2_500_000


class _Block(NamedTuple):
    """Some sentences of one file, with what is kept of their gold."""

    texts: list[str]
    losses: np.ndarray
    parts: np.ndarray


def train_spans(
    engine: Engine,
    own: Sequence[Iterable[Sentence]],
    other: Sequence[Iterable[Sentence]] = (),
    labels: Iterable[Sentence] = (),
) -> dict[str, np.ndarray]:
    """Learn the tuned scoring's weights, as the arrays that a model stores.

    `own` and `other` hold each file's sentences, in the engine's convention and in the other.

    `labels` are a teacher's. Where they and the files of `own` disagree, the last file decides.
    """
    import pandas as pd

    tally = Tally()
    labelled = list(_blocks_of(engine, labels, [SHARED, OWN], tally, own_words=True))
    blocks = list(labelled)
    for number, gold in enumerate(own, 1):
        decides = number == len(own) and bool(blocks)
        blocks += _blocks_of(engine, gold, [SHARED, OWN, LAST] if decides else [SHARED, OWN], tally)
    for gold in other:
        blocks += _blocks_of(engine, gold, [SHARED, OTHER], tally)
    keys = tally.commonest(_MAX_FEATURES, _MIN_COUNT)
    index, schedule = pd.Index(keys), Schedule()
    perceptron = Perceptron(
        engine.lexicon.entries, engine.table.patterns, LEVELS + len(keys), schedule
    )

    @lru_cache(_WINDOW)
    def trainer_of(number: int) -> Callable[[np.ndarray], None]:
        texts, losses, parts = blocks[number]
        lattice, features = _features_of(engine, texts)
        places = index.get_indexer(features.ravel()).reshape(features.shape)
        features[:] = np.where(places < 0, RARE, LEVELS + places)
        dataset = Dataset(lattice, features, base_costs(lattice), losses.astype(np.int32), parts)
        return perceptron.trainer_for(dataset)

    sizes = [len(block.texts) for block in blocks]
    epochs = [_blocks_in(epoch, len(blocks), len(labelled)) for epoch in range(schedule.epochs)]
    total = sum(sizes[number] for numbers in epochs for number in numbers)
    with tqdm(
        total=total, desc="bunsetsu", unit=" sentences", unit_scale=True, disable=None
    ) as bar:
        for number, sentences in _chunks(sizes, epochs):
            trainer_of(number)(sentences)
            bar.update(len(sentences))
    trainer_of.cache_clear()
    weights = perceptron.averaged().round()
    least, step = _ON_LABELS if 2 * len(labelled) > len(blocks) else _ON_GOLD
    kept = np.abs(weights[LEVELS:]).max(axis=1) >= least
    links = np.rint(weights[LEVELS:][kept] / step) * step
    return stored_weights(keys[kept], links, weights[:LEVELS, SPLIT])


def _blocks_in(epoch: int, blocks: int, labelled: int) -> list[int]:
    """The blocks of one epoch: some of the labels', which come first, and all the gold's."""
    return [*range(epoch % _LABEL_TURNS, labelled, _LABEL_TURNS), *range(labelled, blocks)]


def _chunks(sizes: Sequence[int], epochs: Sequence[list[int]]) -> Iterator[tuple[int, np.ndarray]]:
    """The order of training: a block's number and some of its sentences, a window at a time."""
    random = np.random.default_rng(0)
    for numbers in epochs:
        for window in np.array_split(random.permutation(numbers), -(-len(numbers) // _WINDOW)):
            chunks = [
                (number, chunk)
                for number in window.tolist()
                for chunk in np.array_split(
                    random.permutation(sizes[number]), -(-sizes[number] // _CHUNK)
                )
            ]
            yield from (chunks[place] for place in random.permutation(len(chunks)))


def _blocks_of(
    engine: Engine,
    gold: Iterable[Sentence],
    parts: list[int],
    tally: Tally,
    own_words: bool = False,
) -> Iterator[_Block]:
    """Cut one file into blocks, and count its features."""
    for group in batched(gold, lambda sentence: len(sentence.text), _BLOCK_CHARACTERS):
        texts = [sentence.text for sentence in group]
        lattice, features = _features_of(engine, texts)
        losses = link_losses(
            engine.lexicon, engine.details, lattice, group, OTHER in parts, own_words
        )
        # A join and a split between the same two words have the same features, and count once.
        pairs = lattice.links[["left", "right"]]
        tally.add(features[np.append(True, pairs[1:] != pairs[:-1])])
        yield _Block(texts, losses.astype(np.min_scalar_type(losses.max())), np.array(parts))


def _features_of(engine: Engine, texts: Sequence[str]) -> tuple[Lattice, np.ndarray]:
    lattice = build_lattice(engine.lexicon, batch_of(texts), flagged=False)
    found = lattice_features(engine.lexicon, engine.details.features, lattice, engine.counts)
    return lattice, all_features(found)
