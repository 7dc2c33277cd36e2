"""`costbuilder train`: one model, for bunsetsu and for heads, from gold files."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from costbuilder.analyzer.count_index import counts_for
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.evaluation.spans import analyze_again, groups_of
from costbuilder.analyzer.model_file import CLASSES, Model, read_model
from costbuilder.analyzer.settings import File, Settings, load_engine
from costbuilder.analyzer.training.spans import train_spans
from costbuilder.dependency.training.heads import train_heads
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.formats.packed import PackedSentences
from costbuilder.sentence import Sentence

_NEW = "the new model"


def train_model(
    gold: Sequence[File],
    units: str,
    also: Sequence[File] = (),
    db: File | None = None,
    encoding: str | None = None,
    classes: Mapping[str, np.ndarray] | None = None,
    labels: Sequence[File] = (),
) -> Model:
    """Train a model of bunsetsu and heads. `also` is gold in the other convention.

    The model gets a copy of the shipped model's word classes, unless `classes` are given.
    """
    named = {"gold": gold, "also": also, **({"labels": labels} if labels else {})}
    files = {key: [PackedSentences(_read(one, encoding)) for one in named[key]] for key in named}
    about = {
        key: [[Path(path).name, len(file)] for path, file in zip(paths, files[key], strict=True)]
        for key, paths in named.items()
    }
    engine = load_engine(Settings(db, units, scoring="paper"))
    if classes is None:
        classes = read_model(Settings().model_file(units), CLASSES).arrays
    model = learn(engine, files["gold"], files["also"], classes, chain(*files.get("labels", ())))
    return model._replace(about=about)


def learn(
    engine: Engine,
    own: Sequence[Iterable[Sentence]],
    other: Sequence[Iterable[Sentence]],
    classes: Mapping[str, np.ndarray],
    labels: Iterable[Sentence] = (),
) -> Model:
    """Train both halves on gold sentences and a teacher's `labels`.

    With no word `classes`, the model uses no counts.
    """
    engine = replace(engine, counts=counts_for(classes, engine.mined))
    labels = PackedSentences(labels)  # both halves go through them
    spans = Model(engine.table.units, {**classes, **train_spans(engine, own, other)}, {})
    if len(labels):
        with_words = _with_words(engine.tuned(spans, _NEW), labels)
        spans = spans._replace(arrays={**classes, **train_spans(engine, own, other, with_words)})
    heads = train_heads(engine.tuned(spans, _NEW), chain(*own), chain(*other), labels)
    return spans._replace(arrays={**spans.arrays, **heads})


def _with_words(engine: Engine, labels: Iterable[Sentence]) -> Iterator[Sentence]:
    """Give labels the engine's words. Without any, what the gold taught of words would be lost."""
    for group in groups_of(labels):
        yield from analyze_again(engine, group, within_gold=True)[1]


def _read(path: File, encoding: str | None) -> Iterator[Sentence]:
    sentence = None
    for sentence in (one for one in read_gold(path, encoding) if one.text.strip()):
        starts = [0, *(bunsetsu.end for bunsetsu in sentence.bunsetsu)]
        ends = [*(bunsetsu.start for bunsetsu in sentence.bunsetsu), len(sentence.text)]
        if any(sentence.text[start:end].strip() for start, end in zip(starts, ends, strict=True)):
            raise InputError("the bunsetsu do not cover the text", path, sentence.line)
        yield sentence
    if sentence is None:
        raise InputError("holds no sentences", path)
