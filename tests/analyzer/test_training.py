"""`train`, the model file, `--explain` and `evaluate --errors`."""

import json
import zipfile
from itertools import accumulate, pairwise

import numpy as np
import pytest
from oracle import chosen_path, sample_clauses, small_sentences
from reference_patterns import pattern_of

from costbuilder import Analyzer, InputError
from costbuilder.analyzer.evaluation.causes import failures
from costbuilder.analyzer.evaluation.spans import evaluate
from costbuilder.analyzer.features import all_features, lattice_features
from costbuilder.analyzer.model_file import read_model, write_model
from costbuilder.analyzer.output.explanation import explain
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.analyzer.weights import base_costs
from costbuilder.cli import main
from costbuilder.costs.pieces import compile_pieces
from costbuilder.costs.rules import load_rules
from costbuilder.costs.table import build_table, read_table, write_sqlite
from costbuilder.digests import SHIPPED
from costbuilder.formats.gold import read_gold
from costbuilder.lattice.build import batch_of

CITIES = ["京都", "大阪", "横浜", "神戸", "仙台", "札幌"]


def gold_file(path, lines):
    with path.open("w", encoding="utf-8") as file:
        for units in (line.split("|") for line in lines):
            spans = pairwise(accumulate(map(len, units), initial=0))
            bunsetsu = [{"start": start, "end": end} for start, end in spans]
            print(json.dumps({"text": "".join(units), "bunsetsu": bunsetsu}), file=file)
    return str(path)


def split(analyzer, text):
    return "|".join(text[b.start : b.end] for b in analyzer.analyze(text)[0].bunsetsu)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two files that cut a city's name and 大学 in opposite ways."""
    folder = tmp_path_factory.mktemp("train")
    for name, cut in (("apart", "|"), ("joined", "")):
        gold_file(
            folder / name, [f"{c}{cut}大学{end}" for c in CITIES for end in ("へ|行く", "だ")] * 3
        )
    return folder


def train(folder, out, *names):
    files = [str(folder / name) for name in names]
    assert main(["train", *files, "--units", "kyoto", "--out", str(folder / out)]) == 0
    return folder / out


def test_what_is_learned_carries_over_to_new_words_and_other_tables(folder):
    model = train(folder, "one", "apart")
    write_sqlite(build_table({"Nに": 1}, "kyoto", load_rules("coarse").text), folder / "db")
    assert split(Analyzer(units="kyoto"), "福岡大学に入る") == "福岡大学に|入る"
    for db in (None, folder / "db"):
        assert split(Analyzer(db, model=model), "福岡大学に入る") == "福岡|大学に|入る"
    assert train(folder, "again", "apart").read_bytes() == model.read_bytes()


@pytest.mark.parametrize(("last", "expected"), [("apart", "京都|大学だ"), ("joined", "京都大学だ")])
def test_the_last_file_decides(folder, last, expected):
    model = train(folder, "both", "apart", "joined", "apart", "joined", last)
    assert split(Analyzer(model=model), "京都大学だ") == expected


def test_evaluate_says_when_scores_are_fitted(folder, capsys):
    model = train(folder, "one", "apart")
    for name, fitted in (("apart", True), ("joined", False)):
        assert main(["evaluate", str(folder / name), "--model", str(model)]) == 0
        assert ("fitted:" in capsys.readouterr().out) == fitted


def test_train_does_not_overwrite_its_input(folder, capsys):
    gold = str(folder / "apart")
    assert main(["train", gold, "--units", "long", "--out", gold]) == 1
    assert "would overwrite" in capsys.readouterr().err


def test_a_bad_model_is_refused(tmp_path):
    model = read_model(SHIPPED / "long.model", "spans_")
    write_model(
        model._replace(arrays={**model.arrays, "spans_links": np.zeros(3)}), tmp_path / "odd"
    )
    (tmp_path / "cut").write_bytes((SHIPPED / "long.model").read_bytes()[:5000])
    with zipfile.ZipFile(tmp_path / "later", "w") as archive:
        archive.writestr("model.json", '{"format_version": 99}')
    for name, message in (("odd", "not a model"), ("cut", "not a model"), ("later", "upgrade")):
        with pytest.raises(InputError, match=f"{name}: .*{message}"):
            Analyzer(model=tmp_path / name)
    with pytest.raises(InputError, match="for units long, not kyoto"):
        Analyzer(model=SHIPPED / "long.model", units="kyoto")


def test_tuned_search_and_its_runner_up_equal_brute_force():
    engine, table = load_engine(Settings()), read_table(SHIPPED / "long.costs.parquet")
    result = engine.run(batch_of(["", "雨", *sample_clauses(longest=8)[::3]]))
    lattice, roles = result.lattice, engine.lexicon.entries["role"]
    arrays = read_model(SHIPPED / "long.model", "spans_").arrays
    weight_of = dict(
        zip(arrays["spans_keys"].tolist(), arrays["spans_links"].tolist(), strict=True)
    )
    features = all_features(
        lattice_features(engine.lexicon, engine.details.features, lattice, engine.counts)
    ).tolist()
    link_costs = base_costs(lattice) + [
        sum(weight_of.get(key, (0, 0))[split] for key in keys)
        for keys, split in zip(features, lattice.links["boundary"].tolist(), strict=True)
    ]
    pieces = compile_pieces(load_rules("paper"), engine.details)
    level_of = dict(zip(table.patterns, table.levels, strict=True))
    explanations, runners_up = explain(engine, result), 0
    for sentence, oracle in small_sentences(lattice):

        def total(path, oracle=oracle):
            words = (
                lattice.nodes["entry"][list(bunsetsu.nodes)] for bunsetsu in oracle.bunsetsu(path)
            )
            levels = [level_of.get(pattern_of(pieces, roles, row), 10) for row in words]
            return link_costs[list(path)].sum() + arrays["spans_levels"][levels].sum()

        chosen, (ours, runner_up, _) = chosen_path(result.paths, sentence), explanations[sentence]
        assert total(chosen) == min(map(total, oracle.paths()))
        others = [p for p in oracle.paths() if oracle.boundaries(p) != oracle.boundaries(chosen)]
        assert bool(runner_up) == bool(others)
        if runner_up:
            assert runner_up.total - ours.total == min(map(total, others)) - total(chosen)
            runners_up += 1
    assert runners_up > 50


def test_explain_shows_the_tables_rows(tmp_path, capsys):
    # Of 1,000: 2% or more costs 10, and 0.1% costs 50.
    counts = {"Nを": 979, "Vた": 20, "N": 1}
    write_sqlite(build_table(counts, "long", load_rules("paper").text), tmp_path / "db")
    (tmp_path / "in").write_text("株 価格を見た", "utf-8")
    command = ["analyze", str(tmp_path / "in"), "--db", str(tmp_path / "db"), "--scoring", "paper"]
    assert main([*command, "--explain"]) == 0
    assert [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()] == [
        "(株/ /価格/を)(見/た)",
        "total 20",
        "株 価格を Nを frequency 979 cost 10",
        "見た Vた frequency 20 cost 10",
        "runner-up, total 70: 株 |価格を|見た",
        "株 N frequency 1 cost 50",
        "価格を Nを frequency 979 cost 10",
    ]
    assert main([*command, "--explain", "--format", "jsonl"]) == 0
    explanation = json.loads(capsys.readouterr().out)["explanation"]
    assert (explanation["total"], explanation["rival"]["total"]) == (20, 70)
    assert main([*command, "--explain", "--format", "knp"]) == 1


@pytest.mark.parametrize(
    ("gold", "causes"),
    [
        ("雨が|降る", []),
        ("ゾルグ|バドルが|来た", ["unknown word"]),
        ("雨が降る", ["gap in the grammar"]),
        ("国際|会議を|開く", ["gap in the cost data"]),
        ("彼に|よって|書かれた", ["gap in the cost data"]),
        ("正直|自信が|ない", ["choice of part of speech"]),
    ],
)
def test_errors_are_sorted_by_cause(tmp_path, gold, causes):
    sentences = list(read_gold(gold_file(tmp_path / "gold", [gold])))
    engine = load_engine(Settings(scoring="paper"))
    assert [failure.cause for failure in failures(engine, sentences)] == causes


def test_errors_name_their_line(tmp_path, capsys):
    gold = gold_file(tmp_path / "gold", ["雨が|降る", "水を|飲み国際|会議を|開く"])
    assert main(["evaluate", gold, "--errors"]) == 0
    output = capsys.readouterr().out
    assert f"{gold}:2: 水を飲み国際会議を開く" in output
    assert "gold   飲み国際|会議を\n" in output


def test_the_shipped_model_on_gold_that_it_never_saw(data):
    gold = list(read_gold(data / "gold" / "wac-dev.knp.gz"))
    assert evaluate(load_engine(Settings(units="kyoto")), gold).scores.spans.f1 >= 0.973
