"""Queries on a few model-written trees, whose answers can be worked out on paper."""

import csv
import io
import json
import sqlite3

import pytest
from banks import KNP, TREES, bank_of
from hypothesis import given
from hypothesis import strategies as st

from costbuilder.cli import main
from costbuilder.errors import InputError
from costbuilder.treebank.query.graph import graph_of
from costbuilder.treebank.query.planning import PLANNERS, parts_of, priority
from costbuilder.treebank.query.search import Searcher
from costbuilder.treebank.query.steps import Steps
from costbuilder.treebank.query.syntax import parse_query
from costbuilder.treebank.store.bank import open_for_reading
from costbuilder.treebank.store.importing import import_files


@pytest.fixture(scope="module")
def trees(tmp_path_factory):
    return bank_of(tmp_path_factory.mktemp("trees"), TREES)


@pytest.fixture(scope="module")
def arcs(tmp_path_factory):
    return bank_of(tmp_path_factory.mktemp("arcs"), KNP)


@pytest.fixture
def search(trees, capsys):
    def run(*arguments, status=0):
        assert main(["treebank", "search", str(trees), *arguments]) == status
        return capsys.readouterr()

    return run


def found(path, text, planner="statistics"):
    with open_for_reading(path) as bank:
        query, searcher = parse_query(text), Searcher(bank, planner)
        hits = searcher.hits(query, searcher.keys(query))
        return " ".join(hit.nodes.words_of(hit.node) for hit in hits)


@pytest.mark.parametrize("planner", PLANNERS)
@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("PP<(P<を)$..VB", "魚を 姉が焼いた魚を"),
        ("N >*0 PP", ""),
        ("N >*1 PP", "猫 魚 姉 魚"),
        ("IP-MAT <*2 魚", ""),
        ("IP-MAT <*3 魚", "猫は魚を食べた。 姉が焼いた魚をすぐ食べ。"),
        ("IP-MAT <*6 姉 !<*5 姉", "姉が焼いた魚をすぐ食べ。"),
        ("NP-SBJ < *", "*"),
        ("__ <*T*", "*T*"),
        ("PP <... {NP; (P < は|が)}", "猫は 姉が"),
        ("IP-REL <... {NP-OB1; PP; VB}", ""),
        ("PP < (P < は) | < (P < が)", "猫は 姉が"),
        ("PP < NP & > IP-REL", "姉が"),
        ("IP-MAT < PP=a < (PP !== =a)", "猫は魚を食べた。"),
        ("IP-MAT < PP=a < (VB $, =a)", "猫は魚を食べた。"),
        ("PP=p << (N !> (NP > =p))", "姉が焼いた魚を"),
        ("PP=p << ~p", "姉が焼いた魚を"),
        ("VB : ADV", "焼い 食べ"),
        ("IP-MAT < VB=v : (=v $. AXD)", "猫は魚を食べた。"),
        ("@IP !> _ROOT_", "姉が焼いた"),
        ("/^adv$/i", "すぐ"),
        (r"N < /^\p{Han}$/ > (NP !<: N)", "魚"),
        ('SYM < "$"', "$"),
        ('"a\'b--;"', "a'b--;"),
        ("N -> 食べ", "猫 魚 魚"),
        ("VB -> N", "焼い"),
        ("P -> 姉", "が"),
        ("VB -< (PP < (P < が))", "焼い"),
        ("N ->> 食べ", "猫 魚 姉 魚"),
        ("VB >># IP-MAT", "食べ 食べ"),
        ("NP <# (N < 魚) < IP-REL", "姉が焼いた魚"),
    ],
)
def test_phrases(trees, planner, query, words):
    assert found(trees, query, planner) == words


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("Nが -> Vた", "姉が"),
        ("Nが -> V", ""),
        ("/^N/ -> {lemma:食べる}", "魚を"),
        ("/^V/ -< を", "食べる"),
        ("{pos:名詞} ->> {reading:たべる}", "姉 魚"),
        ("__ > S !-> __", "食べる"),
        ("__ > S -<< 姉", "焼いた 魚を 食べる"),
        ("{pos:動詞; inflection_form:!基本形}", "焼いた"),
        ("{lemma:!/[がを]|る/}", "姉 焼いた 魚"),
        ("/た$/{lemma:焼く}", "焼いた"),
    ],
)
def test_bunsetsu_from_a_gold_file(arcs, query, words):
    assert found(arcs, query) == words


@pytest.mark.parametrize(
    ("query", "column", "cause"),
    [
        ("", 1, "the query ends"),
        ("NP <", 5, "expected a label"),
        ("NP < (N", 8, "or )"),
        ("NP VB", 4, "expected a relation"),
        ("猫 < /は", 5, "never closed"),
        ("NP < /a[b/", 10, "bad regular expression"),
        ("NP < =x", 6, "named x"),
        ("NP !< N=x < =x", 13, "named x"),
        ("NP=x < N=x", 8, "two nodes"),
        ("NP <0 N", 5, "from 1"),
        ("{lema:x}", 2, "lemma"),
        ("/a/#1%x", 4, "variable groups"),
        ("/(a{9999}){9999}/", 1, "multiply"),
        ("(" * 500 + "N", 62, "nest"),
        ("N" + " < N" * 99, 241, "60 nodes"),
    ],
)
def test_a_syntax_error_points_at_its_column(search, query, column, cause):
    (line,) = search(query, status=1).err.splitlines()
    assert f"column {column}:" in line and cause in line
    assert line.endswith("▶" + query[column - 1 :][:30])


PIECES = 'NP N __ /a/ < << $.. -> <+ <*2 <... ( ) [ ] { } ; | ! ? & = x ~ : @ " / lemma: \0 \u3000'


@given(pieces=st.lists(st.sampled_from(PIECES.split(" ")), max_size=8))
def test_any_text_is_a_query_or_a_plain_error(trees, pieces):
    try:
        query = parse_query(text := "N " + " ".join(pieces))
        hits = found(trees, text)
    except InputError as error:
        assert "column" in str(error)
    else:
        assert found(trees, str(query)) == hits


def test_large_queries_run_or_are_refused(trees):
    assert found(trees, "ADV" + " == (ADV" * 55 + ")" * 55) == "すぐ"
    assert found(trees, "ADV" + " < すぐ" * 59) == "すぐ"
    try:
        assert found(trees, "ADV" + " !== (ADV" * 28 + ")" * 28) == "すぐ"
    except InputError as error:  # older versions of SQLite have a small parser stack
        assert "nested too deeply" in str(error)


def test_text_and_pages(search):
    assert (
        search("N < 魚").out
        == "#1 in:1\t猫は【魚】を食べた。\n#2 in:2\t姉が焼いた【魚】をすぐ食べ。\n"
    )
    page = search("P", "--limit", "3")
    assert (page.out.count("\n"), page.err) == (3, "hits 1 to 3 of 4; --page 2 has more\n")
    assert search("P", "--limit", "3", "--page", "2", "--format", "brackets").out == "(P を)\n"
    assert search("PP << N", "--count").out == "4\n"
    assert "\x1b" not in search("FRAG").out
    assert search("NP < Q", "--count") == ("0\n", "costbuilder: warning: not in this treebank: Q\n")


def test_json_lines_name_the_nodes_of_the_branch_that_matched(search):
    out = search("PP [< (P=x < は) | < (NP=x < IP-REL)] ?$. ADVP=y", "--format", "jsonl").out
    first, second = map(json.loads, out.splitlines())
    assert first["named"] == {"x": {"id": 7, "label": "P", "words": "は", "start": 1, "end": 2}}
    assert (first["name"], first["matched"]) == ("one", [3, 7, 8])
    assert [node["words"] for node in second["named"].values()] == ["姉が焼いた魚", "すぐ"]


def test_csv_has_context_and_no_formula(search):
    rows = list(csv.DictReader(io.StringIO(search("N=n < 猫|/^=/", "--format", "csv").out)))
    assert (rows[0]["words"], rows[0]["right"]) == ("猫", "は魚を食べた。")
    assert rows[1]["words"] == rows[1]["n_words"] == "'=1+1"


def test_counting_by_a_named_node_counts_each_node_once(search):
    assert search("PP << P=p", "--by-words", "p").out == "2\tを\n1\tが\n1\tは\n"
    assert search("VB [$, PP=x | $, ADVP=x]", "--by-label", "x").out == "2\tPP\n1\tADVP\n"
    assert "no node named y" in search("VB !< N=y", "--by-words", "y", status=1).err


def test_fuzzy_ranks_exact_trees_first_and_says_what_differs(search):
    lines = search("IP-MAT < (PP < (P < を) $. VB)", "--fuzzy").out.splitlines()
    assert [line.split("\t")[0::2] for line in lines] == [
        ["#1 in:1"],
        ["#2 in:2", "($.. VB for $. VB)"],
    ]
    out = search("IP-ADV < (PP << が) < ADJI", "--fuzzy", "--format", "jsonl").out
    assert len(json.loads(out.splitlines()[0])["differences"]) == 2


def test_the_papers_priorities(trees):
    def priorities(text):
        with open_for_reading(trees) as bank:
            steps = Steps(Searcher(bank).vocabulary)
            return [priority(part, steps) for part in parts_of(graph_of(parse_query(text)))]

    assert priorities("PP < NP < (P < は)") == pytest.approx([2 + 1.85, 1.5 + 1.85])
    assert priorities("IP-MAT < __ <*3 N < VB") == pytest.approx([3 + 1.85 * 3 / 4 - 0.1 * 4])
    assert priorities("N < 魚 -> 食べ") == pytest.approx([1.5 + 1.85 + 1.5 * 2.2 / 3])


@pytest.mark.parametrize(("planner", "first"), [("written", 0), ("paper", 1), ("statistics", 4)])
def test_explain_gives_the_order_and_sql_that_runs(trees, search, planner, first):
    out = search("__ < (PP < P < (__ < 姉|IP-REL))", "--explain", "--planner", planner).out
    assert "PP < P < __" in out
    sql = out.partition("SQL:")[2]
    assert len(sqlite3.connect(trees).execute(sql).fetchall()) == 1
    assert sql.split("FROM node ")[1].startswith(f"n{first} ")


@pytest.mark.parametrize(
    "query", ["/^(a|aa)+$/", "__" + " .. (__ ,, (__" * 9 + " < /^$/" + "))" * 9]
)
def test_a_runaway_is_stopped(trees, query):
    with open_for_reading(trees) as bank:
        searcher = Searcher(bank, "written", timeout=0.2)
        with pytest.raises(InputError, match="was stopped"):
            searcher.count(parse_query(query))
        assert searcher.count(parse_query("ADV")) == 1


def test_keyaki(data, tmp_path):
    import_files(tmp_path / "bank", [str(data / "treebank" / "keyaki.tar.gz")])
    counts = {
        "IP-MAT < (PP < (P < は))": 15_666,
        "NP < (IP-REL << VB)": 6_821,
        "PP < (P < を) $.. VB": 20_402,
    }
    with open_for_reading(tmp_path / "bank") as bank:
        assert {text: Searcher(bank).count(parse_query(text)) for text in counts} == counts
    (tmp_path / "bank").unlink()


@pytest.mark.parametrize(
    ("tight", "spaced"),
    [("Nが->Vた", "Nが -> Vた"), ("A-1-<<B", "A-1 -<< B"), ("-LRB->NP", "-LRB- > NP")],
)
def test_an_arrow_needs_no_space(tight, spaced):
    assert str(parse_query(tight)) == spaced


@pytest.mark.parametrize(
    ("text", "label"), [("PP < (NP;*SBJ* < N)", "NP;*SBJ*"), ("PRP$ < his", "PRP$")]
)
def test_a_label_that_needs_quotes_is_pointed_out(search, text, label):
    assert f'write "{label}"' in search(text, status=1).err


def test_a_name_to_count_by_may_keep_its_sign(search):
    assert search("PP < P=p", "--by-words", "=p").out == "2\tを\n1\tが\n1\tは\n"


def test_a_lemma_taken_for_a_word_draws_a_warning(arcs, capsys):
    main(["treebank", "search", str(arcs), "焼く|焼いた .. {lemma:焼いた|食べる}", "--count"])
    out, err = capsys.readouterr()
    assert out == "1\n" and err.endswith("not in this treebank: 焼く, {lemma:焼いた}\n")
