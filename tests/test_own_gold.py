"""The project's own gold is well formed, and repeats no example that the models are judged on."""

import os
import re
import runpy
import tarfile
import unicodedata
from pathlib import Path

import pytest

from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.analyzer.training.loss import link_losses
from costbuilder.digests import digest
from costbuilder.errors import InputError
from costbuilder.lattice.build import batch_of, build_lattice

ROOT = Path(__file__).parents[1]
with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(ROOT / "shipping")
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
    assert list(RECIPE["labelled_lines"](corpus, labels)) == ["雨が|降る。"]
    corpus.write_text("見出し\n春だ。雪が降る。\n", "utf-8")
    with pytest.raises(InputError, match="is not the text"):
        list(RECIPE["labelled_lines"](corpus, labels))


def test_lines_count_on_through_the_files_of_an_archive(tmp_path):
    (tmp_path / "text").mkdir()
    (tmp_path / "text" / "1.txt").write_text("見出し\n本文", "utf-8")
    (tmp_path / "text" / "2.txt").write_text("雨が降る。", "utf-8")
    corpus, labels = tmp_path / "news.tar.gz", tmp_path / "labels.tsv"
    with tarfile.open(corpus, "w:gz") as archive:
        archive.add(tmp_path / "text", "text")
    labels.write_text(f"line\tstart\tend\tdigest\tbars\n3\t0\t5\t{digest('雨が降る。')}\t2|\n")
    assert list(RECIPE["labelled_lines"](corpus, labels)) == ["雨が|降る。"]


@pytest.mark.skipif("COSTBUILDER_DATA" not in os.environ, reason="needs the public corpora")
@pytest.mark.parametrize(("labels", "corpus"), RECIPE["LABELLED"].items())
def test_the_labels_fit_their_corpus(labels, corpus):
    corpus = Path(os.environ["COSTBUILDER_DATA"], corpus)
    lines = list(RECIPE["labelled_lines"](corpus, ROOT / "shipping" / labels))
    assert lines
    assert [line for line in lines if re.search("[|¦‖][、。を]", line)] == []


@pytest.mark.parametrize(
    ("line", "cheapest"), [("300^円^高だ", {"円", "高"}), ("300^円高だ", {"円", "高", "円高"})]
)
def test_a_marked_word_end_costs_only_the_words_that_cross_it(line, cheapest):
    engine = load_engine(Settings(scoring="paper"))
    sentence = RECIPE["sentence_of"](line, "long")
    lattice = build_lattice(engine.lexicon, batch_of([sentence.text]))
    losses = link_losses(engine.lexicon, engine.details, lattice, [sentence], False)
    words = lattice.nodes[lattice.links["right"][losses == 0]]
    found = {sentence.text[word["start"] : word["end"]] for word in words}
    assert found & {"円", "高", "円高"} == cheapest
