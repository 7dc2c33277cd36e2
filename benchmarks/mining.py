"""Span scores of the longest matches, their agreement and `paper` scoring.

python benchmarks/mining.py DATA_FOLDER LONG_TABLE KYOTO_TABLE
"""

import sys
from dataclasses import replace
from pathlib import Path

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.evaluation.spans import evaluate
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.formats.gold import read_gold

SETS = {
    "gsd-dev.conllu": "long",
    "pud-wiki.conllu": "long",
    "wac-dev.knp.gz": "kyoto",
    "kwdlc-dev.knp.gz": "kyoto",
}


def on_papers_lattice(engine: Engine) -> Engine:
    """Backward matching among just the readings that `paper` scoring has."""
    limits = engine.lexicon.limits.copy()
    limits["corrected_beam"] = limits["paper_beam"]
    return replace(engine, lexicon=engine.lexicon._replace(limits=limits), method="corrected")


def main(data: Path, tables: dict[str, str]) -> None:
    for name, units in SETS.items():
        gold = list(read_gold(data / "gold" / name))
        paper = load_engine(Settings(db=tables[units], scoring="paper"))
        agreed = evaluate(replace(paper, method="agreed"), gold)
        spans = agreed.scores.spans
        print(f"{name}: in the lattice {agreed.in_lattice:.2%}")
        print(f"  agreed: {spans.precision:.2%} right, covering {spans.recall:.2%}")
        engines = {m: replace(paper, method=m) for m in ("forward", "backward", "corrected")}
        engines |= {"viterbi": paper, "corrected, same readings": on_papers_lattice(paper)}
        for label, engine in engines.items():
            print(f"  {label}: {100 * evaluate(engine, gold).scores.spans.f1:.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), {"long": sys.argv[2], "kyoto": sys.argv[3]})
