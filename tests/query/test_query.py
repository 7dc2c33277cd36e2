"""`costbuilder query` on a corpus small enough to count by eye."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys
import unicodedata
from datetime import date
from math import log, log2

import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_corpus import DOCUMENTS, ODD, ODD_FIELD, write_small_corpus

from costbuilder.cli import main
from costbuilder.corpus import tables
from costbuilder.query import concordance
from costbuilder.query.conditions import parse_period
from costbuilder.query.corpus import AnnotatedCorpus
from costbuilder.query.spelling import any_width
from costbuilder.text.cells import terminal_width


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return write_small_corpus(tmp_path_factory.mktemp("small"))


@pytest.fixture
def ask(results, capsys):
    def ask(options, *more, status=0, folder=results):
        assert main(["query", str(folder), *shlex.split(options), *more]) == status
        return capsys.readouterr()

    return ask


@pytest.fixture
def table(ask):
    def table(options, *more):
        lines = ask(options, *more, "--format", "jsonl").out.splitlines()
        return [tuple(json.loads(line).values()) for line in lines]

    return table


def near(rows):
    return [pytest.approx(row) for row in rows]


def sheet(text):
    assert text.startswith("\ufeff")
    return list(csv.DictReader(io.StringIO(text[1:], newline="")))


@pytest.mark.parametrize(
    ("options", "count"),
    [
        ("", 19),
        ("--pattern Nを", 5),
        ("--pattern N", 1),
        ("--pattern Ｎを", 5),
        ("--pattern ' nを '", 5),
        ("--pattern N?", 10),
        ("--pattern Ｖ＊", 8),
        ("--pattern N%", 0),
        ("--pattern '[NV]*'", 0),
        ("--word 決める", 4),
        ("--word 決めた", 4),
        ("--word 守った。", 1),
        ("--word ｺﾞｰﾙ", 3),
        ("--word " + unicodedata.normalize("NFD", "ゴールを"), 3),
        ("--word 更新", 1),
        ("--word '*'", 1),
        ("--word 回復 --pattern Nが", 1),
        ("--word 回復 --pattern Vた", 1),
        ("--word 回復 --pattern Nを", 0),
        ("--head 決めた", 5),
        ("--head 決める --pattern Nを --word ゴール", 2),
        ("--text つつ", 2),
        ("--text を決め", 4),
        ("--text を決め --pattern V*", 0),
        ("--text データの回復", 1),
        ("--text .", 0),
        ("--where folder=sports", 9),
        ("--where Folder＝ＳＰＯＲＴＳ", 9),
        ("--where folder!=sports", 10),
        ("--where folder=sports --where folder=misc", 12),
        ("--where folder!=sports --where folder!=misc", 7),
        ("--where folder=sports --where month=2020-03", 2),
        ("--where file=a.txt", 7),
        ("--where file=sports/b.txt", 2),
        ("--where file=.txt", 0),
        ("--where date=2020..2021", 16),
        ("--where date=2020-03..", 9),
        ("--where date=2020-02.. --where date=..2020", 2),
        ("--where year=2020 --where year=2021", 16),
        ("--where date=令和2年1月5日", 7),
        ("--where date=", 3),
        ("--where date!=", 16),
        ("--where year!=2020", 10),
        (shlex.join(["--word", ODD, "--where", f"{ODD_FIELD}={ODD}"]), 1),
        (shlex.join(["--where", "folder=' OR 1=1 --"]), 0),
    ],
)
def test_options_select_bunsetsu(ask, options, count):
    assert ask(options, "--count").out == f"{count}\n"


def test_a_word_taken_for_another_is_announced(ask):
    assert ask("--word 決めた --count").err == "took --word 決めた as 決める\n"
    assert ask("--word 決める --count").err == ""
    assert "--word 回復する" in ask("--word 回復 --count").err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "count"),
    [("決められなかった", 4), ("回復しません", 1), ("景気には", 1), ("泳いだ", 0)],
)
def test_a_form_that_the_corpus_lacks_is_analyzed(ask, typed, count):
    assert ask("--count --word", typed).out == f"{count}\n"


@pytest.mark.parametrize(
    ("spellings", "first", "last"),
    [
        ("2020 ２０２０ 2020年 令和2年", (2020, 1, 1), (2020, 12, 31)),
        ("2020-02 2020/2 2020.2 202002 2020年2月 令和2年2月", (2020, 2, 1), (2020, 2, 29)),
        ("2020-01-05 2020/1/5 20200105 2020年1月5日 2020-01-05T09:00", (2020, 1, 5), (2020, 1, 5)),
        ("2019.5..2020.1.5 令和元年5月〜2020/1/5 201905～20200105", (2019, 5, 1), (2020, 1, 5)),
    ],
)
def test_periods(spellings, first, last):
    assert set(map(parse_period, spellings.split())) == {(date(*first), date(*last))}


def test_any_width_finds_a_text_however_it_is_normalized(results):
    with AnnotatedCorpus(results) as corpus:

        @given(st.text("aＡ1１ｶﾞガカパﾊﾟがーｰ.*\\[]()^$ 　\n𠮷", min_size=1, max_size=6))
        def check(text):
            sql = "SELECT regexp_full_match($text, $typed), regexp_full_match($longer, $typed)"
            for spelled in (text, unicodedata.normalize("NFKC", text)):
                given = {"text": spelled, "longer": spelled + "x", "typed": any_width(text)}
                assert list(corpus.rows(sql, given)) == [(True, False)]

        check()


def test_rates_are_of_the_documents_in_question(table):
    assert table("--pattern Nを --by word") == near(
        [("ゴール", 3, 3e6 / 19), ("優勝", 1, 1e6 / 19), ("方針", 1, 1e6 / 19)]
    )
    assert table("--word ゴール --by pattern --where folder=sports") == near([("Nを", 3, 3e6 / 9)])
    assert table("--pattern Nを --by folder") == near(
        [("sports", 4, 4e6 / 9), ("money", 1, 1e6 / 7)]
    )
    assert table("--pattern Nが --by month") == near(
        [("2020-01", 1, 1e6 / 7), ("2020-03", 0, 0), ("2021-02", 2, 2e6 / 7), ("", 1, 1e6 / 3)]
    )
    assert table("--pattern Nが --by year --where file!=a.txt --where date!=") == near(
        [("2020", 0, 0), ("2021", 2, 2e6 / 7)]
    )
    assert table("--pattern N --by", ODD_FIELD) == near([(ODD, 1, 1e6 / 3)])


def test_keyness(table):
    rows = table("--by pattern --where folder=sports --against rest")
    by_value = {row[0]: row[1:] for row in rows}
    likelihood = 2 * (4 * log(4 / (5 * 9 / 19)) + log(1 / (5 * 10 / 19)))
    assert by_value["Nを"] == pytest.approx((4, 4e6 / 9, 1, log2(40 / 9), likelihood))
    assert by_value["Nの"] == pytest.approx((0, 0, 1, log2(5 / 9), 2 * log(19 / 10)))
    assert rows[0][0] == "Nを" and len(rows) == 6
    assert [row[-1] for row in rows] == sorted((row[-1] for row in rows), reverse=True)
    assert table("--word ゴール --by word --where folder=sports --against folder=money") == near(
        [("ゴール", 3, 3e6 / 9, 0, log2((3 / 9) / (0.5 / 7)), 6 * log(16 / 9))]
    )
    # The sides may overlap, and a year that one side lacks cannot be compared.
    assert table("--word 決める --by year --against file=a.txt --where date!=") == near(
        [
            ("2020", 3, 3e6 / 9, 3, log2(7 / 9), 6 * log(16 / 18) + 6 * log(16 / 14)),
            ("2021", 1, 1e6 / 7, 0, None, None),
        ]
    )


def test_log_dice(table):
    rows = table("--pattern Nを --head 決める --by word")
    assert [(row[0], row[-1]) for row in rows] == near(
        [
            ("ゴール", 14 + log2(4 / (4 + 3))),
            *((w, 14 + log2(2 / (4 + 1))) for w in ("優勝", "方針")),
        ]
    )
    rows = table("--word ゴール --by head")
    assert [(row[0], row[-1]) for row in rows] == near(
        [("決める", 14 + log2(4 / (3 + 5))), ("守る", 14 + log2(2 / (3 + 1)))]
    )
    assert table("--word 決める --by head") == near([("", 4, 4e6 / 19, None)])


def test_a_concordance_and_its_orders(ask, monkeypatch):
    assert ask("--pattern Vつつある").out == (
        "sports/a.txt:3\t優勝を【決めつつある。】\nmoney/c.txt:3\tﾃﾞｰﾀの回復が【進みつつある。】\n"
    )

    def contexts(options):
        return [(row["left"], row["right"]) for row in sheet(ask(options, "--format", "csv").out)]

    every = contexts("--where date!=")
    assert len(every) == 16
    for limit in ("", "--limit 5"):
        stop = 5 if limit else None
        left, right = (
            contexts(f"--where date!= --sort {side} {limit}") for side in ("left", "right")
        )
        assert left == sorted(every, key=lambda row: row[0][::-1])[:stop]
        assert right == sorted(every, key=lambda row: row[1])[:stop]
    assert contexts("--where date!= --limit 5") == every[:5]
    monkeypatch.setattr(concordance, "_PIECE_SENTENCES", 3)
    monkeypatch.setattr(concordance, "_MAX_PAGE_HITS", 2)
    assert (contexts("--where date!="), contexts("--where date!= --limit 9")) == (every, every[:9])


def test_a_terminal_gets_one_aligned_page(ask, monkeypatch, tmp_path):
    folder = write_small_corpus(tmp_path, DOCUMENTS * 2)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setenv("COLUMNS", "60")
    out, err = ask("", folder=folder)
    lines = out.splitlines()
    assert len(lines) == 20 and err.startswith("20 of 38 rows")
    assert len({terminal_width(line.partition("【")[0]) for line in lines}) == 1
    assert "\x1b" not in out


def test_corpus_text_stays_text(ask):
    first, second, _ = sheet(ask("--where folder=misc --format csv").out)
    assert first["text"] == first["word"] == first[ODD_FIELD] == second["left"] == f"'{ODD}"
    assert (first["source_left"], first["date"], second["text"]) == ("L", "", "𠮷\x1b[2Jが")
    assert sheet(ask("--pattern N --by word --format csv").out)[0]["value"] == f"'{ODD}"
    assert "\x1b" not in ask("--where folder=misc").out


@pytest.mark.parametrize(
    ("options", "reason", "offer", "hits"),
    [
        ("--pattern つつある", "no bunsetsu has the pattern つつある", "--pattern '?つつある'", 2),
        ("--pattern Vつつあろ", "the pattern Vつつあろ", "--pattern Vつつある", 2),
        ("--pattern ゴール", "the pattern ゴール", "--text ゴール", 3),
        ("--word ゴールキーパー", "the word ゴールキーパー", "--word ゴール", 3),
        ("--word 決める --head 方針", "the head 方針", "--word 方針 --head 決める", 1),
        ("--word 守る --where folder=money", "meets them all", "--word 守る", 1),
        ("--where folder=sport --by word", "folder=sport ", "--where folder=sports --by word", 9),
        ("--word 守る --where year=1999", "from 2020-01-05 to 2021-02-01", "--word 守る", 1),
        ("--text 雪 --pattern Nの --by month", "no sentence has 雪", "--pattern Nの --by month", 1),
        ("--where folder=misc --where year=2020", "no document meets", "--where year=2020", 9),
        ("--where year=1999 --by word --against rest", "year=1999", "--by word", 19),
    ],
)
def test_an_empty_result_offers_a_query_with_hits(ask, results, options, reason, offer, hits):
    out, err = ask(options)
    why, offered = err.splitlines()
    assert not out and reason in why
    assert offered.startswith(f"this has {hits} hit")
    assert offered.endswith(f": costbuilder query {results} {offer}")
    assert ask(offer).out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--by genre", "no field 'genre'; choose from pattern, word, head, document, file"),
        ("--where sports", "write FIELD=VALUE"),
        ("--where word=彼", "use --word"),
        ("--where date=2020-02-30", "is no date"),
        ("--where month=2020-13", "is no date"),
        ("--where date=2021..2020", "write 2020..2021"),
        ("--against rest --where folder=misc", "needs --by"),
        ("--by word --against rest", "needs a --where"),
        ("--by word --against folder=x", "selects no document"),
        ("--by word --sort left", "does not go with --by"),
        ("--word ''", "--word is empty"),
        ("--word \udcff", "not UTF-8"),
        ("--text " + "あ" * 5000, "over 4,096"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_bad_options_get_one_line(ask, options, message):
    out, err = ask(options, status=1)
    assert not out and message in err and err.count("\n") == 1


def test_results_that_cannot_be_read(ask, tmp_path, monkeypatch):
    assert "no such folder" in ask("", folder=tmp_path / "x", status=1).err
    err = ask("", folder=tmp_path, status=1).err
    assert "costbuilder build" in err and err.count("\n") == 1
    words = write_small_corpus(tmp_path) / "corpus" / "words.parquet"
    words.write_bytes(words.read_bytes()[:-9])
    assert f"{words}: is damaged" in ask("", folder=tmp_path, status=1).err
    monkeypatch.setattr(tables, "FORMAT_VERSION", 99)
    assert "upgrade" in ask("", folder=write_small_corpus(tmp_path), status=1).err


@pytest.mark.parametrize(
    "name", ['it\'s "a" {b,c}', "r*", "r[1]?", "word=x", "\\結果\udc82"], ids=ascii
)
def test_any_path(ask, tmp_path, name):
    write_small_corpus(tmp_path / "r1x", DOCUMENTS[:1])
    folder = write_small_corpus(tmp_path / name)
    for path in (folder, folder / "corpus"):
        assert ask("--word ゴール --count", folder=path).out == "3\n"


def test_it_loads_no_large_library_and_leaves_no_file(results, tmp_path):
    script = f"""
import sys
from costbuilder.cli import main
for more in (["--format", "jsonl"], ["--by", "head", "--against", "rest"], ["--text", "雪"]):
    main(["query", {str(results)!r}, "--word", "決めた", "--where", "year=2020", *more])
sys.exit(", ".join({{"numba", "numpy", "pandas", "pyarrow"}} & set(sys.modules)) or 0)"""
    places = dict.fromkeys(("HOME", "TMPDIR"), str(tmp_path))
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | places, capture_output=True)
    assert done.returncode == 0 and done.stdout, done.stderr.decode()
    assert not list(tmp_path.iterdir())
