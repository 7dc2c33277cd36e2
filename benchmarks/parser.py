"""Arc F1 of the base parser, from raw text and from gold bunsetsu.

python benchmarks/parser.py DATA_FOLDER [wac] [kwdlc] [gsd]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from costbuilder.analyzer.evaluation.scores import Score
from costbuilder.analyzer.model_file import write_model
from costbuilder.analyzer.settings import Settings
from costbuilder.dependency.evaluation import HeadScores, score_heads
from costbuilder.dependency.parser.parser import Parser, open_parser
from costbuilder.formats.gold import read_gold
from costbuilder.formats.jsonl import format_jsonl
from costbuilder.training import train_model

FOLDS = 5


def trained(gold: list[Path], units: str, also: list[Path], scratch: Path) -> Parser:
    write_model(train_model(gold, units, also), scratch / "model")
    return open_parser(Settings(model=scratch / "model"))


def wac(gold: Path, scratch: Path) -> HeadScores:
    """The shipped model."""
    return score_heads(
        open_parser(Settings(units="kyoto")), list(read_gold(gold / "wac-dev.knp.gz"))
    )


def kwdlc(gold: Path, scratch: Path) -> HeadScores:
    """A model trained on wac-train and kwdlc-train."""
    parser = trained([gold / "wac-train.knp.gz", gold / "kwdlc-train.knp.gz"], "kyoto", [], scratch)
    return score_heads(parser, list(read_gold(gold / "kwdlc-dev.knp.gz")))


def gsd(gold: Path, scratch: Path) -> HeadScores:
    """Cross-validated: bunsetsu and heads are both learned anew without each fifth."""
    sentences, rest, folds = list(read_gold(gold / "gsd-dev.cabocha")), scratch / "rest.jsonl", []
    for fold in range(FOLDS):
        kept = [one for index, one in enumerate(sentences) if index % FOLDS != fold]
        rest.write_text("".join(map(format_jsonl, kept)), "utf-8")
        parser = trained(
            [gold / "pud-wiki.conllu", rest], "long", [gold / "wac-train.knp.gz"], scratch
        )
        folds.append(score_heads(parser, sentences[fold::FOLDS]))
    parts = zip(*folds, strict=True)
    return HeadScores(*(Score(np.concatenate([one.by_sentence for one in part])) for part in parts))


def main(data: str, *names: str) -> None:
    for measure in (wac, kwdlc, gsd):
        if measure.__name__ in names or not names:
            with TemporaryDirectory() as scratch:
                raw, given = measure(Path(data, "gold"), Path(scratch))
            low, high = raw.interval()
            print(
                f"{measure.__name__}-dev: raw text {100 * raw.f1:.2f}"
                f" ({100 * low:.1f} to {100 * high:.1f}), gold bunsetsu {100 * given.f1:.2f}"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
