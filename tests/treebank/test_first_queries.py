"""What new users type and pipe. The sentences are model-written."""

import json
import subprocess
import sys

import pytest
from banks import TREES, bank_of

from costbuilder.cli import main
from costbuilder.treebank.query.syntax import parse_query
from costbuilder.treebank.store import editing
from costbuilder.treebank.store.bank import open_for_writing
from costbuilder.treebank.web import routes


def record(*bunsetsu, **place):
    text, found = "", []
    for at, (pattern, *words) in enumerate(bunsetsu):
        start, morphemes = len(text), []
        for surface, _, lemma in (word.partition("=") for word in words):
            morphemes.append({"start": len(text), "lemma": lemma or surface, "pos": "語"})
            text += surface
            morphemes[-1]["end"] = len(text)
        span = {"start": start, "end": len(text), "head": -1 if at else 1}
        found.append({**span, "pattern": pattern, "morphemes": morphemes})
    return json.dumps({"text": text, "bunsetsu": found, **place}) + "\n"


@pytest.fixture(scope="module")
def bank(tmp_path_factory):
    path = tmp_path_factory.mktemp("piped") / "bank"
    lines = [
        record(("Nを", "星", "を"), ("Vた", "観測", "した=する"), file="in/sky.txt", line=7),
        record(("Nを", "道", "を"), ("V", "決める")),
        record(("Nを", "ＡＢ", "を"), ("Vた", "決めた=決める")),
    ]
    command = [sys.executable, "-m", "costbuilder", "treebank", "import", str(path), "-"]
    subprocess.run(command, input="".join(lines), text=True, check=True)
    return path


def search(capsys, bank, *arguments):
    assert main(["treebank", "search", str(bank), *arguments]) == 0
    return capsys.readouterr().out


def test_piped_records_cite_their_own_file_and_piped_csv_has_no_mark(bank, capsys):
    rows = search(capsys, bank, "Nを", "--format", "csv").splitlines()
    assert [row.split(",")[:3] for row in rows[:3]] == [
        ["sentence", "file", "line"],
        ["1", "in/sky.txt", "7"],
        ["2", "standard input", "2"],
    ]


@pytest.mark.parametrize(
    ("query", "meant", "hits"),
    [
        ("{lemma:観測する}", "{lemma:観測} . {lemma:する}", 1),
        ("Nを -> 観測する", "Nを -> (観測 . {lemma:する})", 1),
        ("観測した", "観測 . した", 1),
        ("Ｎを", "Nを", 3),
        ("AB", "ＡＢ", 1),
        ("Nを -> 決める", "Nを -> {lemma:決める}", 2),
        ("(Ｎを) | (V)", "(Nを) | (V)", 4),
        ("Nを -> 決めた", None, 0),
        ("Nを << 星 -> 決める", None, 0),
        ("雪", None, 0),
    ],
)
def test_a_hint_gives_the_query_that_has_the_hits(bank, capsys, query, meant, hits):
    request = {"query": query, "page": 1, "fuzzy": False}
    hint = routes.search(routes.Site(bank, 10), request)["hint"]
    assert hint == (f"this query has {hits} hit{'s' * (hits > 1)}: {meant}" if meant else "")
    if meant:
        assert search(capsys, bank, meant, "--count") == f"{hits}\n"
        main(["treebank", "search", str(bank), query])
        assert hint in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "read_as"),
    [
        ("NP < N | PP < P", "(NP < N) | (PP < P)"),
        ("NP < N | PP < P | VB", "(NP < N) | (PP < P) | (VB)"),
        ("NP < N | < P | PP < P", "(NP [< N | < P]) | (PP < P)"),
        ("NP < N|PP < P", "NP < N|PP < P"),
        ("NP < N | PP", "NP < N|PP"),
        ("NP | PP < P", "NP|PP < P"),
        ("NP < (N | PP < P)", "NP < (N|PP < P)"),
    ],
)
def test_a_bar_joins_whole_patterns_or_labels(text, read_as):
    assert str(parse_query(text)) == read_as


def test_whole_patterns_with_names_plans_and_fuzzy_search(tmp_path, capsys):
    bank, query = bank_of(tmp_path, TREES), "N < 猫=x | P < を=x"
    assert search(capsys, bank, query, "--by-words", "x") == "2\tを\n1\t猫\n"
    assert search(capsys, bank, query, "--explain").count("SQL:") == 2
    assert "for" in search(capsys, bank, "N < 犬 | P < へ", "--fuzzy")


def test_an_edited_sentence_of_the_kyoto_corpus_4_keeps_its_layout(tmp_path, capsys):
    words = [
        "雪 ゆき * 名詞 普通名詞 * *",
        "山 やま * 名詞 普通名詞 * *",
        "町 まち * 名詞 普通名詞 * *",
    ]

    def text(*heads):
        parts = [f"* {at} {h}D\n+ {at} {h}D\n{words[at]}\n" for at, h in enumerate(heads)]
        return "".join(parts) + "EOS\n"

    path = bank_of(tmp_path, text(1, 2, -1))
    with open_for_writing(path) as bank:
        editing.set_head(bank, 1, 0, 2)
    assert main(["treebank", "export", str(path)]) == 0
    assert capsys.readouterr().out == text(2, 2, -1)
