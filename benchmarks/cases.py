"""What cases do for the shipped `kyoto` model, and the paper's experiments.

python benchmarks/cases.py DATA_FOLDER
"""

import sys
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from costbuilder.analyzer.evaluation.scores import RESAMPLES, score
from costbuilder.analyzer.settings import Settings
from costbuilder.dependency.cases import frequencies
from costbuilder.dependency.cases.add import add_cases
from costbuilder.dependency.cases.experiments import describe_experiments, run_experiments
from costbuilder.dependency.cases.manage import change_settings
from costbuilder.dependency.evaluation import parse_again, score_heads
from costbuilder.dependency.parser.parser import Parser, open_parser
from costbuilder.formats.gold import read_gold
from costbuilder.sentence import Sentence

KYOTO = Settings(units="kyoto")


def taught(path: Path, gold: list[Sentence]) -> Parser:
    print(f"{path.name}: {add_cases(path, open_parser(KYOTO), gold).splitlines()[0]}")
    return open_parser(KYOTO, path)


def is_plain_tree(sentence: Sentence) -> bool:
    arcs = [(index, unit.head or 0) for index, unit in enumerate(sentence.bunsetsu[:-1])]
    crossing = any(b < a_head < b_head for (_, a_head), (b, b_head) in combinations(arcs, 2))
    return all(head > index for index, head in arcs) and not crossing


def rightness(parser: Parser, gold: list[Sentence]) -> list[np.ndarray]:
    """Which sentences have all bunsetsu right, and which all arcs."""
    scores = score(gold, parse_again(parser, gold))
    return [np.ptp(part.by_sentence, axis=1) == 0 for part in (scores.spans, scores.arcs)]


def mend(path: Path, gold: list[Sentence]) -> None:
    split, parsed = rightness(open_parser(KYOTO), gold)
    wrong = [gold[index] for index in np.flatnonzero(split & ~parsed) if is_plain_tree(gold[index])]
    _, mended = rightness(taught(path, wrong), wrong)
    print(f"  {mended.sum()} of {len(wrong)} come out right ({mended.mean():.1%})")


def gain(parser: Parser, name: str, gold: list[Sentence]) -> None:
    before, after = (score_heads(parser, gold, with_cases).raw for with_cases in (False, True))
    right = after.by_sentence[:, 0] - before.by_sentence[:, 0]
    arcs = before.by_sentence[:, 1:].sum(axis=1) / 2
    draws = np.random.default_rng(0).integers(len(gold), size=(RESAMPLES, len(gold)))
    low, high = np.percentile(100 * right[draws].sum(axis=1) / arcs[draws].sum(axis=1), [2.5, 97.5])
    print(f"  {name}: {100 * before.f1:.2f} to {100 * after.f1:.2f} ({low:+.2f} to {high:+.2f})")


def main(data: Path, scratch: Path) -> None:
    gold = {path.name.split(".")[0]: list(read_gold(path)) for path in data.glob("gold/*.knp.gz")}
    mend(scratch / "errors", gold["wac-dev"] + gold["kwdlc-dev"])
    parser = taught(scratch / "kwdlc-train", gold["kwdlc-train"])
    for name in ("kwdlc-dev", "wac-dev"):
        gain(parser, name, gold[name])
    levels = frequencies.LEVELS.copy()
    for label, dropped in (("relative clauses", frequencies.NOUN_VERB), ("frequencies", ...)):
        frequencies.LEVELS[dropped] = (0, 0, 1)
        gain(open_parser(KYOTO, scratch / "kwdlc-train"), f"without {label}", gold["kwdlc-dev"])
    frequencies.LEVELS[:] = levels
    parser = taught(scratch / "wac-train", gold["wac-train"])
    for beta in (0.0, 0.5):
        print(change_settings(scratch / "wac-train", {"beta1": beta, "beta2": beta}))
        print(*describe_experiments(run_experiments(parser, gold["wac-dev"])), sep="\n")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
