"""From gold files to the weights of the tuned scoring."""

from collections.abc import Sequence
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
from costbuilder.analyzer.weights import LEVELS, base_costs, stored_weights
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.sentence import Sentence

Gold = Sequence[Sentence]

_CHUNK = 8  # sentences of one file in a row
# A weight smaller than this changes no choice, and costs room and time.
_MIN_WEIGHT = 40
_MIN_COUNT = 2


class _TrainingSet(NamedTuple):
    datasets: list[Dataset]
    keys: np.ndarray


def train_spans(
    engine: Engine,
    own: Sequence[Gold],
    other: Sequence[Gold] = (),
) -> dict[str, np.ndarray]:
    """Learn the tuned scoring's weights, as the arrays that a model stores.

    `own` and `other` hold each file's sentences, in the engine's convention and in the other.

    Where the files of `own` disagree, the last one decides.
    """
    schedule = Schedule()
    datasets, keys = _prepare(engine, own, other)
    perceptron = Perceptron(
        engine.lexicon.entries, engine.table.patterns, LEVELS + len(keys), schedule
    )
    trainers = [perceptron.trainer_for(dataset) for dataset in datasets]
    sizes = [len(dataset.lattice.extents) - 1 for dataset in datasets]
    total = schedule.epochs * sum(sizes)
    random = np.random.default_rng(0)
    with tqdm(
        total=total, desc="bunsetsu", unit=" sentences", unit_scale=True, disable=None
    ) as bar:
        for _ in range(schedule.epochs):
            chunks = [
                (train, part)
                for train, size in zip(trainers, sizes, strict=True)
                for part in np.array_split(random.permutation(size), -(-size // _CHUNK))
            ]
            for place in random.permutation(len(chunks)):
                train, sentences = chunks[place]
                train(sentences)
                bar.update(len(sentences))
    weights = perceptron.averaged().round()
    links = weights[LEVELS:]
    kept = np.abs(links).max(axis=1) >= _MIN_WEIGHT
    return stored_weights(keys[kept], links[kept], weights[:LEVELS, SPLIT])


def _prepare(engine: Engine, own: Sequence[Gold], other: Sequence[Gold]) -> _TrainingSet:
    import pandas as pd

    datasets = [_dataset(engine, gold, [SHARED, OWN]) for gold in own]
    if len(datasets) > 1:
        datasets[-1] = datasets[-1]._replace(parts=np.array([SHARED, OWN, LAST]))
    datasets += [_dataset(engine, gold, [SHARED, OTHER]) for gold in other]
    # A join and a split between the same two words have the same features, and count once.
    pairs = (dataset.lattice.links[["left", "right"]] for dataset in datasets)
    firsts = (np.append(True, pair[1:] != pair[:-1]) for pair in pairs)
    seen = np.concatenate(
        [one.features[first] for one, first in zip(datasets, firsts, strict=True)]
    )
    keys, counts = np.unique(seen, return_counts=True)
    index = pd.Index(keys[(counts >= _MIN_COUNT) & (keys != 0)])
    for dataset in datasets:
        places = index.get_indexer(dataset.features.ravel()).reshape(dataset.features.shape)
        dataset.features[:] = np.where(places < 0, RARE, LEVELS + places)
    return _TrainingSet(datasets, index.to_numpy())


def _dataset(engine: Engine, gold: Gold, parts: list[int]) -> Dataset:
    batch = batch_of([sentence.text for sentence in gold])
    lattice = build_lattice(engine.lexicon, batch, flagged=False)
    features = all_features(
        lattice_features(engine.lexicon, engine.details.features, lattice, engine.counts)
    )
    losses = link_losses(engine.lexicon, engine.details, lattice, gold, OTHER in parts)
    return Dataset(lattice, features, base_costs(lattice), losses, np.array(parts))
