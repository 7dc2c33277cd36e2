"""`analyze` and `evaluate`, with tables small enough to work the answers out on paper."""

import json
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import chosen_path, sample_clauses, small_sentences
from reference_patterns import pattern_of

from costbuilder.analyzer.search import Costs, best_paths
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.cli import main
from costbuilder.costs.pieces import compile_pieces
from costbuilder.costs.rules import load_rules
from costbuilder.costs.table import build_table, write_parquet, write_sqlite
from costbuilder.lattice.arrays import UNREACHABLE
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lexicon.store import load_details

# Of 1,000,000: 2% or more costs 10, 0.1% 50, 0.005% 70, and one 200.
COUNTS = {"Nの": 600_000, "Nが": 298_899, "Vた": 100_000, "Nを": 1000, "N": 50, "V": 50, "Nで": 1}
COSTS = {"Nの": 10, "Nが": 10, "Vた": 10, "Nを": 50, "N": 70, "V": 70, "Nで": 200}
LEVELS = {10: 1, 50: 5, 70: 7, 200: 9, 500: 10}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "costs.sqlite"
    table = build_table(COUNTS, "long", load_rules("paper").text)
    write_sqlite(table, path)
    write_parquet(table, path.with_suffix(".parquet"))
    return path


@pytest.fixture
def analyze(db, tmp_path, capsysbinary):
    def run(text, *options, db=db):
        (tmp_path / "in.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
        arguments = [str(tmp_path / "in.txt"), "--db", str(db), "--scoring", "paper", *options]
        assert main(["analyze", *arguments]) == 0
        return capsysbinary.readouterr().out.decode()

    return run


def records(output):
    return [json.loads(line) for line in output.split("\n")[:-1]]


@pytest.mark.parametrize(
    "expected",
    [
        "(願/わ/ぬ/ことはな/い/が/、)",
        "(うっとうし/く/させ/てき/た)",
        "(雨/が)(降/っ/た/。)",
        "(静か/な)(町/ )",
    ],
)
def test_the_papers_notation(analyze, expected):
    assert analyze(expected.translate(str.maketrans("", "", "()/"))) == expected + "\n"


def test_a_record_has_patterns_costs_and_words(analyze, tmp_path):
    _, record = records(analyze("\n晴れ。雨が水を運んだ。", "--format", "jsonl"))
    assert (record["text"], record["line"], record["offset"]) == ("雨が水を運んだ。", 2, 3)
    assert record["file"] == str(tmp_path / "in.txt")
    found = [(b["start"], b["end"], b["pattern"], b["cost"]) for b in record["bunsetsu"]]
    assert found == [(0, 2, "Nが", 10), (2, 4, "Nを", 50), (4, 8, "Vだ", 500)]
    verb = record["bunsetsu"][2]["morphemes"][0]
    assert [verb[key] for key in ("surface", "lemma", "reading", "pos")] == [
        *("運んだ", "運ぶ", "はこんだ", "動詞")
    ]


def test_either_file_of_a_table_gives_the_same(analyze, db):
    text, options = "".join(sample_clauses()[:40]), ("--format", "jsonl")
    assert analyze(text, *options) == analyze(text, *options, db=db.with_suffix(".parquet"))


def test_patterns_follow_the_rules_stored_in_the_table(analyze, tmp_path):
    rules = "version: 1\nclasses:\n  - {name: 体, match: {pos: 名詞}}\notherwise: 他\n"
    write_sqlite(build_table({"体が": 1}, "kyoto", rules), tmp_path / "own.sqlite")
    (record,) = records(analyze("雨が降った", "--format", "jsonl", db=tmp_path / "own.sqlite"))
    assert [(b["pattern"], b["cost"]) for b in record["bunsetsu"]] == [("体が", 10), ("他た", 500)]


def test_lines_gives_one_record_for_each_line(analyze):
    lines = ["雨だ。風だ。", "", " ", "a\0b\u2028c\x0bd"]
    found = records(analyze("\r\n".join(lines), "--lines", "--format", "jsonl"))
    assert [(r["text"], r["line"]) for r in found] == [(t, n) for n, t in enumerate(lines, 1)]


def test_agreed_lists_what_all_three_matches_give(analyze):
    def spans(method):
        output = analyze(text, "--lines", "--format", "jsonl", "--method", method)
        return {(r["line"], json.dumps(b)) for r in records(output) for b in r["bunsetsu"]}

    text = "\n".join(sample_clauses(longest=40))
    each = [spans(method) for method in ("forward", "backward", "corrected")]
    assert spans("agreed") <= set.intersection(*each) < each[0]
    assert len(spans("agreed")) > 0.7 * len(each[0])


def test_threads_keep_the_order(analyze):
    text = "\n".join(sample_clauses(longest=40) * 12)
    assert analyze(text, "--jobs", "3") == analyze(text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--db", "nowhere.sqlite"], "nowhere.sqlite: No such file"),
        (["--db", __file__], "not a cost table"),
        (["--units", "kyoto"], "for units long, not kyoto"),
        (["nowhere.txt"], "nowhere.txt: No such file"),
    ],
)
def test_mistakes_get_one_line(db, capsys, options, message):
    assert main(["analyze", "--db", str(db), *options]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_a_slow_pipe_is_answered_line_by_line(db):
    command = [sys.executable, "-m", "costbuilder", "analyze", "--db", db, "--jobs", "2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for line, expected in [("雨が\n", "(雨/が)\n"), ("水を\n", "(水/を)\n")]:
            process.stdin.write(line.encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == expected
    assert process.returncode == 0


def test_a_closed_pipe_ends_quietly_while_the_input_is_open():
    command = [sys.executable, "-m", "costbuilder", "analyze", "--jobs", "2"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process:
        process.stdout.close()
        process.stdin.write("雨\n".encode())
        process.stdin.flush()
        assert (process.wait(300), process.stderr.read()) == (0, b"")


def test_evaluate_counts_right_spans(db, tmp_path, capsys):
    def word(surface, pos):
        return f"{surface} {surface} {surface} {pos} 0 * 0 * 0 * 0 NIL\n"

    # We find 雨が, 水を and 流す。, of which this gold has only the first.
    gold = "* 1D\n" + word("雨", "名詞") + word("が", "助詞") + "* -1D\n" + word("水を流す", "動詞")
    (tmp_path / "gold.knp").write_text(gold + word("。", "特殊") + "EOS\n", "utf-8")
    assert main(["evaluate", str(tmp_path / "gold.knp"), "--db", str(db)]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["bunsetsu", "33.33", "50.00", "40.00"] in [row[:4] for row in rows]
    assert ["gold", "bunsetsu", "in", "the", "lattice:", "50.00%"] in rows


@pytest.fixture(scope="module")
def assert_cheapest(db):
    engine = load_engine(Settings(db=db, scoring="paper"))
    pieces, entries = compile_pieces(load_rules("paper"), load_details()), engine.lexicon.entries
    index = engine.table.patterns

    def check(texts, seed):
        lattice = build_lattice(engine.lexicon, batch_of(texts))
        random = np.random.default_rng(seed).integers(-200, 200, len(lattice.links))
        levels = np.random.default_rng(seed).integers(-100, 100, 11)
        usable = engine.costs(lattice).links != UNREACHABLE
        for links in (random, np.where(usable, 0, UNREACHABLE)):
            found = best_paths(lattice, entries, index, Costs(links, levels, 1))
            for sentence, oracle in small_sentences(lattice, links != UNREACHABLE):

                def total(path, oracle=oracle, links=links):
                    words = (lattice.nodes["entry"][list(b.nodes)] for b in oracle.bunsetsu(path))
                    patterns = (pattern_of(pieces, entries["role"], row) for row in words)
                    costs = (COSTS.get(pattern, 500) for pattern in patterns)
                    return links[list(path)].sum() + sum(c + levels[LEVELS[c]] for c in costs)

                assert total(chosen_path(found, sentence)) == min(map(total, oracle.paths()))

    return check


def test_viterbi_finds_the_least_total_of_all_paths(assert_cheapest):
    assert_cheapest(sample_clauses(longest=8)[::4], 0)


@given(
    st.text("雨水がをのでたはにしてい降っ、。 a1", max_size=7) | st.text(max_size=5),
    st.integers(0, 9),
)
def test_viterbi_on_any_short_text(assert_cheapest, text, seed):
    assert_cheapest([text], seed)


@pytest.mark.parametrize(
    ("name", "units"),
    [("gsd-dev.conllu", "long"), ("pud-wiki.conllu", "long"), ("wac-dev.knp.gz", "kyoto")],
)
def test_the_lattice_and_the_agreement_on_real_gold(data, tmp_path, name, units):
    from costbuilder.analyzer.evaluation.spans import evaluate
    from costbuilder.formats.gold import read_gold

    write_sqlite(build_table(COUNTS, units, load_rules("paper").text), tmp_path / "costs.sqlite")
    engine = load_engine(Settings(db=tmp_path / "costs.sqlite", scoring="paper", method="agreed"))
    found = evaluate(engine, list(read_gold(data / "gold" / name)))
    assert found.in_lattice >= 0.99
    assert found.scores.spans.precision >= 0.975
    assert found.scores.spans.recall >= 0.7
