"""What users stored with commit 39abcba opens whole, and works."""

import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from costbuilder import Analyzer

RELEASE = Path(__file__).with_name("39abcba")
TABLES = [
    f"{folder}/costs.{kind}"
    for folder in ("results", "results/previous")
    for kind in ("sqlite", "parquet")
]
CASE, LIKE_CASE = "私は古い学校の門を見た。", "彼は古い学校の門を見た。"


def read(name):
    return (RELEASE / name).read_text(encoding="utf-8")


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def rows_of(folder):
    frame = pd.read_parquet(folder / "costs.parquet")
    return {r.pattern: (r.frequency, r.level, r.cost) for r in frame.itertuples()}


@pytest.mark.parametrize("table", TABLES)
def test_a_table_lists_every_row(run, table):
    found = re.findall(r"^ *([\d,]+) +(\d+) +(\d+) +(\S+)", run("patterns", "--db", table), re.M)
    listed = {pattern: tuple(int(n.replace(",", "")) for n in row) for *row, pattern in found}
    assert listed == rows_of((RELEASE / table).parent)


@pytest.mark.parametrize("scoring", ["tuned", "paper"])
@pytest.mark.parametrize("table", TABLES)
def test_a_table_analyzes_by_its_own_rules_and_costs(stored, table, scoring):
    previous, rows = "previous" in table, rows_of((RELEASE / table).parent)
    analyzer = Analyzer(table, scoring=scoring, user_dict=None if previous else "words.csv")
    assert analyzer.units == "long"
    (sentence,) = analyzer.analyze("首相は法案を決めた。")
    assert [b.pattern for b in sentence.bunsetsu[:2]] == ["Nは" if previous else "Personは", "Nを"]
    found = {(b.pattern, b.cost) for s in analyzer.analyze(read("corpus.txt")) for b in s.bunsetsu}
    assert len(found) > 200
    assert found == {(pattern, rows.get(pattern, rows["<unseen>"])[2]) for pattern, _ in found}


def test_the_previous_table_can_be_compared(run):
    changes = run("diff", "results/previous", "results")
    assert "Personは" in changes
    assert changes == run("diff", "results/previous/costs.sqlite", "results/costs.parquet")


def test_the_model_keeps_nine_tenths_of_its_bunsetsu_and_heads(stored):
    analyzer = Analyzer(model="own.model")
    lines = [line.split("\t") for line in read("own-model.tsv").splitlines()]
    splits = heads = 0
    for split, numbers in lines:
        (sentence,) = analyzer.parse(split.replace("|", ""), lines=True)
        same = "|".join(sentence.text[b.start : b.end] for b in sentence.bunsetsu) == split
        splits += same
        heads += same and [b.head for b in sentence.bunsetsu] == list(map(int, numbers.split()))
    assert len(lines) == 60
    assert splits >= 0.9 * len(lines)
    assert heads >= 0.9 * len(lines)


def test_the_model_is_used_in_place_of_the_shipped_one(run):
    argv = ("parse", "--explain", "--format", "jsonl")
    (own,) = objects(run(*argv, "--model", "own.model", text=CASE))
    (shipped,) = objects(run(*argv, text=CASE))
    assert own["explanation"]["total"] != shipped["explanation"]["total"]
    assert own["explanation"]["heads"] != shipped["explanation"]["heads"]


def test_the_case_decides_its_own_sentence_and_a_like_one(stored):
    analyzer = Analyzer(cases="cases.sqlite")
    for text in (CASE, LIKE_CASE):
        assert [b.head for b in analyzer.parse(text)[0].bunsetsu] == [4, 3, 3, 4, -1]


def test_the_case_keeps_its_source_and_links(run):
    listed = run("cases", "list", "cases.sqlite", "1")
    assert CASE in listed
    assert "fix.cabocha:1" in listed
    links = re.findall(r"^ *([AB]) (\d) .* (\d) ", listed, re.M)
    assert sorted(map("".join, links)) == ["A04", "A13", "A23", "A34", "B12"]


@pytest.mark.parametrize("change", [("--alpha", "3"), ("--thesaurus", "none")])
def test_the_cases_keep_their_alpha_and_thesaurus(run, change):
    before = run("cases", "set", "cases.sqlite")
    as_stored = ("--alpha", "4", "--thesaurus", "thesaurus.csv")
    assert run("cases", "set", "cases.sqlite", *change) != before
    assert run("cases", "set", "cases.sqlite", *as_stored) == before


def test_the_cases_are_compared_by_their_alpha(run):
    def similarity():
        argv = ("parse", "--cases", "cases.sqlite", "--explain", "--format", "jsonl")
        return objects(run(*argv, text=LIKE_CASE))[0]["explanation"]["heads"][1]["case"]["H"]

    before = similarity()
    run("cases", "set", "cases.sqlite", "--alpha", "4", "--thesaurus", "thesaurus.csv")
    assert similarity() == before
    run("cases", "set", "cases.sqlite", "--alpha", "0.5")
    assert similarity() != before


def test_cases_can_be_added_and_removed(run):
    run("cases", "add", "cases.sqlite", "parsed.jsonl")
    texts = [sentence["text"] for sentence in objects(read("parsed.jsonl"))]
    listed = run("cases", "list", "cases.sqlite")
    assert all(text in listed for text in [CASE, *texts])
    run("cases", "remove", "cases.sqlite", "1")
    assert CASE not in run("cases", "list", "cases.sqlite")


def test_the_bank_exports_its_trees_as_corrected(run):
    assert run("treebank", "export", "trees.bank", "--format", "brackets") == read("trees.brackets")
    exported = objects(run("treebank", "export", "trees.bank", "--format", "jsonl"))
    parsed = objects(read("parsed.jsonl"))
    assert [s["text"] for s in exported] == [s["text"] for s in parsed]
    assert exported[0]["bunsetsu"][0]["head"] == 1
    corrected = objects(run("treebank", "export", "trees.bank", "--corrected"))
    assert [s["text"] for s in corrected] == [s["text"] for s in parsed[:2]]


@pytest.mark.parametrize(("query", "hits"), [("S", 14), ("NPR < 雨", 1), ("N < 雨", 0)])
def test_the_bank_is_searched_as_corrected(run, query, hits):
    assert int(run("treebank", "search", "trees.bank", query, "--count")) == hits


def test_the_bank_keeps_its_history_and_undoes_back_to_the_imported_files(run, ask):
    views = ask("sentences", first=1, corrected=False)["sentences"]
    history = {v["id"]: [e["undone"] for e in v["history"]] for v in views if v["history"]}
    assert history == {1: [False], 2: [False], 3: [True], 13: [False]}
    assert views[0]["history"][0]["time"] == "2026-12-21T10:25:35+00:00"
    for view in ask("sentences", first=1, corrected=True)["sentences"]:
        ask("edit", action="undo", sentence=view["id"], revision=view["revision"])
    run("treebank", "export", "trees.bank", "--dir", "out")
    assert Path("out/twelve.jsonl").read_text(encoding="utf-8") == read("parsed.jsonl")
    assert Path("out/trees.psd").read_text(encoding="utf-8").splitlines() == [
        "(S (PP (N 雨) (P が)) (V 降った))",
        "(S (PP (NP (A 青い) (N 湖)) (P を)) (V 見た))",
    ]


def test_the_bank_takes_stored_exports(run):
    run("treebank", "import", "trees.bank", "trees.brackets", "parsed.jsonl")
    assert int(run("treebank", "search", "trees.bank", "S", "--count")) == 14 + 14 + 12


def test_the_user_dictionary_gives_its_words(stored):
    (sentence,) = Analyzer(user_dict="words.csv").analyze("ゾルグ商事がググった。")
    firm, verb = (bunsetsu.morphemes[0] for bunsetsu in sentence.bunsetsu)
    assert (firm.surface, firm.subpos, firm.reading) == ("ゾルグ商事", "組織名", "ぞるぐしょうじ")
    assert (verb.lemma, verb.pos) == ("ググる", "動詞")


def test_a_build_follows_the_stored_rules_words_and_corrections(rebuilt, select):
    meta = dict(select(rebuilt / "costs.sqlite", "SELECT key, value FROM meta"))
    assert meta["pattern_rules"] == read("rules.yaml")
    assert meta["user_dictionary"] == "001504e7b2160dca"
    assert (meta["units"], meta["sentences"]) == ("long", 324)
    assert select(rebuilt / "costs.sqlite", "SELECT pattern FROM corrected") == [("Vてみせた",)]
    old, new = rows_of(RELEASE / "results"), rows_of(rebuilt)
    assert {"Personは", "X", "ことが", "ある"} <= new.keys()
    # A better grammar cuts a few bunsetsu in another way. Other rules would rename hundreds.
    kept = sum(min(row[0], new[pattern][0]) for pattern, row in old.items() if pattern in new)
    assert kept >= 0.98 * sum(row[0] for row in old.values())


def test_a_build_keeps_the_stored_table_as_the_previous_one(rebuilt, select, tmp_path):
    assert rows_of(rebuilt / "previous") == rows_of(RELEASE / "results")
    original = shutil.copy(RELEASE / "results/costs.sqlite", tmp_path)
    for table in ("costs", "levels", "corrected", "meta"):
        query = f"SELECT * FROM {table}"
        assert select(rebuilt / "previous/costs.sqlite", query) == select(original, query)
