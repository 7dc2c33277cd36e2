"""Rebuild labels.parquet: train the teacher, and have it label news and Wikipedia.

    python shipping/relabel.py DATA_FOLDER WORK_FOLDER

It takes hours. After a stop, the same command goes on from what is in WORK_FOLDER.
"""

import random
import sys
from pathlib import Path

from counts import NEWS, WIKIPEDIA, sentences_of
from labels import write_labels
from recipe import own_gold, public_gold, without_held_out
from student import student_of
from teacher.fine_tuning import fine_tune
from teacher.labelling import label
from teacher.network import Shape
from teacher.selection import Split, choose, split_all

from costbuilder.sentence import Sentence

TEACHER = "teacher.safetensors"
SHAPE, EPOCHS = Shape(), 2
# There is a twentieth as much public gold for `long`.
REPEATS = {"kyoto": 1, "long": 2}
SENTENCES = {NEWS: 62_000, WIKIPEDIA: 38_500}


def gold_of(data: Path, units: str) -> list[Sentence]:
    public = [one for file in without_held_out(public_gold(data, units), units) for one in file]
    return public * REPEATS[units] + own_gold(data, units)


def splits_of(data: Path) -> list[Split]:
    """The sentences to label, as students that have had no labels split them."""
    students = {units: student_of(data, units) for units in REPEATS}
    corpora = ((sentences_of(data, names), count) for names, count in SENTENCES.items())
    texts = list(dict.fromkeys(text for one in corpora for text in choose(students["kyoto"], *one)))
    random.Random(0).shuffle(texts)
    return split_all([student.engine for student in students.values()], texts)


def relabel(data: Path, work: Path) -> None:
    fine_tune(work / TEACHER, {units: gold_of(data, units) for units in REPEATS}, SHAPE, EPOCHS)
    write_labels(filter(None, label(work / TEACHER, splits_of(data), work / "parts")))


if __name__ == "__main__":
    relabel(*map(Path, sys.argv[1:]))
