"""From gold files to the weights of the tuned scoring."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.features import all_features, views_of
from costbuilder.analyzer.learning import OTHER, OWN, SPLIT, Course, Learner, Schedule
from costbuilder.analyzer.lessons import link_losses
from costbuilder.analyzer.weights import LEVELS, base_prices, stored_weights
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.units import Sentence

Gold = Sequence[Sentence]

_LESSON = 8  # sentences of one file in a row
# A weight smaller than this changes no choice, and costs room and time.
_LEAST_WEIGHT = 60


class _Syllabus(NamedTuple):
    courses: list[Course]
    keys: np.ndarray


def train_spans(
    engine: Engine,
    own: Sequence[Gold],
    other: Sequence[Gold] = (),
    schedule: Schedule | None = None,
) -> dict[str, np.ndarray]:
    """`own` and `other` hold each file's sentences, in the engine's convention and in the other."""
    schedule = schedule or Schedule()
    courses, keys = _prepare(engine, own, other)
    learner = Learner(engine.lexicon.entries, engine.table.patterns, LEVELS + len(keys), schedule)
    studies = [learner.lesson_for(course) for course in courses]
    sizes = [len(course.lattice.extents) - 1 for course in courses]
    total = schedule.epochs * sum(sizes)
    random = np.random.default_rng(0)
    with tqdm(
        total=total, desc="bunsetsu", unit=" sentences", unit_scale=True, disable=None
    ) as bar:
        for _ in range(schedule.epochs):
            lessons = [
                (study, part)
                for study, size in zip(studies, sizes, strict=True)
                for part in np.array_split(random.permutation(size), -(-size // _LESSON))
            ]
            for place in random.permutation(len(lessons)):
                study, sentences = lessons[place]
                study(sentences)
                bar.update(len(sentences))
    weights = learner.averaged().round()
    links = weights[LEVELS:]
    kept = np.abs(links).max(axis=1) >= _LEAST_WEIGHT
    return stored_weights(keys[kept], links[kept], weights[:LEVELS, SPLIT])


def _prepare(engine: Engine, own: Sequence[Gold], other: Sequence[Gold]) -> _Syllabus:
    courses = [
        _course(engine, gold, side)
        for side, files in ((OWN, own), (OTHER, other))
        for gold in files
        if gold
    ]
    keys = _distinct(np.concatenate([_distinct(course.features) for course in courses]))
    for course in courses:
        _renumber(course.features, keys)
    return _Syllabus(courses, keys)


def _course(engine: Engine, gold: Gold, side: int) -> Course:
    batch = batch_of([sentence.text for sentence in gold])
    lattice = build_lattice(engine.lexicon, batch, marked=False)
    features = all_features(views_of(engine.lexicon, engine.glossary.traits, lattice))
    losses = link_losses(engine.lexicon, engine.glossary, lattice, gold, side == OTHER)
    return Course(lattice, features, base_prices(lattice), losses, side)


def _distinct(hashes: np.ndarray) -> np.ndarray:
    ordered = np.sort(hashes, axis=None)
    return ordered[np.diff(ordered, prepend=np.uint32(0)) != 0]


def _renumber(features: np.ndarray, keys: np.ndarray) -> None:
    import pandas as pd

    features[:] = LEVELS + pd.Index(keys).get_indexer(features.ravel()).reshape(features.shape)
