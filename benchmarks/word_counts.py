"""What counts from raw text are worth: gains over the same model trained and run without them.

    python benchmarks/word_counts.py DATA_FOLDER [gains] [amounts] [users] [gsd]

The `kyoto` models learn from wac-train but for its last 1,484 sentences, and from no other gold.
The counts and word classes are the shipped ones, unless a line says otherwise. Each gain has a
paired bootstrap interval.
"""

import random
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from costbuilder.analyzer.count_index import CountIndex, index_of, shipped_counts
from costbuilder.analyzer.evaluation.scores import Score, Scores, score
from costbuilder.analyzer.model_file import CLASSES, Model, read_model
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.costs.word_counts import RATES, read_parquet_counts, summed
from costbuilder.dependency.evaluation import parse_again
from costbuilder.dependency.parser.parser import Parser
from costbuilder.formats.gold import read_gold
from costbuilder.mining.word_counts.files import prune
from costbuilder.sentence import Sentence
from costbuilder.training import learn

sys.path.append(str(Path(__file__).parents[1] / "shipping"))
from counts import NEWS, WIKIPEDIA, count, parse_all, sentences_of
from recipe import HELD_OUT
from word_classes import word_classes

DATA = Path(sys.argv[1])
FOLDS = 5
REPEATED = "私はそれを今日会社ですることができると思います。"


@cache
def gold(name: str) -> list[Sentence]:
    return [one for one in read_gold(DATA / "gold" / name) if one.text.strip()]


def second_half() -> list[Sentence]:
    return gold("kwdlc-train.knp.gz")[len(gold("kwdlc-train.knp.gz")) // 2 :]


def shipped_classes(units: str) -> Mapping[str, np.ndarray]:
    return read_model(Settings().model_file(units), CLASSES).arrays


@cache
def shipped_rows() -> np.ndarray:
    return read_parquet_counts(shipped_counts("kyoto")).rows


def parser_of(model: Model, counts: CountIndex | None = None) -> Parser:
    engine = load_engine(Settings(units=model.units, scoring="paper"))
    engine = replace(engine, mined=lambda: counts) if counts else engine
    return Parser(engine.tuned(model, "the new model"), model.arrays)


def trained(classes: Mapping[str, np.ndarray], counts: CountIndex | None = None) -> Model:
    engine = load_engine(Settings(units="kyoto", scoring="paper"))
    engine = replace(engine, mined=lambda: counts) if counts else engine
    return learn(engine, [gold("wac-train.knp.gz")[: -HELD_OUT["kyoto"]]], [], classes)


@cache
def model(with_counts: bool) -> Model:
    return trained(shipped_classes("kyoto") if with_counts else {})


def scored(parser: Parser, sentences: Sequence[Sentence]) -> Scores:
    return score(sentences, parse_again(parser, sentences))


@cache
def baseline() -> Scores:
    return scored(parser_of(model(False)), second_half())


def show(name: str, new: Scores, old: Scores) -> None:
    cells = []
    for measure, after, before in zip(("spans", "arcs"), new, old, strict=False):
        low, high = (100 * bound for bound in after.gain_interval(before))
        gain = f"{100 * (after.f1 - before.f1):+.2f} ({low:+.2f} to {high:+.2f})"
        cells.append(f"{measure} {100 * before.f1:.2f} -> {100 * after.f1:.2f}, {gain}")
    print(f"  {name:34}", *cells, sep="  ", flush=True)


def gains() -> None:
    without, with_counts = parser_of(model(False)), parser_of(model(True))
    tests = {"kwdlc-train, second half": second_half(), "kwdlc-dev": gold("kwdlc-dev.knp.gz")}
    tests |= {
        "wac-dev": gold("wac-dev.knp.gz"),
        "wac-train's slice": gold("wac-train.knp.gz")[-HELD_OUT["kyoto"] :],
    }
    for name, sentences in tests.items():
        show(name, scored(with_counts, sentences), scored(without, sentences))
    no_classes = {name: array[:0] for name, array in shipped_classes("kyoto").items()}
    show(
        "second half, no word classes",
        scored(parser_of(trained(no_classes)), second_half()),
        baseline(),
    )


def counted(sentences: list[str], parser: Parser) -> np.ndarray:
    return count(parser, parse_all(parser, sentences), parser.engine.mined()).rows


def amounts() -> None:
    """Counts and classes from a share of the raw text, with the model trained anew."""
    sentences = sentences_of(DATA, NEWS + WIKIPEDIA)
    for name, step in (("a hundredth", 100), ("a tenth", 10)):
        rows = counted(sentences[::step], parser_of(model(False)))
        counts = index_of(prune(rows))
        parser = parser_of(trained(word_classes(rows), counts), counts)
        show(f"{name} of the raw text", scored(parser, second_half()), baseline())


def users() -> None:
    """A user's counts, added to the shipped ones. The model is not trained again."""
    parser, tests = parser_of(model(True)), second_half()
    before, web = scored(parser, tests), gold("kwdlc-train.knp.gz")[: -len(tests)]
    once = counted([REPEATED], parser)
    once["numbers"] *= 100_000
    corpora: dict[str, Callable[[], np.ndarray]] = {
        "1,000 other web sentences": lambda: counted(
            [one.text for one in random.Random(0).sample(web, 1000)], parser
        ),
        "one sentence 100,000 times": lambda: once,
        "all of KWDLC, the tests included": lambda: counted(
            [one.text for one in (*web, *tests, *gold("kwdlc-dev.knp.gz"))], parser
        ),
    }
    for name, rows in corpora.items():
        counts = index_of(summed([shipped_rows(), prune(rows())]))
        show(name, scored(parser_of(model(True), counts), tests), before)

    # A large corpus of the user's kind: the news, added to counts of Wikipedia alone.
    first = parser_of(model(False))
    wiki, news = (prune(counted(sentences_of(DATA, names), first)) for names in (WIKIPEDIA, NEWS))
    rates = shipped_rows()[shipped_rows()["table"] == RATES]
    counts = index_of(summed([wiki, rates]))
    from_wiki = trained(shipped_classes("kyoto"), counts)
    after = scored(parser_of(from_wiki, index_of(summed([wiki, rates, news]))), tests)
    show("the news, over Wikipedia's counts", after, scored(parser_of(from_wiki, counts), tests))


def gsd() -> None:
    """Cross-validated: bunsetsu and heads are both learned anew without each fifth."""
    sentences, engine = (
        gold("gsd-dev.cabocha"),
        load_engine(Settings(units="long", scoring="paper")),
    )
    totals = []
    for classes in (shipped_classes("long"), {}):
        folds = []
        for fold in range(FOLDS):
            rest = [one for index, one in enumerate(sentences) if index % FOLDS != fold]
            made = learn(
                engine, [gold("pud-wiki.conllu"), rest], [gold("wac-train.knp.gz")], classes
            )
            folds.append(scored(parser_of(made), sentences[fold::FOLDS]))
        parts = zip(*folds, strict=True)
        totals.append(
            Scores(*(Score(np.concatenate([one.by_sentence for one in p])) for p in parts))
        )
    show("gsd-dev", *totals)


if __name__ == "__main__":
    for measure in (gains, amounts, users, gsd):
        if measure.__name__ in sys.argv[2:] or not sys.argv[2:]:
            print(f"{measure.__name__}: F1 without -> with, gain (95% interval)", flush=True)
            measure()
