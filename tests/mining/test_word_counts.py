"""Counts of words and pairs: what the workflow stores, and what `--db` makes of it."""

import json
import shutil
import sqlite3
from collections import Counter
from contextlib import closing
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from stages import SAMPLE, mine

from costbuilder import Analyzer
from costbuilder.analyzer.count_index import NO_COUNTS, figures_of, index_of
from costbuilder.analyzer.settings import Settings
from costbuilder.cli import main
from costbuilder.costs import word_counts
from costbuilder.costs.word_counts import COUNT, PAIRS, TABLES, row_keys
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.errors import InputError
from costbuilder.mining.word_counts import files

OWN_MODEL = Path(__file__).parents[1] / "released" / "39abcba" / "own.model"
PLACES = ["朝に", "夜も", "家で", "駅で", "今日は", "急いで", "また"]
MORE = [f"{place}薬を飲んだ。" for place in PLACES] + ["国際会議が始まった。"] * 3


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("counts")
    (folder / "a.txt").write_text(SAMPLE.read_text("utf-8") + "\n".join(MORE), "utf-8")
    mine(folder / "a.txt", folder / "out", annotate=True)
    return folder / "out"


def rows(results, statement):
    with closing(sqlite3.connect(results / "costs.sqlite")) as database:
        return database.execute(statement).fetchall()


def counts_shown(capfd, tmp_path, *options):
    (tmp_path / "in").write_text("薬を飲んだ。", "utf-8")
    assert main(["parse", str(tmp_path / "in"), "--explain", *map(str, options)]) == 0
    return capfd.readouterr().out


def test_the_tables_have_what_the_parse_shows(results):
    sentences = Analyzer().parse((results.parent / "a.txt").read_text("utf-8"))
    words = [word for one in sentences for part in one.bunsetsu for word in part.morphemes]
    stored = dict(rows(results, "SELECT word, frequency FROM word_counts"))
    for lemma in ("薬", "飲む", "会議", "始まる"):
        assert stored[lemma] == sum(word.lemma == lemma for word in words)

    joined = Counter(
        (left.lemma, right.lemma)
        for one in sentences
        for part in one.bunsetsu
        for left, right in pairwise(part.morphemes)
    )
    neighbours = "SELECT joined, split, with_particle FROM neighbour_counts WHERE word || next_word"
    assert rows(results, f"{neighbours} = '国際会議'") == [(joined["国際", "会議"], 0, 0)]
    taken = (results.parent / "a.txt").read_text("utf-8").count("薬を飲")
    assert rows(results, f"{neighbours} = '薬飲む'") == [(0, 0, taken)]
    pair = "SELECT observed, expected FROM pair_counts WHERE word || relation || head = '薬を飲む'"
    ((observed, expected),) = rows(results, pair)
    assert observed == taken >= expected > taken / 2


def test_shards_do_not_change_the_counts(results, tmp_path):
    mine(results.parent / "a.txt", tmp_path, annotate=True, shard_size=2500)
    for name in (layout.name for layout in TABLES[:-1]):
        assert (
            rows(tmp_path, f"SELECT * FROM {name}") == rows(results, f"SELECT * FROM {name}") != []
        )


def test_a_users_counts_are_added_to_the_shipped(results, capfd, tmp_path):
    def seen(*options):
        shown = json.loads(counts_shown(capfd, tmp_path, "--format", "jsonl", *options))
        (pair,) = shown["explanation"]["heads"][0]["counts"]
        assert pair["pair"] == "薬を→飲む"
        return pair["seen"]

    ((own,),) = rows(results, "SELECT observed FROM pair_counts WHERE word || head = '薬飲む'")
    assert seen("--db", results / "costs.sqlite") == seen() + own
    assert seen("--db", results / "costs.parquet") == seen() > 0
    assert f"薬を→飲む, seen {seen()} times where " in counts_shown(capfd, tmp_path)


def test_a_released_model_ignores_the_counts(results):
    parser = open_parser(Settings(model=OWN_MODEL))
    assert parser.counts is parser.engine.counts is NO_COUNTS


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("UPDATE pair_counts SET observed = -1", "out of range"),
        ("UPDATE word_counts_version SET version = 2", "a later costbuilder"),
        ("ALTER TABLE head_counts DROP COLUMN head", "damaged word counts"),
    ],
)
def test_damaged_counts_are_refused(statement, message, results, tmp_path):
    shutil.copy(results / "costs.sqlite", tmp_path)
    with closing(sqlite3.connect(tmp_path / "costs.sqlite")) as database, database:
        database.execute(statement)
    with pytest.raises(InputError, match=message):
        Analyzer(tmp_path / "costs.sqlite")


ROW = st.tuples(*[st.integers(1, 3)] * 3, st.integers(0, 2), st.integers(0, 120))


@given(st.lists(st.lists(ROW, min_size=1, max_size=30), min_size=1, max_size=4))
def test_sums_over_shards_are_exact_and_then_pruned(tmp_path_factory, shards):
    folder, totals = tmp_path_factory.mktemp("sums"), {}
    for number, shard in enumerate(shards):
        for *texts, observed, expected in shard:
            totals[*texts,] = np.add(totals.get((*texts,), 0), (observed, expected))
        with (folder / str(number)).open("wb") as file:
            made = [(PAIRS, row[:3], (*row[3:], 0, 0, 0)) for row in shard]
            files.write_rows(file, np.array(made, COUNT))
    found = files.sum_counts(sorted(folder.iterdir())).rows
    kept = {key: list(sums) for key, sums in totals.items() if sums[0] >= 2 or sums[1] >= 150}
    assert {tuple(row["texts"]): list(row["numbers"][:2]) for row in found} == kept
    figures = figures_of(index_of(found), row_keys(found))
    np.testing.assert_allclose(figures, found["numbers"][:, :2] / [1, 100], rtol=1e-6)


def test_only_the_most_frequent_rows_are_kept(monkeypatch):
    monkeypatch.setattr(files, "MAX_KEPT", 2)
    made = np.array([(PAIRS, (n, 0, 0), (n, 0, 0, 0, 0)) for n in (5, 9, 3, 7)], COUNT)
    assert files.prune(made)["numbers"][:, 0].tolist() == [9, 7]


def test_the_shipped_form_keeps_every_row(tmp_path):
    names = {word_counts.string_hash(text): text for text in ("", "薬", "を", "飲む")}
    hashes = list(names)
    made = np.array([(n % 5, np.roll(hashes, n)[:3], (n, 70000, 0, 1, 2)) for n in range(9)], COUNT)
    word_counts.write_parquet_counts(word_counts.WordCounts(made, names), tmp_path / "counts")
    found = word_counts.read_parquet_counts(tmp_path / "counts")
    assert found.names == names
    assert sorted(row.tobytes() for row in found.rows) == sorted(row.tobytes() for row in made)
