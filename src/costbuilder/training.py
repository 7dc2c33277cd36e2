"""`costbuilder train`: one model, for bunsetsu and for heads, from gold files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from costbuilder.analyzer.count_index import counts_for
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.model_file import CLASSES, Model, read_model
from costbuilder.analyzer.settings import File, Settings, load_engine
from costbuilder.analyzer.training.spans import Gold, train_spans
from costbuilder.dependency.training.examples import has_heads
from costbuilder.dependency.training.heads import train_heads
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold


def train_model(
    gold: Sequence[File],
    units: str,
    also: Sequence[File] = (),
    db: File | None = None,
    encoding: str | None = None,
    classes: Mapping[str, np.ndarray] | None = None,
) -> Model:
    """Train a model of bunsetsu and heads. `also` is gold in the other convention.

    The model gets a copy of the shipped model's word classes, unless `classes` are given.
    """
    own, other = ([_read(path, encoding) for path in paths] for paths in (gold, also))
    engine = load_engine(Settings(db, units, scoring="paper"))
    about = {
        "gold": [[Path(path).name, len(file)] for path, file in zip(gold, own, strict=True)],
        "also": [[Path(path).name, len(file)] for path, file in zip(also, other, strict=True)],
    }
    shipped = read_model(Settings().model_file(units), CLASSES).arrays
    return learn(engine, own, other, shipped if classes is None else classes)._replace(about=about)


def learn(
    engine: Engine, own: Sequence[Gold], other: Sequence[Gold], classes: Mapping[str, np.ndarray]
) -> Model:
    """Train both halves on gold sentences. With no word `classes`, the model uses no counts."""
    engine = replace(engine, counts=counts_for(classes, engine.mined))
    spans = Model(engine.table.units, {**classes, **train_spans(engine, own, other)}, {})
    # Sentences without heads would count as trees when the parser weighs `own` against `other`.
    own_trees, other_trees = (list(filter(has_heads, chain(*files))) for files in (own, other))
    heads = train_heads(engine.tuned(spans, "the new model"), own_trees, other_trees)
    return spans._replace(arrays={**spans.arrays, **heads})


def _read(path: File, encoding: str | None) -> Gold:
    sentences = [sentence for sentence in read_gold(path, encoding) if sentence.text.strip()]
    if not sentences:
        raise InputError("holds no sentences", path)
    for sentence in sentences:
        starts = [0, *(bunsetsu.end for bunsetsu in sentence.bunsetsu)]
        ends = [*(bunsetsu.start for bunsetsu in sentence.bunsetsu), len(sentence.text)]
        if any(sentence.text[start:end].strip() for start, end in zip(starts, ends, strict=True)):
            raise InputError("the bunsetsu do not cover the text", path, sentence.line)
    return sentences
