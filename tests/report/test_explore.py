"""`costbuilder explore`: its routes, and its page in a browser."""

import csv
import io
import json
import shlex
import shutil
import threading
from contextlib import contextmanager
from http.client import HTTPConnection
from math import log2

import pytest
from playwright.sync_api import expect
from small_corpus import DOCUMENTS, ODD, ODD_FIELD, write_small_corpus
from stages import SAMPLE, mine

from costbuilder.cli import main
from costbuilder.report.explore.server import explorer

# The least that the explorer needs of a report.
REPORT = """<!doctype html><html><head><meta charset="utf-8"><style></style></head>
<body><main><section><h1>Report</h1></section><section><table id="top">
<tr><td><span data-pattern="Nを">Nを</span></td><td class="number">5</td>
<td><span data-word="優勝">優勝</span></td><td>=1+1</td></tr></table>
</section></main></body></html>"""

expect.set_options(timeout=60_000)


@contextmanager
def serving(results):
    with explorer(str(results), 0) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()


def small_results(folder, documents=DOCUMENTS):
    (write_small_corpus(folder, documents) / "report.html").write_text(REPORT, "utf-8")
    return folder


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    with serving(small_results(tmp_path_factory.mktemp("it's small"))) as server:
        yield server


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    results = tmp_path_factory.mktemp("sample")
    mine(SAMPLE.with_name("articles.csv"), results, annotate=True)
    with serving(results) as server:
        yield server


def post(server, route, request, **headers):
    connection = HTTPConnection("127.0.0.1", server.server_port)
    connection.request(
        "POST", route, json.dumps(request), {"Content-Type": "application/json"} | headers
    )
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def settle(page):
    page.wait_for_selector("#x-main[aria-busy=false]")
    expect(page.locator("[aria-busy=true]")).to_have_count(0)


def visit(page, server, view=""):
    page.goto(server.url + view)
    settle(page)


def click(page, pane, name):
    page.locator(f"#x-{pane}").get_by_role("link", name=name, exact=True).first.click()
    settle(page)


def search(page, **typed):
    for name, value in typed.items():
        page.fill(f"#x-search [name={name}]", value)
    page.click("#x-search button")
    settle(page)


def rows(page, pane):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    return page.locator(f"#x-{pane} tbody tr").evaluate_all(script)


def hits(page):
    return page.locator("#x-main summary mark").all_text_contents()


def saved(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value.path().read_bytes().decode()


def test_a_pattern_opens_its_words_and_a_word_its_sentences(page, small):
    visit(page, small)
    assert rows(page, "patterns")[:2] == [["Vた", "6"], ["Nを", "5"]]
    click(page, "patterns", "Nを")
    assert rows(page, "words") == [["ゴール", "3"], ["優勝", "1"], ["方針", "1"]]
    click(page, "words", "ゴール")
    assert hits(page) == ["ゴールを"] * 3
    assert "3 hits157,894.7 per million of 19" in page.text_content("#x-summary")
    boxes = [page.locator(f"#x-{pane}").bounding_box() for pane in ("patterns", "words", "main")]
    assert len({box["y"] for box in boxes}) == 1

    click(page, "words", "Their heads")
    assert rows(page, "words") == [
        ["決める", "2", f"{14 + log2(4 / 7):.2f}"],
        ["守る", "1", "13.00"],
    ]
    click(page, "words", "守る")
    page.click("#x-main summary")
    expect(page.locator("#x-main details[open] p")).to_have_text("ゴールを守った。")
    expect(page.locator("#x-main details[open] dl")).to_contain_text("/n/sports/b.txt")


def test_each_view_has_a_url(page, small):
    visit(page, small)
    click(page, "patterns", "Vつつある")
    click(page, "main", "left")
    assert hits(page) == ["進みつつある。", "決めつつある。"]  # after が and を
    page.go_back()
    expect(page.locator("#x-main summary mark")).to_have_text(["決めつつある。", "進みつつある。"])
    page.go_back()
    expect(page.locator("#x-main summary")).to_have_count(19)
    page.go_forward()
    page.go_forward()
    page.reload()
    settle(page)
    assert hits(page) == ["進みつつある。", "決めつつある。"]
    assert page.input_value("#x-search [name=pattern]") == "Vつつある"


@pytest.mark.parametrize(
    "view",
    [
        "?pattern=N*&head=決めた&sort=right&where=date=2020..",
        "?pattern=Nが&tab=trend&list=head",
        "?tab=compare&where=folder!=sports&by=word",
    ],
    ids=range(3),
)
def test_each_download_is_what_the_command_shown_gives(page, small, capsys, view):
    visit(page, small, view)
    assert page.locator(".x-pane code").count() == 3
    for pane in page.locator(".x-pane").all():
        command = shlex.split(pane.locator("code").text_content())
        for button in pane.locator(".x-download").all():
            assert main([*command[1:], "--format", button.text_content().lower()]) == 0
            written = capsys.readouterr().out
            assert saved(page, button) == written and written.count("\n") > 1


def test_filters_trend_and_comparison(page, small):
    visit(page, small)
    search(page, pattern="Ｎが")
    click(page, "main", "Trend")
    assert rows(page, "main")[:2] == [
        ["2020-01", "1", "7", "142,857.1"],
        ["2020-03", "0", "2", "0.0"],
    ]
    dots = [dot.bounding_box() for dot in page.locator(".x-trend circle").all()]
    (x0, y0), (x1, y1), (x2, y2) = ((dot["x"], dot["y"]) for dot in dots)
    assert (x2 - x0) / (x1 - x0) == pytest.approx(13 / 2, abs=0.05)  # months
    assert (y1 - y2) / (y1 - y0) == pytest.approx(2, abs=0.05)  # rates
    page.locator(".x-trend circle").last.click()
    settle(page)
    assert hits(page) == ["景気が", "回復が"]
    page.click("#x-conditions a")

    page.select_option("#x-filter [name=field]", "folder")
    page.fill("#x-filter [name=value]", "sports")
    page.click("#x-filter button")
    click(page, "main", "Compare")
    assert rows(page, "main")[0][:5] == ["Nを", "4", "444,444.4", "1", f"{log2(40 / 9):.2f}"]
    page.get_by_label("The other part").select_option("folder=money")
    settle(page)
    row = page.locator("#x-main tbody tr", has_text="Nを")
    expect(row).to_contain_text(f"{log2(28 / 9):.2f}")
    row.locator("td").nth(2).locator("a").click()
    settle(page)
    assert hits(page) == ["方針を"]


def test_paging(page, tmp_path):
    with serving(small_results(tmp_path, DOCUMENTS * 3)) as server:
        visit(page, server)
        first = hits(page)
        click(page, "main", "Next page")
        assert (len(first), first + hits(page)) == (50, first[:19] * 3)
        expect(page.locator("#x-main output")).to_have_text("51–57 of 57")
        click(page, "patterns", "Nを")
        expect(page.locator("#x-main output")).to_have_text("1–15 of 15")
        visit(page, server, "?page=9&words_page=9")
        click(page, "main", "Previous page")
        assert len(hits(page)) == 7


def test_no_hits_and_bad_input_are_explained(page, small):
    visit(page, small)
    search(page, pattern="つつある")
    expect(page.locator("#x-main")).to_contain_text("no bunsetsu has the pattern つつある")
    click(page, "main", "pattern ?つつある")
    assert len(hits(page)) == 2
    visit(page, small, "?where=date=soon&tab=constructor&page=x")
    expect(page.locator("#x-main [role=alert]")).to_contain_text("'soon' is no date")


def test_corpus_text_stays_text(page, small):
    visit(page, small, "?pattern=N&tab=parts")
    page.get_by_label("Count by").select_option(ODD_FIELD)
    settle(page)
    click(page, "main", ODD)
    click(page, "words", ODD)
    page.click("#x-main summary")
    assert hits(page) == [ODD] and not page.locator("img").count()
    sheet = saved(page, page.locator("#x-main").get_by_role("button", name="CSV"))
    assert next(csv.DictReader(io.StringIO(sheet)))["word"] == f"'{ODD}"


def test_the_reports_names_counts_and_tables(page, small):
    visit(page, small)
    page.click("#top .number")
    settle(page)
    assert len(hits(page)) == 5
    page.press("#top [data-word]", "Enter")
    settle(page)
    assert hits(page) == ["優勝を"] and page.input_value("#x-search [name=pattern]") == "Nを"
    assert saved(page, page.locator(".x-save button")) == "\ufeffNを,5,優勝,'=1+1\r\n"


@pytest.mark.parametrize("width", [1280, 360])
def test_the_real_report_works_under_the_servers_policy(page, sample, width):
    complaints = []
    page.on("console", lambda message: complaints.append(message.text))
    page.set_viewport_size({"width": width, "height": 740})
    visit(page, sample)
    assert page.locator(".bar i").evaluate_all("all => all.some(one => one.style.width)")
    page.locator("#patterns [data-pattern='Vつつある']").first.click()
    settle(page)
    expect(page.locator("#x-search")).to_be_in_viewport()
    assert len(hits(page)) == SAMPLE.with_name("articles.csv").read_text("utf-8").count("つつある")
    for tab in ("Trend", "By field", "Compare", "Try section: economy.", "Sentences"):
        click(page, "main", tab)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator("#x-main summary").count() and not complaints


@pytest.mark.parametrize(
    ("route", "request_"),
    [
        ("/table", {"pattern": 1}),
        ("/table", {"where": "folder=a"}),
        ("/table", {"limit": 10**6}),
        ("/table", {"offset": "0; --"}),
        ("/table", {"sort": "up"}),
        ("/table", {"word": "\ud800"}),
        ("/values", {"field": "c0"}),
        ("/download", {"format": "text"}),
        ("/download", {"format": "csv", "by": "nothing"}),
        ("/sheet", {"rows": [[1]]}),
    ],
    ids=range(10),
)
def test_bad_requests_are_refused(small, route, request_):
    status, body = post(small, route, request_)
    assert status == 400 and json.loads(body)["error"]


def test_only_its_own_page_may_ask(small):
    assert post(small, "/count", {})[0] == 200
    assert post(small, "/count", {}, Origin="http://example.com")[0] == 403
    assert post(small, "/count", {}, Host="example.com")[0] == 403


def test_it_goes_on_with_the_tables_that_it_opened(tmp_path):
    with serving(small_results(tmp_path)) as server:
        shutil.rmtree(tmp_path / "corpus")
        small_results(tmp_path, DOCUMENTS[:1])
        assert json.loads(post(server, "/count", {"pattern": "Nを"})[1])["hits"] == 5


def test_results_that_cannot_be_explored(tmp_path, capsys):
    assert main(["explore", str(tmp_path)]) == 1
    assert "has no annotated corpus" in capsys.readouterr().err
    assert main(["explore", str(write_small_corpus(tmp_path))]) == 1
    assert "report.html: is missing" in capsys.readouterr().err
