"""The annotated corpus: what its tables hold, and when they are replaced."""

import json
import shutil
from datetime import date

import pandas as pd
import pyarrow.parquet as pq
import pytest
from stages import SAMPLE, mine, shipped_rules

from costbuilder import Analyzer
from costbuilder.cli import main
from costbuilder.corpus.tables import TABLES
from costbuilder.costs.table import read_table
from costbuilder.digests import SHIPPED
from costbuilder.errors import InputError

pytestmark = pytest.mark.slow

WORDS = {
    "景気が回復した。": [("景気", "名詞"), ("回復する", "動詞")],
    "東京都の高さだ。": [("東京都", "名詞"), ("高さ", "名詞")],
    "「経済成長率」は国際的な問題だ。": [
        ("成長率", "名詞"),
        ("国際的だ", "形容詞"),
        ("問題", "名詞"),
    ],
    "お茶を飲んでいる。": [("茶", "名詞"), ("飲む", "動詞")],
    "ﾃｽﾄをお願いします。": [("テスト", "名詞"), ("お願いする", "動詞")],
    "𠮷と食べやすさをご説明した。": [("吉", "名詞"), ("食べやすさ", "名詞"), ("説明する", "動詞")],
}
RECORDS = [
    {"text": "雨だ。雪だ。\n霧だ。", "date": "令和2年1月5日", "Title": "天気", "line": 7},
    {"text": " "},
    {"text": "雨だ。", "date": None, "title": "続報", "tags": ["a", "b"]},
]
BRANCH = {"annotate", "word_counts", "new_words", "reparse", "gather", "corpus"}


def table(results, name):
    return pd.read_parquet(results / "corpus" / f"{name}.parquet")


def rows(results, name):
    return pq.read_table(results / "corpus" / f"{name}.parquet").to_pylist()


def contents(results):
    return [(results / "corpus" / name).read_bytes() for name in TABLES]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("annotated") / "news"
    folder.mkdir()
    (folder / "a.txt").write_text(SAMPLE.read_text("utf-8") + "\n".join(WORDS), "utf-8")
    (folder / "b.jsonl").write_text("\n".join(map(json.dumps, RECORDS)))
    return folder


@pytest.fixture(scope="module")
def first_run(corpus):
    mine(corpus, corpus.parent / "results", annotate=True)
    return corpus.parent / "results"


@pytest.fixture
def results(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "results")


def test_the_tables_hold_what_parse_gives(corpus, results, tmp_path):
    mine(corpus, results, annotate=True, pattern_rules=shipped_rules(tmp_path))
    expected = Analyzer().parse((corpus / "a.txt").read_text("utf-8"))
    mined = read_table(results / "costs.sqlite")
    costs = dict(zip(mined.patterns, mined.costs, strict=True))
    sentences = [one for one in rows(results, "sentences") if one["document"] == 0]
    assert [(one["sentence"], one["text"], one["line"], one["offset"]) for one in sentences] == [
        (number, one.text, one.line, one.offset) for number, one in enumerate(expected)
    ]
    found = table(results, "bunsetsu").query("document == 0")
    columns = ["sentence", "position", "start", "end", "text", "pattern", "head", "cost"]
    assert found[columns].values.tolist() == [
        [
            n,
            at,
            b.start,
            b.end,
            s.text[b.start : b.end],
            b.pattern,
            b.head,
            costs.get(b.pattern, 500),
        ]
        for n, s in enumerate(expected)
        for at, b in enumerate(s.bunsetsu)
    ]
    vocabulary = {one.pop("morpheme"): one for one in rows(results, "vocabulary")}
    words = iter(rows(results, "words"))
    for number, sentence in enumerate(expected):
        for position, bunsetsu in enumerate(sentence.bunsetsu):
            for word in bunsetsu.morphemes:
                *place, morpheme = next(words).values()
                assert place == [number, position, word.start, word.end]
                for name, value in vocabulary[morpheme].items():
                    assert getattr(word, name) == (word.surface if value is None else value)


def test_a_word_is_the_last_content_word_with_its_stem(first_run):
    sentences, bunsetsu = table(first_run, "sentences"), table(first_run, "bunsetsu")
    for text, expected in WORDS.items():
        own = bunsetsu[bunsetsu.sentence == sentences.sentence[sentences.text == text].item()]
        assert list(zip(own.word, own.pos, strict=True)) == expected
    all_rows = rows(first_run, "bunsetsu")
    words = {(one["sentence"], one["position"]): one["word"] for one in all_rows}
    assert all(one["head_word"] == words.get((one["sentence"], one["head"])) for one in all_rows)


def test_documents_keep_their_fields(corpus, first_run):
    documents = rows(first_run, "documents")
    assert list(documents[0]) == [
        *("document", "file", "folder", "line", "date", "Title", "source_line", "tags")
    ]
    assert [list(one.values()) for one in documents] == [
        [0, str(corpus / "a.txt"), "news", 1, None, None, None, None],
        [1, str(corpus / "b.jsonl"), "news", 1, date(2020, 1, 5), "天気", "7", None],
        [2, str(corpus / "b.jsonl"), "news", 3, None, "続報", None, "a, b"],
    ]
    last = table(first_run, "sentences").tail(4)[["document", "line", "offset"]]
    assert last.values.tolist() == [[1, 1, 0], [1, 1, 3], [1, 1, 7], [2, 3, 0]]
    for name in TABLES:
        metadata = pq.read_schema(first_run / "corpus" / name).metadata
        assert json.loads(metadata[b"costbuilder"])["format_version"] == 1


def test_shards_change_nothing_and_the_branch_leaves_the_table_alone(corpus, first_run, tmp_path):
    jobs = mine(corpus, tmp_path, annotate=True, shard_size=1000)
    assert len({shard[:16] for rule, shard in jobs if rule == "annotate"}) == 2
    assert sum(rule == "annotate" for rule, _ in jobs) > 2
    assert contents(tmp_path) == contents(first_run)
    mine(corpus, tmp_path / "plain")
    costs = (folder / "costs.parquet" for folder in (tmp_path / "plain", first_run))
    assert len({path.read_bytes() for path in costs}) == 1


def test_new_rules_only_add_the_patterns(corpus, results):
    before = table(results, "bunsetsu")
    ran = set(dict(mine(corpus, results, annotate=True, pattern_rules="coarse")))
    assert ran & {"sentences", "match", *BRANCH} == {"corpus"}
    after = table(results, "bunsetsu")
    assert {name for name in before if not before[name].equals(after[name])} == {"pattern", "cost"}


def test_repeats_units_and_a_users_words(tmp_path):
    (tmp_path / "a.txt").write_text("雨だ。\n彼によってもふもふ丸が来た。\n雨だ。\n", "utf-8")
    (tmp_path / "b.txt").write_text("雨だ。\n" * 40, "utf-8")
    (tmp_path / "words.csv").write_text("もふもふ丸\n", "utf-8")
    config = {"units": "kyoto", "user_dict": tmp_path / "words.csv", "shard_size": 100}
    files = [tmp_path / "a.txt", tmp_path / "b.txt"]
    mine(files, tmp_path / "out", annotate=True, drop_repeats=True, **config)
    found = table(tmp_path / "out", "bunsetsu")
    assert found.word.tolist() == ["雨", "彼", "よる", "もふもふ丸", "来る"]
    assert len(table(tmp_path / "out", "documents")) == 2


def test_cases_and_a_model_rerun_the_parse_alone(tmp_path):
    text, spans = "彼は本を読んで寝た。", [(0, 2), (2, 4), (4, 7), (7, 10)]
    (tmp_path / "a.txt").write_text(text, "utf-8")
    mine(tmp_path / "a.txt", tmp_path / "out", annotate=True)
    heads = [3, 3, 3, -1]
    assert table(tmp_path / "out", "bunsetsu")["head"].tolist() != heads
    bunsetsu = [{"start": s, "end": e, "head": h} for (s, e), h in zip(spans, heads, strict=True)]
    (tmp_path / "case.jsonl").write_text(json.dumps({"text": text, "bunsetsu": bunsetsu}))
    cases = tmp_path / "cases.sqlite"
    assert not main(["cases", "add", str(cases), str(tmp_path / "case.jsonl")])
    config = {"annotate": True, "cases": cases, "model": SHIPPED / "long.model"}
    assert set(dict(mine(tmp_path / "a.txt", tmp_path / "out", **config))) == BRANCH | {
        "export",
        "report",
    }
    assert table(tmp_path / "out", "bunsetsu")["head"].tolist() == heads


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"model": SHIPPED / "kyoto.model"}, "this model is for units kyoto, not long"),
        ({"model": SAMPLE}, "not a model"),
        ({"cases": "missing.sqlite"}, "missing.sqlite: no such file"),
    ],
)
def test_a_wrong_parser_is_refused_before_any_work(config, message, tmp_path):
    with pytest.raises(InputError, match=message):
        mine(SAMPLE, tmp_path / "out", annotate=True, **config)
    assert not (tmp_path / "out").exists()


def test_without_the_branch_no_table_is_left_to_pass_for_current(corpus, first_run, results):
    (results / "corpus" / "notes.txt").write_text("mine")
    assert set(dict(mine(corpus, results))) == {"export", "report"}
    assert [path.name for path in (results / "corpus").iterdir()] == ["notes.txt"]
    mine(corpus, results, annotate=True)
    assert contents(results) == contents(first_run)


@pytest.mark.parametrize("receipts", [True, False])
def test_an_edited_table_is_refused_and_never_deleted(receipts, corpus, results):
    if not receipts:
        for receipt in results.glob("corpus/.*"):
            receipt.unlink()
    path = results / "corpus" / "documents.parquet"
    pq.write_table(pq.read_table(path).take([2, 1, 0]), path)
    edited = contents(results)
    with pytest.raises(InputError, match=r"documents\.parquet: this file .* would replace it"):
        mine(corpus, results, annotate=True, pattern_rules="coarse")
    assert contents(results) == edited
    mine(corpus, results)
    assert list(results.glob("corpus/[!.]*")) == [path]


def test_a_failed_run_leaves_the_last_tables(results, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    former = contents(results)
    monkeypatch.setattr(shutil, "copyfile", fail)
    with pytest.raises(InputError, match="No space left"):
        mine(SAMPLE, results, annotate=True)
    assert contents(results) == former


def test_the_folder_may_be_the_corpus_itself(tmp_path):
    (tmp_path / "corpus").mkdir()
    for number in range(101):  # so many that the rule names their folder
        (tmp_path / "corpus" / f"{number}.txt").write_text("雨が降った。", "utf-8")
    mine(tmp_path / "corpus", tmp_path, annotate=True)
    assert mine(tmp_path / "corpus", tmp_path, annotate=True) == []
    assert len(table(tmp_path, "documents")) == 101
    with pytest.raises(InputError, match="the run would overwrite this"):
        mine(tmp_path / "corpus" / "sentences.parquet", tmp_path)
    mine(tmp_path / "corpus", tmp_path)
    assert len(list((tmp_path / "corpus").iterdir())) == 101
