"""`costbuilder train`: one model, for bunsetsu and for heads, from gold files."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from costbuilder.analyzer.model_file import Model
from costbuilder.analyzer.settings import File, Settings, load_engine
from costbuilder.analyzer.training.spans import Gold, train_spans
from costbuilder.analyzer.weights import weights_of
from costbuilder.dependency.training.heads import train_heads
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold


def train_model(
    gold: Sequence[File],
    units: str,
    also: Sequence[File] = (),
    db: File | None = None,
    encoding: str | None = None,
) -> Model:
    """Train a model of bunsetsu and heads. `also` is gold in the other convention."""
    own, other = ([_read(path, encoding) for path in paths] for paths in (gold, also))
    engine = load_engine(Settings(db, units, scoring="paper"))
    about = {
        "gold": [[Path(path).name, len(file)] for path, file in zip(gold, own, strict=True)],
        "also": [[Path(path).name, len(file)] for path, file in zip(also, other, strict=True)],
    }
    spans = Model(units, train_spans(engine, own, other), about)
    tuned = replace(engine, weights=weights_of(spans, "the new model"))
    heads = train_heads(tuned, list(chain(*own)), list(chain(*other)))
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
