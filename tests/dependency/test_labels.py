"""Learning boundaries and heads from a teacher's labels, in bounded memory."""

import json

import numpy as np
import pytest
from trees import cabocha, heads_of, tree

from costbuilder import Analyzer
from costbuilder.analyzer.model_file import read_model
from costbuilder.analyzer.settings import Settings
from costbuilder.cli import main
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.dependency.training import epochs, examples
from costbuilder.dependency.training.examples import LABELS, blocks_of, examples_of
from costbuilder.dependency.training.heads import train_heads
from costbuilder.formats.doubted import Doubted
from costbuilder.formats.jsonl import format_jsonl
from costbuilder.sentence import Morpheme

PAIRS = [(one, other) for one in "犬猫鳥馬" for other in "犬猫鳥馬"]
# No real gold has these heads: も takes the nearest verb, and が the last.
GOLD = [tree(f"{a}も|走る|{b}を|見た。", 1, 2, 3) for a, b in PAIRS]
LABELLED = [tree(f"{a}が|走る|{b}を|見た。", 3, 2, 3) for a, b in PAIRS]


@pytest.fixture(scope="module")
def engine():
    return open_parser(Settings(units="kyoto")).engine


@pytest.fixture
def train(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gold.cabocha").write_text(cabocha(*GOLD), "utf-8")

    def run(labels):
        (tmp_path / "labels.jsonl").write_text(labels, "utf-8")
        options = ["--units", "kyoto", "--labels", "labels.jsonl", "--out", "my.model"]
        return main(["train", "gold.cabocha", *options])

    return run


def doubted(sentence, index, rival, share):
    own = sentence.bunsetsu[index]
    sentence.bunsetsu[index] = Doubted(own.start, own.end, head=own.head, rival=rival, share=share)
    return sentence


def test_labels_teach_what_the_gold_does_not_show(train):
    assert not train("".join(map(format_jsonl, LABELLED)))
    parser = open_parser(Settings(model="my.model"))
    assert heads_of(parser, "牛が|走る|熊を|見た。") == [3, 2, 3]
    assert heads_of(parser, "牛も|走る|熊を|見た。") == [1, 2, 3]
    assert read_model("my.model").about["labels"] == [["labels.jsonl", 16]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rival": 9, "rival_share": 0.2}, "labels.jsonl:1: head 9 is outside the sentence"),
        ({"rival": 1, "rival_share": 2}, "a number from 0 to 1"),
        ({"rival": 1, "rival_share": "half"}, "a number from 0 to 1"),
        ({"rival_share": 0.2}, '"rival"'),
    ],
)
def test_a_bad_rival_is_refused(train, tmp_path, capsys, change, message):
    record = json.loads(format_jsonl(LABELLED[0]))
    record["bunsetsu"][0] |= change
    assert train(json.dumps(record))
    assert message in capsys.readouterr().err
    assert not (tmp_path / "my.model").exists()


def in_a_chain(text):
    return tree(text, *range(1, text.count("|") + 1))


def splits_of(text):
    (sentence,) = Analyzer(model="my.model").analyze(text)
    return "|".join(text[one.start : one.end] for one in sentence.bunsetsu)


@pytest.mark.parametrize("bar", ["", "|"])
def test_labels_teach_boundaries_even_without_heads(train, bar):
    assert not train("".join(format_jsonl(tree(f"国際{bar}会議で|{a}を|見た。")) for a, _ in PAIRS))
    assert splits_of("国際会議で熊を見た。") == f"国際{bar}会議で|熊を|見た。"


@pytest.mark.parametrize(("in_gold", "in_labels"), [("", "|"), ("|", "")])
def test_the_gold_decides_a_boundary_against_more_labels(train, tmp_path, in_gold, in_labels):
    gold, labels = (
        [in_a_chain(f"国際{bar}会議で|{a}が|{b}を|見た。") for a, b in PAIRS]
        for bar in (in_gold, in_labels)
    )
    (tmp_path / "gold.cabocha").write_text(cabocha(*gold), "utf-8")
    assert not train("".join(map(format_jsonl, 4 * labels)))
    assert splits_of("国際会議で牛が熊を見た。") == f"国際{in_gold}会議で|牛が|熊を|見た。"


def test_labels_do_not_teach_their_words(train):
    labels = [tree(f"会議で|{a}を|見た。") for a, _ in PAIRS]
    for sentence in labels:
        sentence.bunsetsu[0].morphemes += [
            Morpheme(at, at + 1, one, one, one, "特殊" if at == 2 else "名詞")
            for at, one in enumerate("会議で")
        ]
    assert not train("".join(map(format_jsonl, 4 * labels)))
    (sentence,) = Analyzer(model="my.model").analyze("会議で熊を見た。")
    assert [word.surface for word in sentence.bunsetsu[0].morphemes] == ["会議", "で"]


def test_a_rival_gets_its_share_of_the_target(engine):
    sentence = doubted(tree("犬が|走る|猫を|見た。", 3, 2, 3), 0, 1, 0.25)
    [block] = blocks_of(engine, [sentence], LABELS)
    made = examples_of(block, engine.counts)
    # From the end: 走る chooses among two heads, and 犬が among three.
    assert made.firsts.tolist() == [0, 2, 5]
    assert made.targets.tolist() == [1, 0, 0.25, 0, 0.75]


def test_examples_made_anew_give_the_same_model_as_those_kept(engine, monkeypatch):
    monkeypatch.setattr(examples, "_BLOCK_CHARACTERS", 40)
    monkeypatch.setattr(epochs, "_WINDOW", 5)
    kept = train_heads(engine, GOLD, labels=LABELLED)
    monkeypatch.setattr(epochs, "_CACHE_BYTES", 0)
    anew = train_heads(engine, GOLD, labels=LABELLED)
    assert all(np.array_equal(anew[name], array) for name, array in kept.items())
