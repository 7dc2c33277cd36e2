"""From gold files to the weights of the tuned scoring."""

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
# A weight smaller than this changes no choice, and costs room and time.
_MIN_WEIGHT = 40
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
) -> dict[str, np.ndarray]:
    """Learn the tuned scoring's weights, as the arrays that a model stores.

    `own` and `other` hold each file's sentences, in the engine's convention and in the other.

    Where the files of `own` disagree, the last one decides.
    """
    import pandas as pd

    blocks, keys = _prepare(engine, own, other)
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
    total = schedule.epochs * sum(sizes)
    with tqdm(
        total=total, desc="bunsetsu", unit=" sentences", unit_scale=True, disable=None
    ) as bar:
        for number, sentences in _chunks(sizes, schedule.epochs):
            trainer_of(number)(sentences)
            bar.update(len(sentences))
    trainer_of.cache_clear()
    weights = perceptron.averaged().round()
    links = weights[LEVELS:]
    kept = np.abs(links).max(axis=1) >= _MIN_WEIGHT
    return stored_weights(keys[kept], links[kept], weights[:LEVELS, SPLIT])


def _chunks(sizes: Sequence[int], epochs: int) -> Iterator[tuple[int, np.ndarray]]:
    """The order of training: a block's number and some of its sentences, a window at a time."""
    random = np.random.default_rng(0)
    for _ in range(epochs):
        for window in np.array_split(random.permutation(len(sizes)), -(-len(sizes) // _WINDOW)):
            chunks = [
                (number, chunk)
                for number in window.tolist()
                for chunk in np.array_split(
                    random.permutation(sizes[number]), -(-sizes[number] // _CHUNK)
                )
            ]
            yield from (chunks[place] for place in random.permutation(len(chunks)))


def _prepare(
    engine: Engine, own: Sequence[Iterable[Sentence]], other: Sequence[Iterable[Sentence]]
) -> tuple[list[_Block], np.ndarray]:
    """Cut the gold into blocks, and find the features that are common enough to learn."""
    files = [(gold, [SHARED, OWN]) for gold in own]
    if len(files) > 1:
        files[-1] = own[-1], [SHARED, OWN, LAST]
    blocks, tally = [], Tally()
    for gold, parts in [*files, *((gold, [SHARED, OTHER]) for gold in other)]:
        for group in batched(gold, lambda sentence: len(sentence.text), _BLOCK_CHARACTERS):
            texts = [sentence.text for sentence in group]
            lattice, features = _features_of(engine, texts)
            losses = link_losses(engine.lexicon, engine.details, lattice, group, OTHER in parts)
            blocks.append(
                _Block(texts, losses.astype(np.min_scalar_type(losses.max())), np.array(parts))
            )
            # A join and a split between the same two words have the same features, and count once.
            pairs = lattice.links[["left", "right"]]
            tally.add(features[np.append(True, pairs[1:] != pairs[:-1])])
    return blocks, tally.commonest(_MAX_FEATURES, _MIN_COUNT)


def _features_of(engine: Engine, texts: Sequence[str]) -> tuple[Lattice, np.ndarray]:
    lattice = build_lattice(engine.lexicon, batch_of(texts), flagged=False)
    found = lattice_features(engine.lexicon, engine.details.features, lattice, engine.counts)
    return lattice, all_features(found)
