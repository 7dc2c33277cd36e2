"""Parsers that have not seen the held-out gold, so that it can measure them and their labels."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from recipe import public_gold, with_own_gold, without_held_out

from costbuilder.analyzer.model_file import CLASSES, read_model
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.analyzer.training.spans import Gold
from costbuilder.choices import CONVENTIONS
from costbuilder.dependency.parser.parser import Parser
from costbuilder.sentence import Sentence
from costbuilder.training import learn


def seen_gold(data: Path, units: str) -> list[Sequence[Gold]]:
    """The public files in a convention, and those in the other, less what is held out."""
    both = sorted(CONVENTIONS, key=lambda one: one != units)
    return [without_held_out(public_gold(data, one), one) for one in both]


def student_of(
    data: Path, units: str, counts: bool = True, labels: Iterable[Sentence] = ()
) -> Parser:
    """Train as the shipped model is trained, with or without the word counts and labels."""
    own, other = seen_gold(data, units)
    engine = load_engine(Settings(units=units, scoring="paper"))
    classes = read_model(Settings().model_file(units), CLASSES).arrays if counts else {}
    model = learn(engine, with_own_gold(data, units, own), other, classes, labels)
    return Parser(engine.tuned(model, "the new model"), model.arrays)
