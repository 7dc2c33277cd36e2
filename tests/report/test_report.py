"""report.html in Chromium, costs.csv, the previous table, and the two commands that read tables."""

import json
import re
import shutil
import sqlite3
from collections import Counter
from contextlib import closing

import pandas as pd
import pytest
from stages import SAMPLE, mine, sheet
from word_uses import NOUN, uses

from costbuilder import Analyzer
from costbuilder.cli import main
from costbuilder.costs.table import build_table, read_table, write_sqlite
from costbuilder.pipeline.adoption import is_as_written

MARKUP = '=1+1の山すらも</script><img src=x onerror=alert(1)>をもってしても"遠い"。\n'
GOLD = [["雨が", "降った。"], ["東京の", "大学", "で", "学ぶ。"]]


def rows_of(path):
    table = read_table(path)
    columns = zip(table.frequencies, table.levels, table.costs, strict=True)
    return dict(zip(table.patterns[:-1], columns, strict=False))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Mined with the coarse rules, and then with the paper's."""
    folder = tmp_path_factory.mktemp("report")
    (folder / "記事").mkdir()
    (folder / "記事" / "news.txt").write_bytes(SAMPLE.read_text("utf-8").encode("cp932"))
    (folder / "記事" / "<b>.txt").write_text(MARKUP, "utf-8")
    (folder / "記事" / "scan.pdf").write_bytes(b"%PDF-1.4")
    gold = "".join(
        "".join(f"* {n} -1D\n{bunsetsu}\t名詞,*,*,*,*,*,*\n" for n, bunsetsu in enumerate(units))
        + "EOS\n"
        for units in GOLD
    )
    (folder / "gold.cabocha").write_text(gold, "utf-8")
    for rules in ("coarse", "paper"):
        mine(folder / "記事", folder / "out", pattern_rules=rules, gold=folder / "gold.cabocha")
    return folder / "out"


@pytest.fixture
def report(page, results):
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto((results / "report.html").as_uri())
    yield page
    assert (len(requests), complaints) == (1, [])


def cells(page, table):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    return page.eval_on_selector_all(f"{table} tbody tr", script)


def shown(page):
    return page.locator("#table tbody td:nth-child(2) > span:first-child").all_text_contents()


def number(text):
    return int(text.replace(",", ""))


def test_searching_sorting_and_paging(report, results):
    rows = rows_of(results / "costs.sqlite")
    assert shown(report) == list(rows)[:100]
    first = cells(report, "#table")[0]
    assert tuple(number(first[n]) for n in (2, 4, 5)) == next(iter(rows.values()))
    report.click("#next")
    assert shown(report) == list(rows)[100:200]
    report.fill("#query", "てい")
    assert shown(report) == [pattern for pattern in rows if "てい" in pattern] != []
    report.fill("#query", "Ｎ*の")
    expected = [pattern for pattern in rows if re.fullmatch("N.*の", pattern)]
    assert shown(report) == expected
    report.click("th[data-sort=patterns] button")
    assert shown(report) == sorted(expected) != expected
    report.click("th[data-sort=frequencies] button")
    report.click("th[data-sort=frequencies] button")
    assert shown(report) == sorted(expected, key=lambda pattern: rows[pattern][0])
    report.fill("#query", "")
    report.select_option("#class", "V")
    report.select_option("#level", "1")
    assert set(shown(report)) == {p for p, row in rows.items() if p[0] == "V" and row[1] == 1}
    report.click("#levels a[data-pattern='Nの']")
    assert shown(report)[0] == "Nの"
    report.fill("#query", "Ｎ")
    assert shown(report)[:2] == ["N", "Nの"] and rows["N"][0] < rows["Nの"][0]
    assert report.locator("#key dd").nth(1).inner_text() == "number, counter: 3, 五人"
    assert report.locator("#key dt").all_inner_texts() == list("DQTMVANKFRCI")
    assert report.locator("#repeats, #gaps, #idle, th[data-sort=found]").count() == 0


def test_found_beside_agreed_and_repeats(page, tmp_path, monkeypatch):
    monkeypatch.setattr("costbuilder.mining.found._MIN_WAITING_ROWS", 50)
    more = "".join(f"{day}日、空き容量を使いこなし、技を決めてみせた。\n" for day in range(12))
    more += "\n".join([*uses("ぽよみん", NOUN), ""])
    (corpus := tmp_path / "a.txt").write_text(more + "無断で転載するべからず。\n" * 30, "utf-8")
    mine([SAMPLE, corpus], out := tmp_path / "out", annotate=True, shard_size=2000)
    bunsetsu = pd.read_parquet(out / "corpus/bunsetsu.parquet")
    found, rows = bunsetsu.pattern.value_counts(), rows_of(out / "costs.sqlite")
    for row in sheet(out / "costs.csv")[:-1]:
        words = Counter(bunsetsu.word[bunsetsu.pattern == row["pattern"]])
        top = sorted(words.items(), key=lambda item: (-item[1], item[0]))[:5]
        assert int(row["found"]) == words.total()
        assert row["top_words"] == ", ".join(f"{word} {count}" for word, count in top)

    page.goto((out / "report.html").as_uri())
    assert page.inner_text("#found").endswith(f"of {len({*rows, *found.index})}")
    page.select_option("#mark", "gap")
    counts = {p: (rows.get(p, [0])[0], found.get(p, 0)) for p in {*rows, *found.index}}
    gaps = {p: pair for p, pair in counts.items() if max(pair) >= max(10, 2 * min(pair))}
    listed = [(number(row[2]), number(row[3])) for row in cells(page, "#table")]
    assert dict(zip(shown(page), listed, strict=True)) == gaps != {}
    assert page.locator("main #table [data-word]").count() >= len(gaps) / 2

    assert page.locator("main #new-words [data-word]").all_inner_texts() == ["ぽよみん"]

    notice = " ".join(page.text_content("#repeats").split())
    assert "29 sentences" in notice and "drop_repeats" in notice
    mine([SAMPLE, corpus], out, drop_repeats=True, shard_size=2000)
    without = rows_of(out / "costs.sqlite")
    assert f"Nでwould fall from {rows['Nで'][0]} to {without['Nで'][0]}" in notice
    assert 'id="repeats"' not in (out / "report.html").read_text("utf-8")


def test_the_corpus_stays_text(report):
    report.select_option("#within", "examples")
    report.fill("#query", "</script>")
    assert "</script>" in report.inner_text("#table tbody")
    assert "<b>.txt" in report.inner_text("#files")
    assert report.locator("img").count() == 0


def test_the_figures(report, results):
    rows = rows_of(results / "costs.sqlite")
    total = sum(frequency for frequency, _, _ in rows.values())
    assert list(map(number, report.locator(".totals dd").all_inner_texts()[3:])) == [
        total,
        len(rows),
    ]
    for level, _, least, patterns, bunsetsu, *_ in cells(report, "#levels"):
        own = [frequency for frequency, at, _ in rows.values() if at == int(level)]
        assert (number(patterns), number(bunsetsu)) == (len(own), sum(own))
        assert all(frequency >= number(least) for frequency in own)
    for name, patterns, *_ in cells(report, "#classes"):
        assert number(patterns) == sum(pattern[0] == name for pattern in rows)
    assert cells(report, "#paper")[0][:5:4] == ["Nの", "75,931"]
    assert number(cells(report, "#paper")[0][1]) == rows["Nの"][0]
    assert report.locator("#ranks .threshold").count() > 3
    curve = [
        point.split(",") for point in report.get_attribute("#growth polyline", "points").split()
    ]
    heights = [-float(y) for _, y in curve]
    assert heights == sorted(heights) and heights[0] < heights[-1]
    assert ["news.txt", "text", "CP932"] in [row[:3] for row in cells(report, "#files")]
    assert cells(report, "#skipped") == [["scan.pdf", "a PDF file, not text"]]


def test_each_pair_of_analyzers(report):
    text, found = SAMPLE.read_text("utf-8") + MARKUP, {}
    for method in ("forward", "backward", "corrected"):
        found[method] = {
            (one.line, one.offset, repr(bunsetsu.morphemes))
            for one in Analyzer(method=method).analyze(text)
            for bunsetsu in one.bunsetsu
        }
    for label, common, *_ in cells(report, "#pairs")[:3]:
        one, other = label.split(" and ")
        # Entries can differ where their JUMAN words do not: a compound, and its parts.
        assert 0 <= len(found[one] & found[other]) - number(common) <= 3


def test_changes_and_scores(report, results):
    old, new = rows_of(results / "previous/costs.sqlite"), rows_of(results / "costs.sqlite")
    assert {row[0] for row in cells(report, "#appeared")} == new.keys() - old.keys()
    assert {row[0] for row in cells(report, "#vanished")} == old.keys() - new.keys()
    changed = {pattern for pattern in old.keys() & new.keys() if old[pattern][1] != new[pattern][1]}
    assert {row[0] for row in cells(report, "#changed")} == changed != set()
    report.select_option("#mark", "changed")
    assert set(shown(report)) == changed
    # 大学で is one bunsetsu, so 4 of the 5 found are among the gold's 6.
    (scores,) = [row for row in cells(report, "#scores") if row[2] == "paper"]
    assert scores[3:6] + scores[7:9] == ["80.00", "66.67", "72.73", "72.73", "+0.00"]


def test_the_csv_has_the_table_and_real_examples(results):
    content = (results / "costs.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbfpattern,frequency,level,cost,") and b"\r\n" in content
    *rows, unseen = sheet(results / "costs.csv")
    found = {r["pattern"]: (int(r["frequency"]), int(r["level"]), int(r["cost"])) for r in rows}
    assert (found, unseen["cost"]) == (rows_of(results / "costs.sqlite"), "500")
    text = SAMPLE.read_text("utf-8") + MARKUP
    for row in rows:
        assert re.sub("^'|[【】…]", "", row["example_1"]) in re.sub("[【】…]", "", text)
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in row.values())
    assert all("の】" in rows[0][f"example_{n}"] for n in (1, 2, 3))
    assert ",'=1+1" in content.decode()


def test_the_sheets_are_known_without_their_receipts(results, tmp_path):
    for name in ("costs.parquet", "costs.csv", "review.tsv"):
        shutil.copyfile(results / name, tmp_path / name)
    queue = tmp_path / "review.tsv"
    assert is_as_written(tmp_path / "costs.csv") and is_as_written(queue)
    queue.write_bytes(queue.read_bytes().replace(b"\t\talready", b"\tyes\talready", 1))
    assert not is_as_written(queue)


def test_only_a_change_of_rows_replaces_the_previous_table(tmp_path):
    mine(SAMPLE, tmp_path)
    assert not (tmp_path / "previous").exists()
    first = (tmp_path / "costs.parquet").read_bytes()
    mine(SAMPLE, tmp_path, pattern_rules="coarse")
    rules = tmp_path / "mine.yaml"
    rules.write_text(read_table(tmp_path / "costs.sqlite").rules + "# a comment\n", "utf-8")
    mine(SAMPLE, tmp_path, pattern_rules=rules)
    assert (tmp_path / "previous/costs.parquet").read_bytes() == first

    with closing(sqlite3.connect(tmp_path / "costs.sqlite")) as database, database:
        database.execute("UPDATE costs SET cost = 77 WHERE pattern = 'Nの'")
    mine(SAMPLE, tmp_path, pattern_rules="coarse")
    assert rows_of(tmp_path / "previous/costs.sqlite")["Nの"][2] == 77


def test_coarse_rules_merge_classes_spellings_and_polite_forms(results):
    analyzer = Analyzer(results / "previous/costs.sqlite")
    for texts in (
        ["雨が", "彼が", "三人が", "来年が"],
        ["降った。", "降りました。"],
        ["降らない。", "降りません。"],
        ["書いている。", "書いています。"],
        ["雨だった。", "雨でした。"],
        ["書くことができる。", "書く事が出来ます。"],
    ):
        found = {tuple(u.pattern for u in analyzer.analyze(text)[0].bunsetsu) for text in texts}
        assert len(found) == 1, found


def test_the_workflow_takes_a_user_dictionary(tmp_path):
    (tmp_path / "a.txt").write_text("君の名はが君の名はを呼ぶ。", "utf-8")
    (tmp_path / "words.csv").write_bytes("君の名は\r\n".encode("cp932"))
    mine(tmp_path / "a.txt", tmp_path / "out")
    without = rows_of(tmp_path / "out/costs.sqlite")
    mine(tmp_path / "a.txt", tmp_path / "out", user_dict=tmp_path / "words.csv")
    assert set(rows_of(tmp_path / "out/costs.sqlite")) == {"Nが", "Nを", "V"} != set(without)
    assert "user_dictionary" in json.loads((tmp_path / "out/summary.json").read_bytes())


def test_patterns_command(results, capsys):
    rows = rows_of(results / "costs.sqlite")
    for query, regex in [("てい", ".*てい.*"), ("Ｎ?", "N."), ("", ".*")]:
        assert main(["patterns", query, "--db", str(results / "costs.parquet")]) == 0
        lines = [line.split() for line in capsys.readouterr().out.splitlines()[1:]]
        found = {line[3]: tuple(map(int, line[:3])) for line in lines if line[3] != "<unseen>"}
        assert found == {p: row for p, row in rows.items() if re.fullmatch(regex, p)}
        assert "【" in "".join(lines[0][4:])
    assert main(["patterns", "[", "--db", str(results)]) == 0
    assert capsys.readouterr() == ("", "No pattern fits; an unseen one costs 500.\n")
    assert main(["patterns", "Nについて"]) == 0
    assert "Nについて" in capsys.readouterr().out


def test_diff_command(tmp_path, capsys):
    for name, counts in {
        "old": {"Nの": 999, "Nが": 1, "F": 30},
        "new": {"Nの": 90, "Nが": 9, "V": 1},
    }.items():
        write_sqlite(build_table(counts, "long", "rules"), tmp_path / name)
    assert main(["diff", str(tmp_path / "old"), str(tmp_path / "new")]) == 0
    head, *lines = capsys.readouterr().out.splitlines()
    assert head == "3 patterns, then 3: 1 appeared, 1 vanished, 1 changed level"
    changes = [" ".join(line.split()) for line in lines if line.startswith(("+", "-", "~"))]
    assert changes == ["+ V 1 2 20", "- F 30 1 10", "~ Nが 1 → 9 6 → 1 60 → 10"]
    assert main(["diff", str(tmp_path / "old"), str(SAMPLE)]) == 1
    assert "not a cost table" in capsys.readouterr().err
