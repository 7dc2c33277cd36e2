"""New words in a results folder, and in the analyzer that loads it."""

import shutil
import sqlite3
from contextlib import closing

import pyarrow.parquet as pq
import pytest
from stages import mine, sheet
from word_uses import I_TYPE, NOUN, RA, uses

from costbuilder import Analyzer
from costbuilder.errors import InputError
from costbuilder.lexicon.user_words import read_user_dictionary

pytestmark = pytest.mark.slow

SENTENCES = [*uses("ポヨ", RA), *uses("ゾモ", I_TYPE), *uses("ぽよみん", NOUN), "雨が降った。"]
TEXT = "ゾモかったのでポヨらない。"


@pytest.fixture(scope="module")
def mined(tmp_path_factory):
    folder = tmp_path_factory.mktemp("new_words")
    (folder / "corpus.txt").write_text("\n".join(SENTENCES), "utf-8")
    mine(folder / "corpus.txt", folder / "results", annotate=True)
    return folder / "corpus.txt", folder / "results"


def lemmas(text, **options):
    (sentence,) = Analyzer(**options).analyze(text)
    return {word.lemma for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes}


def test_the_sheet_is_a_user_dictionary(mined, caplog):
    path = mined[1] / "new_words.csv"
    rows = [(row["word"], row["frequency"]) for row in sheet(path)]
    assert rows == [("ぽよみん", "30"), ("ゾモい", "24"), ("ポヨる", "24")]
    assert len(read_user_dictionary(path).words) == 3
    assert not caplog.records


def test_sqlite_and_the_folder_know_the_words_and_parquet_does_not(mined):
    for db in (mined[1], mined[1] / "costs.sqlite"):
        assert lemmas(TEXT, db=db) >= {"ゾモい", "ポヨる"}
    assert not lemmas(TEXT, db=mined[1] / "costs.parquet") & {"ゾモい", "ポヨる"}


def test_a_users_words_come_with_them_and_win(mined, tmp_path):
    (tmp_path / "own.csv").write_text("ぽよみん,人名,,ポヨミン\n", "utf-8")
    found = lemmas("ぽよみんがポヨった。", db=mined[1], user_dict=tmp_path / "own.csv")
    assert found >= {"ポヨミン", "ポヨる"}


def test_the_corpus_is_parsed_with_them(mined):
    words = pq.read_table(mined[1] / "corpus" / "bunsetsu.parquet")["word"].to_pylist()
    assert [words.count(word) for word in ("ポヨる", "ぽよみん", "降る")] == [24, 30, 1]


def test_a_damaged_row_is_named(mined, tmp_path):
    with closing(sqlite3.connect(shutil.copy(mined[1] / "costs.sqlite", tmp_path))) as database:
        database.execute("UPDATE new_words SET pos = '動詞' WHERE word = 'ぽよみん'")
        database.commit()
    with pytest.raises(InputError, match="damaged new words: row 1: give the 動詞"):
        Analyzer(tmp_path)


def test_a_rejected_word_leaves_everything_without_a_new_parse(mined, tmp_path):
    corpus, results = mined[0], shutil.copytree(mined[1], tmp_path / "results")
    path = results / "new_words.csv"
    lines = path.read_text("utf-8").splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not line.startswith("ゾモい")), "utf-8")
    assert not {"annotate", "match"} & {rule for rule, _ in mine(corpus, results, annotate=True)}
    assert [row["word"] for row in sheet(path)] == ["ぽよみん", "ポヨる"]
    assert "ゾモい" not in lemmas(TEXT, db=results)
    assert mine(corpus, results, annotate=True) == []


def test_as_the_runs_user_dictionary_the_sheet_is_left_alone(mined, tmp_path):
    results = shutil.copytree(mined[1], tmp_path / "results")
    before = (results / "new_words.csv").read_bytes()
    mine(mined[0], results, annotate=True, user_dict=results / "new_words.csv")
    assert (results / "new_words.csv").read_bytes() == before
    assert "ポヨる" in lemmas(TEXT, db=results)
