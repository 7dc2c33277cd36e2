"""Rebuild the tables, word counts and models in src/costbuilder/shipped, from the public corpora.

    python shipping/rebuild.py DATA_FOLDER [long] [kyoto]

The raw text is parsed by a first model, which is trained on the gold alone. So nothing that was
shipped before goes into the result.
"""

import shutil
import subprocess
import sys
from itertools import accumulate, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from counts import NEWS, WIKIPEDIA, counts_with_rates, parse_all, sentences_of
from word_classes import word_classes

from costbuilder.analyzer.count_index import shipped_counts
from costbuilder.analyzer.model_file import write_model
from costbuilder.analyzer.settings import Settings
from costbuilder.choices import CONVENTIONS
from costbuilder.costs.word_counts import write_parquet_counts
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.digests import SHIPPED
from costbuilder.formats.jsonl import format_jsonl
from costbuilder.mining.word_counts.files import prune
from costbuilder.sentence import Bunsetsu, Sentence
from costbuilder.training import train_model

# KWDLC states no licence, so nothing shipped may learn from it. wac-dev is kept for measuring.
GOLD = {"long": ["pud-wiki.conllu", "gsd-dev.cabocha"], "kyoto": ["wac-train.knp.gz"]}


def phrases() -> list[Sentence]:
    """The model-written, model-labelled phrases that the models learn from."""
    lines = Path(__file__).with_name("phrases.txt").read_text("utf-8").splitlines()
    sentences = []
    for parts in (line.split("|") for line in lines if not line.startswith("#")):
        spans = pairwise(accumulate(map(len, parts), initial=0))
        sentences.append(Sentence("".join(parts), bunsetsu=[Bunsetsu(*span) for span in spans]))
    return sentences


def rebuild(units: str, data: Path, scratch: Path) -> None:
    """Rebuild one convention's three files."""
    gold = {name: [data / "gold" / file for file in GOLD[name]] for name in CONVENTIONS}
    gold["long"].insert(0, scratch / "phrases.jsonl")
    gold["long"][0].write_text("".join(map(format_jsonl, phrases())), "utf-8")
    own, (other,) = gold.pop(units), gold.values()

    build = [sys.executable, "-m", "costbuilder", "build", data / "news", "--out", scratch / "news"]
    subprocess.run([*build, "--config", f"units={units}", "annotate=false"], check=True)
    shutil.copyfile(scratch / "news" / "costs.parquet", SHIPPED / f"{units}.costs.parquet")

    write_model(train_model(own, units, other, classes={}), scratch / "first.model")
    parser = open_parser(Settings(model=scratch / "first.model"))
    counts = counts_with_rates(parser, parse_all(parser, sentences_of(data, NEWS + WIKIPEDIA)))
    write_parquet_counts(counts._replace(rows=prune(counts.rows)), shipped_counts(units))
    model = train_model(own, units, other, classes=word_classes(counts.rows))
    write_model(model, SHIPPED / f"{units}.model")


if __name__ == "__main__":
    for convention in sys.argv[2:] or CONVENTIONS:
        with TemporaryDirectory() as folder:
            rebuild(convention, Path(sys.argv[1]), Path(folder))
