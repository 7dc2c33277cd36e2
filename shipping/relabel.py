"""Rebuild labels.parquet: train the teacher, and have it label news and Wikipedia.

    python shipping/relabel.py DATA_FOLDER WORK_FOLDER

It takes hours. After a stop, the same command goes on from what is in WORK_FOLDER.
"""

import random
import sys
from pathlib import Path

from counts import NEWS, WIKIPEDIA, sentences_of
from labels import write_labels
from recipe import public_gold, without_held_out
from teacher.fine_tuning import fine_tune
from teacher.labelling import label
from teacher.network import Shape
from teacher.selection import choose, split_all

from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.choices import CONVENTIONS
from costbuilder.dependency.parser.parser import open_parser

TEACHER = "teacher.safetensors"
SHAPE, EPOCHS = Shape(), 2
SENTENCES = {NEWS: 62_000, WIKIPEDIA: 38_500}


def relabel(data: Path, work: Path) -> None:
    files = {units: without_held_out(public_gold(data, units), units) for units in CONVENTIONS}
    gold = {units: [one for file in files[units] for one in file] for units in ("kyoto", "long")}
    fine_tune(work / TEACHER, gold, SHAPE, EPOCHS)

    student = open_parser(Settings(units="kyoto"))
    drawn = (choose(student, sentences_of(data, names), n) for names, n in SENTENCES.items())
    texts = list(dict.fromkeys(text for some in drawn for text in some))
    random.Random(0).shuffle(texts)
    splits = split_all([student.engine, load_engine(Settings(units="long"))], texts)
    write_labels(filter(None, label(work / TEACHER, splits, work / "parts")))


if __name__ == "__main__":
    relabel(*map(Path, sys.argv[1:]))
