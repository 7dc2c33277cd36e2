"""From gold files to the weights of the tuned scoring."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.features import all_features, views_of
from costbuilder.analyzer.training.loss import link_losses
from costbuilder.analyzer.training.perceptron import (
    LAST,
    OTHER,
    OWN,
    RARE,
    SHARED,
    SPLIT,
    Course,
    Learner,
    Schedule,
)
from costbuilder.analyzer.weights import LEVELS, base_prices, stored_weights
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.sentence import Sentence

Gold = Sequence[Sentence]

_LESSON = 8  # sentences of one file in a row
# A weight smaller than this changes no choice, and costs room and time.
_MIN_WEIGHT = 40
_MIN_COUNT = 2


class _Syllabus(NamedTuple):
    courses: list[Course]
    keys: np.ndarray


def train_spans(
    engine: Engine,
    own: Sequence[Gold],
    other: Sequence[Gold] = (),
) -> dict[str, np.ndarray]:
    """`own` and `other` hold each file's sentences, in the engine's convention and in the other.

    Where the files of `own` disagree, the last one decides.
    """
    schedule = Schedule()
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
    kept = np.abs(links).max(axis=1) >= _MIN_WEIGHT
    return stored_weights(keys[kept], links[kept], weights[:LEVELS, SPLIT])


def _prepare(engine: Engine, own: Sequence[Gold], other: Sequence[Gold]) -> _Syllabus:
    import pandas as pd

    courses = [_course(engine, gold, [SHARED, OWN]) for gold in own]
    if len(courses) > 1:
        courses[-1] = courses[-1]._replace(parts=np.array([SHARED, OWN, LAST]))
    courses += [_course(engine, gold, [SHARED, OTHER]) for gold in other]
    # A join and a split between the same two words have the same features, and count once.
    pairs = (course.lattice.links[["left", "right"]] for course in courses)
    firsts = (np.append(True, pair[1:] != pair[:-1]) for pair in pairs)
    seen = np.concatenate([c.features[first] for c, first in zip(courses, firsts, strict=True)])
    keys, counts = np.unique(seen, return_counts=True)
    index = pd.Index(keys[counts >= _MIN_COUNT])
    for course in courses:
        places = index.get_indexer(course.features.ravel()).reshape(course.features.shape)
        course.features[:] = np.where(places < 0, RARE, LEVELS + places)
    return _Syllabus(courses, index.to_numpy())


def _course(engine: Engine, gold: Gold, parts: list[int]) -> Course:
    batch = batch_of([sentence.text for sentence in gold])
    lattice = build_lattice(engine.lexicon, batch, flagged=False)
    features = all_features(views_of(engine.lexicon, engine.details.features, lattice))
    losses = link_losses(engine.lexicon, engine.details, lattice, gold, OTHER in parts)
    return Course(lattice, features, base_prices(lattice), losses, np.array(parts))
