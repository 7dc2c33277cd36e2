"""Rebuild the tables, word counts and models in src/costbuilder/shipped, from the public corpora.

    python shipping/rebuild.py DATA_FOLDER [long] [kyoto]

The raw text is parsed by a first model, which is trained on the gold alone. The shipped model then
learns from the gold, the counts, and the teacher's labels in labels.parquet.
"""

import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from counts import NEWS, WIKIPEDIA, counts_with_rates, parse_all, sentences_of
from labels import shipped_labels
from recipe import PUBLIC, public_gold, with_own_gold
from word_classes import word_classes

from costbuilder.analyzer.count_index import shipped_counts
from costbuilder.analyzer.model_file import Model, write_model
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.choices import CONVENTIONS
from costbuilder.costs.word_counts import write_parquet_counts
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.digests import SHIPPED
from costbuilder.mining.word_counts.files import prune
from costbuilder.sentence import Sentence
from costbuilder.training import learn


def trained(
    data: Path, units: str, classes: Mapping[str, np.ndarray], labels: Iterable[Sentence] = ()
) -> Model:
    """Train a convention's model on its own gold, the other's public gold, and any labels."""
    (other,) = set(CONVENTIONS) - {units}
    own, also = with_own_gold(data, units, public_gold(data, units)), public_gold(data, other)
    names = [*PUBLIC[units][:-1], f"{PUBLIC[units][-1]} with the project's own gold"]
    about = {
        "gold": [[name, len(file)] for name, file in zip(names, own, strict=True)],
        "also": [[name, len(file)] for name, file in zip(PUBLIC[other], also, strict=True)],
    }
    engine = load_engine(Settings(units=units, scoring="paper"))
    return learn(engine, own, also, classes, labels)._replace(about=about)


def rebuild(units: str, data: Path, scratch: Path) -> None:
    """Rebuild one convention's three files."""
    build = [sys.executable, "-m", "costbuilder", "build", data / "news", "--out", scratch / "news"]
    subprocess.run([*build, "--config", f"units={units}", "annotate=false"], check=True)
    shutil.copyfile(scratch / "news" / "costs.parquet", SHIPPED / f"{units}.costs.parquet")

    write_model(trained(data, units, {}), scratch / "first.model")
    parser = open_parser(Settings(model=scratch / "first.model"))
    counts = counts_with_rates(parser, parse_all(parser, sentences_of(data, NEWS + WIKIPEDIA)))
    write_parquet_counts(counts._replace(rows=prune(counts.rows)), shipped_counts(units))
    model = trained(data, units, word_classes(counts.rows), shipped_labels(data, units))
    write_model(model, SHIPPED / f"{units}.model")


if __name__ == "__main__":
    for convention in sys.argv[2:] or CONVENTIONS:
        with TemporaryDirectory() as folder:
            rebuild(convention, Path(sys.argv[1]), Path(folder))
