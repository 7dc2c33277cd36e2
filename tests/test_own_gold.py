"""The project's own gold is well formed, and repeats no example that the models are judged on."""

import os
import re
import runpy
import unicodedata
from pathlib import Path

import pytest

from costbuilder.digests import digest
from costbuilder.errors import InputError

ROOT = Path(__file__).parents[1]
RECIPE = runpy.run_path(str(ROOT / "shipping" / "recipe.py"))
read_examples = runpy.run_path(str(ROOT / "benchmarks" / "everyday.py"))["read_examples"]


def letters(line):
    return re.sub(r"\W", "", unicodedata.normalize("NFKC", line))


def test_no_line_repeats_an_everyday_example():
    examples = {
        letters(example[column])
        for folder in ("benchmarks", "tests")
        for path in (ROOT / folder / "everyday").glob("*.tsv")
        for example in read_examples(path)
        for column in example.keys() & {"bunsetsu", "sentences", "text"}
    }
    assert examples
    assert [line for line in RECIPE["written_lines"]() if letters(line) in examples] == []


def test_every_bunsetsu_has_text_and_no_sentence_is_there_twice():
    lines = list(RECIPE["written_lines"]())
    assert [line for line in lines if not all(map(str.strip, re.split("[|¦‖^]", line)))] == []
    assert len({re.sub("[|¦‖^]", "", line) for line in lines}) == len(lines)


@pytest.mark.parametrize(
    ("units", "spans"), [("kyoto", [(0, 2), (2, 5), (5, 10)]), ("long", [(0, 5), (5, 7), (7, 10)])]
)
def test_each_convention_takes_its_own_bars(units, spans):
    sentence = RECIPE["sentence_of"]("午後¦3時に|暗く‖なった", units)
    assert sentence.text == "午後3時に暗くなった"
    assert [(one.start, one.end) for one in sentence.bunsetsu] == spans


def test_labels_fit_only_the_text_that_they_were_made_for(tmp_path):
    corpus, labels = tmp_path / "news.txt", tmp_path / "labels.tsv"
    labels.write_text(f"line\tstart\tend\tdigest\tbars\n2\t3\t8\t{digest('雨が降る。')}\t2|\n")
    corpus.write_text("見出し\n春だ。雨が降る。\n", "utf-8")
    assert list(RECIPE["wikinews_lines"](corpus, labels)) == ["雨が|降る。"]
    corpus.write_text("見出し\n春だ。雪が降る。\n", "utf-8")
    with pytest.raises(InputError, match="is not the text"):
        list(RECIPE["wikinews_lines"](corpus, labels))


@pytest.mark.skipif("COSTBUILDER_DATA" not in os.environ, reason="needs the public corpora")
def test_the_wikinews_labels_fit_the_corpus():
    corpus = Path(os.environ["COSTBUILDER_DATA"], "news", "wikinews.txt")
    lines = list(RECIPE["wikinews_lines"](corpus))
    assert lines
    assert [line for line in lines if re.search("[|¦‖][、。を]", line)] == []
