"""Rebuild the tables and models in src/costbuilder/shipped, from the public corpora.

python shipping/rebuild.py DATA_FOLDER
"""

import shutil
import subprocess
import sys
from itertools import accumulate, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from costbuilder.analyzer.model_file import write_model
from costbuilder.choices import CONVENTIONS
from costbuilder.digests import SHIPPED
from costbuilder.formats.jsonl import format_jsonl
from costbuilder.sentence import Bunsetsu, Sentence
from costbuilder.training import train_model

# KWDLC states no licence, so nothing shipped may learn from it. wac-dev is kept for measuring.
GOLD = {"long": ["pud-wiki.conllu", "gsd-dev.cabocha"], "kyoto": ["wac-train.knp.gz"]}


def phrases() -> list[Sentence]:
    lines = Path(__file__).with_name("phrases.txt").read_text("utf-8").splitlines()
    sentences = []
    for units in (line.split("|") for line in lines if not line.startswith("#")):
        spans = pairwise(accumulate(map(len, units), initial=0))
        sentences.append(Sentence("".join(units), bunsetsu=[Bunsetsu(*span) for span in spans]))
    return sentences


def main(data: Path, scratch: Path) -> None:
    gold = {units: [data / "gold" / name for name in GOLD[units]] for units in CONVENTIONS}
    gold["long"].insert(0, scratch / "phrases.jsonl")
    gold["long"][0].write_text("".join(map(format_jsonl, phrases())), "utf-8")
    for units, other in zip(CONVENTIONS, reversed(CONVENTIONS), strict=True):
        build = [sys.executable, "-m", "costbuilder", "build", str(data / "news")]
        subprocess.run([*build, "--out", scratch / units, "--config", f"units={units}"], check=True)
        shutil.copyfile(scratch / units / "costs.parquet", SHIPPED / f"{units}.costs.parquet")
        write_model(train_model(gold[units], units, gold[other]), SHIPPED / f"{units}.model")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
