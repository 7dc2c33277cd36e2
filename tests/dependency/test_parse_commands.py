import json
import pickle

import pytest
from trees import cabocha, tree

from costbuilder import Analyzer
from costbuilder.cli import main
from costbuilder.formats.gold import read_gold

TEXT = "私は古い学校の門を見た。"
# No parser would give 古い to the verb, so only a case can.
ODD = tree("私は|古い|学校の|門を|見た。", 4, 4, 3, 4)


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.txt").write_text(TEXT + "\n", "utf-8")
    (tmp_path / "fix.cabocha").write_text(cabocha(ODD), "utf-8")

    def run(command, status=0):
        assert main(command.split()) == status
        out, err = capfd.readouterr()
        return err if status else out

    return run


def heads(sentence):
    return [bunsetsu.head for bunsetsu in sentence.bunsetsu]


@pytest.mark.parametrize("name", ["jsonl", "cabocha", "knp", "conllu"])
def test_each_format_carries_heads_and_can_be_added_as_a_case(run, tmp_path, name):
    run("cases add first fix.cabocha")
    (tmp_path / "out").write_text(run(f"parse in.txt --cases first --format {name}"), "utf-8")
    assert heads(*read_gold("out")) == heads(ODD)
    assert run("cases add second out").startswith("added 1, replaced 0")
    assert heads(*Analyzer(cases="second").parse(TEXT)) == heads(ODD)


def test_the_text_tree_has_a_record_for_every_line(run, tmp_path):
    (tmp_path / "in.txt").write_text("雨が降る。\n\n雪\n", "utf-8")
    assert run("parse in.txt --lines --jobs 2") == "雨が─┐\n降る。\n\n\n雪\n\n"


def test_add_list_replace_and_remove(run):
    run("cases add c fix.cabocha --units kyoto")
    assert run("cases add c fix.cabocha").startswith("added 0, replaced 1; now cases 1,")
    assert run("cases list c") == f"1\t{TEXT}\tfix.cabocha:1\n"
    assert "  A 1 古い -連体-> 4 見る\n  B 1 古い -連体-> 2 学校\n" in run("cases list c 1")
    assert run("cases set c --beta2 0.25").startswith("units kyoto, alpha 3, beta1 0, beta2 0.25")
    assert run("parse in.txt --cases c") != run("parse in.txt --units kyoto")
    run("cases remove c 1")
    assert run("parse in.txt --cases c") == run("parse in.txt --units kyoto")


def test_explain(run):
    run("cases add c fix.cabocha")
    text = run("parse in.txt --cases c --explain")
    assert "1 古い -> 4 見た。: same sentence" in text and f"case 1: {TEXT}" in text
    assert "F 1.00 and 1.00, G 1.00, H 1.00" in text
    record = json.loads(run("parse in.txt --cases c --explain --format jsonl"))
    assert [one["head"] for one in record["explanation"]["heads"]] == heads(ODD)


def test_evaluate_scores_heads_with_and_without_cases(run):
    run("cases add c fix.cabocha")
    lines = run("evaluate fix.cabocha --cases c").splitlines()
    assert [line.split()[6] for line in lines if "from raw text" in line] == ["75.00", "100.00"]
    assert any("3 F with H" in line for line in lines)
    assert "arcs" not in run("evaluate fix.cabocha --method agreed")


def test_bad_input_gets_one_line_and_makes_no_file(run, tmp_path):
    (tmp_path / "bare.jsonl").write_text(run("analyze in.txt --format jsonl"), "utf-8")
    run("cases add c fix.cabocha")
    for command, message in {
        "cases add new bare.jsonl": "bare.jsonl: has no heads",
        "cases add new fix.cabocha in.txt": "in.txt:1: not a KNP",
        "cases add fix.cabocha fix.cabocha": "not a file of cases",
        "cases add c fix.cabocha --units kyoto": "for units long, not kyoto",
        "cases list new": "new: no such file",
        "cases set c --alpha nan": "alpha must be",
        "cases set c --beta1 2": "beta1 must be",
        "parse in.txt --cases new": "new: no such file",
        "parse in.txt --cases c --units kyoto": "for units long, not kyoto",
        "parse in.txt --method agreed": "leaves gaps",
    }.items():
        error = run(command, status=1)
        assert message in error and error.count("\n") == 1
    assert not (tmp_path / "new").exists()


def test_python_interface(run):
    run("cases add c fix.cabocha --units kyoto")
    analyzer = pickle.loads(pickle.dumps(Analyzer(cases="c")))
    assert analyzer.units == "kyoto"
    assert heads(*analyzer.analyze(TEXT)) == [None] * 5
    assert list(analyzer.pipe([TEXT, ""], parse=True)) == [analyzer.parse(TEXT), []]
    assert heads(*analyzer.parse(TEXT)) == heads(ODD) != heads(*Analyzer().parse(TEXT))
