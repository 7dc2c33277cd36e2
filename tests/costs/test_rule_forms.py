"""The forms of rules version 2, and the help in finding out what a rule does."""

import json
import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from stages import SAMPLE, mine

from costbuilder import Analyzer
from costbuilder.cli import main
from costbuilder.costs import pattern_rewrites
from costbuilder.costs.merges import find_merges
from costbuilder.costs.pattern_rewrites import PatternRewrite, sources_of
from costbuilder.costs.rules import load_rules, parse_rules
from costbuilder.costs.table import build_table, read_table, write_sqlite
from costbuilder.errors import InputError

IDLE = """version: 1
otherwise: X
classes:
  - {name: Say, match: {lemma: 発表する}}
  - {name: V, match: {pos: 動詞}}
  - {name: N, match: {pos: 名詞}}
  - {name: Name, match: {subpos: 人名}}
  - {name: P, match: {pos: 助詞}}
  - {name: F, match: {pos: 副詞}}
rewrites:
  - {from: ています, to: ている}
  - {from: Vている, to: Vてる}
"""
MENDED = """version: 2
otherwise: X
classes:
  - {name: Say, match: {lemma: 発表する}}
  - {name: V, match: {pos: 動詞}}
  - {name: Name, match: {subpos: 人名}}
  - {name: N, match: {pos: 名詞}}
function_classes: [{name: P, match: {pos: 助詞}}]
pattern_rewrites:
  - {from: ています, to: ている}
  - {from: Vている, to: Vてる}
"""
TEXT = "田中が結果を発表した。\n雨が降っています。\n子供が走っている。\n学生が勉強した。\n"


def frequencies(table):
    return dict(zip(table.patterns[:-1], table.frequencies, strict=False))


def test_each_idle_rule_is_told_a_form_that_works(tmp_path, caplog, capsys):
    (corpus := tmp_path / "a.txt").write_text(TEXT, "utf-8")
    (rules := tmp_path / "r.yaml").write_text(IDLE, "utf-8")
    mine(corpus, out := tmp_path / "out", pattern_rules=rules)
    before = {"Nが": 4, "Nを": 1, "Vた": 2, "Vています": 1, "Vている": 1}
    assert frequencies(read_table(out / "costs.sqlite")) == before
    warnings = dict(re.findall(r"r\.yaml:(\d+): .* never fired: (.*)", caplog.text))
    advice = {
        "4": "only under `version: 2`",
        "7": "line 6 takes its words first; move it above",
        "8": "`function_classes: [{name: P, match: {pos: 助詞}}]`",
        "9": "nothing in this corpus",
        "11": "`version: 2` and `pattern_rewrites: [{from: ています, to: ている}]`",
        "12": "`pattern_rewrites: [{from: Vている, to: Vてる}]`",
    }
    assert {line: advice[line] in text for line, text in warnings.items()} == dict.fromkeys(
        advice, True
    )
    assert "move it above" in (out / "report.html").read_text("utf-8")

    caplog.clear()
    rules.write_text(MENDED, "utf-8")
    mine(corpus, out, pattern_rules=rules)
    assert "r.yaml" not in caplog.text
    after = {"NameP": 1, "NP": 4, "Sayた": 1, "Vた": 1, "Vてる": 2}
    assert frequencies(read_table(out / "costs.sqlite")) == after
    page = (out / "report.html").read_text("utf-8")
    hits = re.findall(r'(?:classes|rewrites)</td><td class="number">(\d+)', page)
    assert list(map(int, hits)) == [1, 3, 1, 4, 5, 1, 2]

    capsys.readouterr()
    assert main(["diff", str(out / "previous"), str(out)]) == 0
    merges = re.findall(r"^> (.*?) +(\d+)$", capsys.readouterr().out, re.MULTILINE)
    assert dict(merges) == {
        "Nが → NP, NameP": "4",
        "Nを → NP, NameP": "1",
        "Vた (in part) → Sayた": "1",
        "Vています → Vてる": "1",
        "Vている → Vてる": "1",
    }


@pytest.mark.parametrize("scoring", ["tuned", "paper"])
def test_the_analyzer_costs_the_new_forms(scoring, tmp_path, capfd):
    counts = {"NP": 10**6, "Sayた": 5000, "Vた": 300, "Vてる": 40, "発表P": 9, "回復した": 2}
    rules = MENDED + "as_written: {lemma: [回復する, 発表]}\n"
    write_sqlite(table := build_table(counts, "long", rules), tmp_path / "t")
    cost = dict(zip(table.patterns, table.costs, strict=True))
    assert len(set(table.costs)) > 4
    analyzer = Analyzer(tmp_path / "t", scoring=scoring)
    for text, patterns in {
        "結果を発表した": ["NP", "Sayた"],
        "発表をした": ["発表P", "Vた"],
        "景気が回復した": ["NP", "回復した"],
        "回復を検討した": ["NP", "Vた"],
        "雨が降っています": ["NP", "Vてる"],
        "雨が降っている": ["NP", "Vてる"],
    }.items():
        found = [(one.pattern, one.cost) for one in analyzer.analyze(text)[0].bunsetsu]
        assert found == [(pattern, cost[pattern]) for pattern in patterns]
    (text := tmp_path / "a.txt").write_text("発表した\n降っています\n", "utf-8")
    assert main(["analyze", str(text), "--db", str(tmp_path / "t"), "--format", "jsonl"]) == 0
    lines = map(json.loads, capfd.readouterr().out.splitlines())
    assert [line["bunsetsu"][0]["pattern"] for line in lines] == ["Sayた", "Vてる"]


TEXTS = st.text("ab", min_size=1, max_size=2)


@given(st.lists(st.tuples(TEXTS, TEXTS, st.booleans()), max_size=3), st.sets(TEXTS))
def test_the_sources_of_patterns_are_all_that_is_rewritten_to_them(rules, patterns):
    patterns, expected = sorted(patterns), {}
    for text in ("".join(one) for size in range(1, 7) for one in product("ab", repeat=size)):
        result = text
        for old, new, whole in rules:
            result = re.sub(f"^{old}$" if whole else old, new, result)
        if result in patterns:
            expected[text] = patterns.index(result)
    found = sources_of([PatternRewrite(*rule, 0, "r", 1) for rule in rules], patterns)
    assert {text: row for text, row in found.items() if len(text) < 7} == expected


def test_too_many_sources_are_refused(monkeypatch):
    monkeypatch.setattr(pattern_rewrites, "MAX_SOURCES", 100)
    with pytest.raises(InputError, match="r:3: over 100 texts"):
        sources_of([PatternRewrite("b", "a", False, 0, "r", 3)], ["a" * 40])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MENDED.replace("version: 2", "version: 1"), "r:8: `function_classes` needs `version: 2`"),
        (MENDED + "  - {from: ます, to: ''}", "r:12: expected text of 1 to 200"),
        (MENDED + "  - {to: た}", "r:12: .* either `from` or `whole`"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(InputError, match=message):
        parse_rules(text, "r")


def test_a_copy_of_the_bundled_rules_is_quiet_on_a_small_corpus(tmp_path, caplog):
    (tmp_path / "r.yaml").write_text(load_rules("coarse").text + "# mine\n", "utf-8")
    mine(SAMPLE, tmp_path / "out", "bin", pattern_rules=tmp_path / "r.yaml")
    assert "r.yaml" not in caplog.text


def test_merges_are_worked_out_from_the_tables_alone():
    old = build_table(
        {"Vました": 3, "Vた": 5, "Qが": 2, "Nも": 1}, "long", load_rules("paper").text
    )
    new = build_table({"Vた": 8, "Nが": 2}, "long", load_rules("coarse").text)
    assert find_merges(old, new) == [("Vました", 3, True, ["Vた"]), ("Qが", 2, True, ["Nが"])]


def test_trying_a_text(tmp_path, capsys):
    assert main(["patterns", "--try", "雨が降りました。", "--rules", "coarse"]) == 0
    out, err = capsys.readouterr()
    assert re.findall(r"^\S+ → (.*)", out, re.MULTILINE) == ["Nが", "Vた"] and not err
    assert re.search(
        r"ました +ます .* た +Vた .*line \d+, rewrites: \{regex: ました, to: た\}", out
    )
    (tmp_path / "r.yaml").write_text(IDLE, "utf-8")
    assert main(["patterns", "--try", "降っています", "--rules", str(tmp_path / "r.yaml")]) == 0
    assert capsys.readouterr().err.count("can never fire") == 5
    assert main(["patterns", "--rules", "coarse"]) == 1
