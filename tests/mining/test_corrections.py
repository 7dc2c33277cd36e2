"""The review queue, and the corrections that a user makes from it."""

import re
from collections import Counter
from itertools import product

import pytest
from stages import SAMPLE, mine, sheet, summary

from costbuilder import Analyzer
from costbuilder.corpus import partitions
from costbuilder.costs.table import read_table
from costbuilder.errors import InputError
from costbuilder.mining.corrections.file import Finder, parse_corrections

PLACES = "彼は最後の一球を決めてみせた。\n新人が難しい技を決めてみせた。\n"
KIND = "kind\tforward\tbackward\tcorrected\tright_split\twhole_kind\nk\tあいう\tあい｜う\tあいう\t"
NEW_TEXT = "選手は大技を決めてみせた。"


def split(results, text):
    (sentence,) = Analyzer(results / "costs.sqlite", scoring="paper").analyze(text)
    return "｜".join(text[unit.start : unit.end] for unit in sentence.bunsetsu)


def frequencies(results):
    table = read_table(results / "costs.sqlite")
    return Counter(dict(zip(table.patterns, table.frequencies, strict=True)))


@pytest.fixture
def correct(tmp_path):
    """Mine the sample and some more text, with the given corrections."""

    def run(corrections, more=PLACES, results="out", **config):
        if not (corpus := tmp_path / "more.txt").exists():
            corpus.write_text(more, "utf-8")
        (tmp_path / "mine.txt").write_text(corrections, "utf-8")
        config["corrections"] = tmp_path / "mine.txt"
        return mine([SAMPLE, corpus], tmp_path / results, **config)

    return run


def test_one_correction_mends_a_stretch_that_lacked_its_pattern(correct, tmp_path):
    results = tmp_path / "out"
    correct("")
    before = frequencies(results)
    assert split(results, NEW_TEXT) == "選手は｜大技を｜決めて｜みせた。"
    (row,) = [row for row in sheet(results / "review.tsv") if row["stretch"] == "決めてみせた"]
    assert row["count"] == "2"
    assert {row["forward"], row["backward"], row["corrected"]} == {"決めてみせた", "決めて｜みせた"}

    ran = correct("決めてみせた\n")
    assert "match" not in dict(ran)
    assert split(results, NEW_TEXT) == "選手は｜大技を｜決めてみせた。"
    assert frequencies(results) == before + Counter({"Vてみせた": 2})
    assert "決めてみせた" not in (results / "review.tsv").read_text("utf-8")
    table = read_table(results / "costs.parquet")
    assert table == read_table(results / "costs.sqlite")
    cost = dict(zip(table.patterns, table.costs, strict=True))
    # Two places earn level 5. It gets the costliest level that beats its rival, and no better.
    assert table.corrected == {"Vてみせた": 5}
    assert 0 <= cost["Vて"] + cost["Vた"] - cost["Vてみせた"] <= 10
    assert [row["pattern"] for row in sheet(results / "costs.csv") if row["corrected"]] == [
        "Vてみせた"
    ]


def test_a_correction_replaces_what_the_analyzers_agreed_on(correct, tmp_path, caplog):
    correct("", more="「国際会議を」開く。国際会議をも開く。")
    before = frequencies(tmp_path / "out")
    correct("# a comment\n国際｜会議を\n")
    after = frequencies(tmp_path / "out")
    assert (after - before, before - after) == ({"N": 1}, {})
    assert re.search("mine.txt:2: 国際｜会議を cannot win under paper scoring: ", caplog.text)
    assert read_table(tmp_path / "out/costs.sqlite").levels[:9] == [1] * 9


def test_a_correction_that_the_corpus_lacks_still_gets_its_level(correct, tmp_path, caplog):
    correct("決めてみせた", more="雨だ。")
    assert "決めてみせた is nowhere in the corpus" in caplog.text
    assert split(tmp_path / "out", "決めてみせた") == "決めてみせた"
    assert frequencies(tmp_path / "out")["Vてみせた"] == 0
    assert summary(tmp_path / "out")["patterns"] == len(frequencies(tmp_path / "out")) - 1


def test_shards_change_neither_the_corrected_table_nor_the_queue(correct, tmp_path, monkeypatch):
    more = "".join(f"{day}日、{PLACES}空き容量を増やす。\n" for day in range(30))
    correct("決めてみせた", more, "one")
    monkeypatch.setattr(partitions, "RECORDS_IN_MEMORY", 30)
    correct("決めてみせた", more, "many", shard_size=3000)
    for name in ("costs.parquet", "review.tsv", "costs.csv"):
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / "many" / name).read_bytes()


def filled_in(rows):
    return "\n".join("\t".join(cells) for cells in [rows[0], *(row.values() for row in rows)])


def test_one_decision_is_widened_to_its_kind(correct, tmp_path, caplog):
    more = PLACES + "彼は笑ってみせた。\n兄は勝ってみせた。\n妹は歌ってみせた。\n"
    correct("", more)
    before, queue = frequencies(out := tmp_path / "out"), sheet(out / "review.tsv")
    rows = {row["stretch"]: row for row in queue}
    decided, exception = rows["決めてみせた"], rows["歌ってみせた"]
    assert (decided["kind_count"], exception["kind"]) == ("5", decided["kind"])
    decided |= {"right_split": "決めてみせた", "whole_kind": "Ｙｅｓ"}
    exception["right_split"] = "歌って｜みせた"
    correct(filled_in(queue))
    assert frequencies(out) == before + Counter({"Vてみせた": 4, "Vて": 1, "Vた": 1})
    assert len(sheet(out / "review.tsv")) == len(queue) - 4
    assert split(out, "姉は走ってみせた。") == "姉は｜走ってみせた。"
    assert "and 2 more of its kind" in (out / "report.html").read_text("utf-8")
    correct(filled_in(queue), results="shards", shard_size=500)
    assert frequencies(tmp_path / "shards") == frequencies(out)

    # A text's correction covers part of one more, which must not be counted twice.
    correct(filled_in([*queue, dict.fromkeys(decided, "") | {"right_split": "兄は勝って"}]))
    assert frequencies(out)["Vてみせた"] == 3

    decided["kind"] = "Vて / V / V"
    correct(filled_in(queue))
    assert frequencies(out)["Vてみせた"] == 2 and "widens to nothing" in caplog.text


def test_the_queue_foretells_what_a_correction_does(correct, tmp_path, caplog):
    correct("")
    queue, examples = sheet(tmp_path / "out/review.tsv"), {}
    for row, match in product(queue, ("forward", "backward", "corrected")):
        examples.setdefault(row[f"{match}_can_win"], (row[match], row["example_1"]))
    assert examples.keys() >= {"already", "yes", "no: grammar"}
    for forecast, (choice, example) in examples.items():
        text = re.sub("[【】…]", "", example)
        correct("")
        chosen = re.sub(r"[^\w｜]", "", f"｜{split(tmp_path / 'out', text)}｜")
        assert (f"｜{choice}｜" in chosen) == (forecast == "already")
        caplog.clear()
        correct(choice)
        assert ("does not allow" in caplog.text) == (forecast == "no: grammar")
        assert ("as cheap even" in caplog.text) == (forecast == "no: cost")


def test_the_queue_has_what_the_three_methods_give(tmp_path):
    mine(SAMPLE, tmp_path)
    text, expected = SAMPLE.read_text("utf-8"), Counter()
    methods = ("forward", "backward", "corrected")
    for three in zip(*(Analyzer(method=method).analyze(text) for method in methods), strict=True):
        cuts = [{unit.end for unit in one.bunsetsu} for one in three]
        start, sentence = 0, three[0].text
        for end in sorted(set.intersection(*cuts)):
            marked = (
                "".join(
                    "｜" * (at in own and at > start) + sentence[at] for at in range(start, end)
                )
                for own in cuts
            )
            splits = tuple(re.sub(r"^\W+|\W+$", "", one) for one in marked)
            expected[splits] += len(set(splits)) > 1
            start = end
    rows, found = sheet(tmp_path / "review.tsv"), Counter()
    for row in rows:
        found[tuple(row[method] for method in methods)] += int(row["count"])
        assert row["stretch"] in row["example_1"]
    assert found == +expected != {}
    counts = [int(row["kind_count"]) for row in rows]
    assert counts == sorted(counts, reverse=True)


@pytest.mark.parametrize(
    "text",
    [
        "雨が｜降る\n",
        "# version: 1\n\n 「雨が|降る。」 \n雨が | 降る\n",
        "kind\tstretch\tright_split\texample\nN\t雨が降る\t雨が｜降る\tx\nN\t雪だ\t\tx\n",
        'Right_Split,note\n"雨が｜降る","a, b"\n',
    ],
)
def test_ways_to_write_a_correction(text):
    assert [one[:2] for one in parse_corrections(text, "c")] == [("雨が降る", (2,))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("雨だ\n雨が｜｜降る", "c:2: '雨が｜｜降る' has an empty bunsetsu"),
        ("雨が｜降る\n雨が降る", "c:2: line 1 splits 雨が降る another way"),
        ("雨が降る\t雨が｜降る", "c:1: expected one split a line"),
        ("stretch\tright_split\n雨が降る\tok", "c:2: 'ok' is not a split of this row's '雨が降る'"),
        (KIND + "あ｜いう\tyes", "c:2: with whole_kind, right_split must be one of"),
        (KIND + "\tyes", "c:2: whole_kind needs a right_split"),
        (KIND + "あいう\tall", "c:2: whole_kind must be yes or empty"),
        (KIND + "あいう\tyes\nk\tかきく\tかき｜く\tかきく\tかき｜く\ty", "c:3: line 2 splits"),
        ("right_split,whole_kind\nあ,yes", "c:2: whole_kind needs the queue's column kind"),
        ("# version: 2", "c:1: corrections version 2 is newer"),
        ("雨" * 201, "c:1: a correction is longer than 200"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_corrections(text, "c")


def test_a_correction_applies_between_boundaries_and_the_longest_first():
    finder = Finder(parse_corrections("雨が\n雨が｜降る", "c"))
    text = "「雨が降る」大雨が降る雨がや雨が"
    places = finder.places(text, lambda: {0, 6, 9, 11, 14, 16})
    assert places == [(1, [0, 3, 6]), (0, [14, 16])]


def test_the_queue_itself_is_refused_as_the_corrections(tmp_path):
    with pytest.raises(InputError, match="the run would overwrite this"):
        mine(SAMPLE, tmp_path, corrections=tmp_path / "review.tsv")


def test_voicing_marks_count_as_composed_in_the_file_and_in_the_corpus():
    apart = "かせ\u3099か\u3099"
    corrections = parse_corrections(f"{apart}｜さわく\u3099", "c")
    assert corrections == [("かぜがさわぐ", (3,), 1, ())]
    for text, bounds in [("かぜがさわぐ", [0, 3, 6]), (f"{apart}さわく\u3099", [0, 5, 9])]:
        assert Finder(corrections).places(text, bounds.copy) == [(0, bounds)]


@pytest.mark.parametrize("header", ["Right Split", "right-split", " RIGHT_SPLIT"])
def test_the_header_may_be_spelled_as_people_do(header):
    assert parse_corrections(f"count,{header}\n3,雨が｜降る", "c") == [("雨が降る", (2,), 2, ())]
