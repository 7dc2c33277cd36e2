"""The server that each test starts, and its page in Chromium."""

import http.client
import json
import threading
from contextlib import ExitStack, closing
from urllib.parse import quote

import pytest
from banks import KNP, TREES, bank_of
from playwright.sync_api import expect

from costbuilder.cli import main
from costbuilder.treebank.web.routes import Site
from costbuilder.treebank.web.server import server_for

RELABEL = {"sentence": 1, "revision": 0, "action": "label", "node": 2, "label": "X"}


@pytest.fixture
def serve(tmp_path):
    with ExitStack() as stack:

        def start(text, timeout=30):
            site = Site(bank_of(tmp_path, text), timeout)
            server = stack.enter_context(server_for(site, 0))
            server.site = site
            threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
            stack.callback(server.shutdown)
            return server

        yield start


def ask(server, path, body=None, **headers):
    with closing(http.client.HTTPConnection(*server.server_address)) as connection:
        text = body if body is None or isinstance(body, str) else json.dumps(body)
        headers = {"Content-Type": "application/json"} | headers
        connection.request("GET" if body is None else "POST", path, text, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def search(server, query):
    return ask(server, "/api/search", {"query": query, "page": 1, "fuzzy": False})


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def test_only_its_own_page_is_answered(serve):
    server = serve(TREES)
    assert server.server_address[0] == "127.0.0.1"
    other = f"other.invalid:{server.server_port}"
    for headers in (
        {"Origin": "http://other.invalid"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": other, "Origin": f"http://{other}"},
        {"Host": "localhost.other.invalid"},
    ):
        assert ask(server, "/api/edit", RELABEL, **headers)[0] == 403
        assert ask(server, "/api/overview", {}, **headers)[0] == 403
    assert ask(server, "/api/edit", RELABEL, **{"Content-Type": "text/plain"})[0] == 415
    assert ask(server, "/", Host=other)[0] == 403
    assert ask(server, "/api/overview")[0] == ask(server, "/../schema.sql")[0] == 404
    # Revision 0 is still current, so nothing above changed the sentence.
    assert ask(server, "/api/edit", RELABEL, Origin=server.url[:-1])[0] == 200
    assert "changed elsewhere" in ask(server, "/api/edit", RELABEL)[1]


def test_the_server_outlives_bad_requests_and_runaways(serve):
    server = serve(TREES, timeout=0.3)
    changes = [
        {"node": -1},
        {"node": "2"},
        {"sentence": 9},
        {"sentence": 10**30},
        {"label": "\ud800"},
    ]
    for body in ["{", "[]", "[" * 100_000, {}, *(RELABEL | change for change in changes)]:
        assert ask(server, "/api/edit", body)[0] == 400
    for query in ("/^(a|aa)+$/", "__" + " .. (__ ,, (__" * 9 + " [< /^$/ | < /^$/]" + "))" * 9):
        status, answer = search(server, query)
        assert status == 400 and "was stopped" in answer
    assert json.loads(search(server, "N < 魚")[1])["summary"] == "hits 1 to 2 of 2"


def test_a_query_clicked_together_has_an_address_and_red_hits(serve, page):
    server, requests = serve(TREES), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(server.url)
    labels, adds = page.get_by_label("Label", exact=True), button(page, "Add a node")
    labels.first.fill("IP-MAT")
    for number, label in enumerate(["PP", "VB"], 1):
        adds.first.click()
        labels.nth(number).fill(label)
    page.get_by_label("children in this order").check()
    expect(page.locator("#query")).to_have_value("IP-MAT < (PP $.. VB)")
    labels.nth(1).fill("姉")
    page.get_by_label("Relation").first.select_option("<<")
    expect(page.locator("#query")).to_have_value("IP-MAT << 姉=n1 < (VB ,, =n1)")
    button(page, "Search").click()
    expect(page.locator("#summary")).to_have_text("hits 1 to 1 of 1")

    page.reload()
    red = page.locator("svg text.matched")
    expect(red).to_have_text(["IP-MAT", "姉=n1", "VB"])
    expect(red.first).to_have_css("fill", "rgb(198, 40, 40)")
    expect(labels).to_have_count(4)
    page.go_back()
    expect(page.locator("article")).to_have_count(3)
    assert all(url.startswith(server.url) for url in requests)


def test_typing_counting_paging_and_errors(serve, page):
    page.goto(serve(TREES * 6).url)
    query = page.locator("#query")
    query.fill("PP < P=p")
    query.press("Enter")
    expect(page.get_by_label("Name").nth(1)).to_have_value("p")
    page.get_by_role("link", name="Next").click()
    expect(page.locator("#summary")).to_have_text("hits 21 to 24 of 24")
    page.get_by_label("Count by").select_option("words p")
    expect(page.locator("#counts tr")).to_have_text(["を12", "が6", "は6"])
    with page.expect_download() as download:
        button(page, "Download CSV").click()
    assert len(download.value.path().read_text("utf-8-sig").splitlines()) == 25
    assert download.value.path().read_bytes().startswith(b"\xef\xbb\xbfsentence,")
    query.fill("PP < ] P")
    query.press("Enter")
    expect(page.locator("#error mark")).to_have_text("]")
    query.fill("IP-ADV < ADVP")
    page.get_by_label("Near matches").check()
    query.press("Enter")
    expect(page.locator(".badge").first).to_have_text("@IP for IP-ADV")


def test_text_stays_text(serve, page):
    markup = "<img/src=x/onerror=document.title=1>"
    page.goto(serve(f"(S (<b>N {markup}))").url + "?q=" + quote(f'"{markup}"'))
    expect(page.locator("svg text.matched")).to_have_text(markup)
    button(page, "label <b>N").click()
    page.get_by_label("New label").fill("<img>")
    page.keyboard.press("Enter")
    expect(page.locator(".log")).to_contain_text("label <b>N → <img>")
    expect(page.locator("img, article b")).to_have_count(0)


def test_boundaries_and_labels_with_history_and_undo(serve, page):
    page.goto(serve(KNP).url + "?q=" + quote("Nが -> Vた"))
    expect(page.locator(".arc")).to_have_count(3)
    expect(page.locator(".arc.matched")).to_have_count(1)
    button(page, "bunsetsu 魚を").click()
    button(page, "Join to next").click()
    button(page, "bunsetsu 魚を食べる").click()
    button(page, "split after 魚").click()
    button(page, "bunsetsu 焼いた").click()
    button(page, "lemma 焼く").click()
    page.get_by_label("New lemma").fill("妬く")
    button(page, "Save").click()
    history = ["join 魚を＋食べる", "split 魚｜を食べる", "lemma 焼く → 妬く"]
    expect(page.locator(".log span")).to_have_text(history)
    for undone in range(1, 4):
        button(page, "Undo").click()
        expect(page.locator(".log s")).to_have_count(undone)
    expect(button(page, "bunsetsu 魚を")).to_be_visible()
    expect(button(page, "Undo")).to_have_count(0)


def test_a_suggested_label_is_quoted_and_twin_hits_are_corrected_together(serve, page):
    page.goto(serve("(S (NP;*SBJ* (N 雨)) (NP;*SBJ* (N 雪)))").url)
    expect(page.locator("#labels option")).to_have_count(3)
    page.get_by_label("Label", exact=True).fill("NP;*SBJ*")
    button(page, "Search").click()
    expect(page.locator("#summary")).to_have_text("hits 1 to 2 of 2")
    for number, word in enumerate("雨雪"):
        button(page.locator("article").nth(number), f"label {word}").click()
        page.get_by_label("New label").fill("風")
        page.keyboard.press("Enter")
        expect(page.locator(".log span")).to_have_count(2 * (number + 1))
    expect(page.locator("article .text")).to_have_text(["風風", "風風"])


def test_the_loop_from_text_to_a_case(serve, page, tmp_path, capfd):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 0
        return capfd.readouterr().out

    def heads(parsed):
        return [bunsetsu["head"] for bunsetsu in json.loads(parsed)["bunsetsu"]]

    text, corrected, cases = (tmp_path / name for name in ("text", "corrected", "cases"))
    text.write_text("昨日は買った本を読んだ。\n")
    parsed = run("parse", text, "--format", "jsonl")
    # Either reading is possible, so choose the one that the parser did not.
    head, word = (3, "読んだ。") if heads(parsed)[0] == 1 else (1, "買った")

    server = serve(parsed)
    page.goto(server.url)
    button(page, "bunsetsu 昨日は").click()
    button(page, f"bunsetsu {word}").click()
    expect(page.get_by_text("corrected", exact=True)).to_be_visible()

    corrected.write_text(run("treebank", "export", server.site.bank, "--corrected"))
    run("cases", "add", cases, corrected)
    again = run("parse", text, "--format", "jsonl", "--cases", cases)
    assert heads(again) == [head, 2, 3, -1] != heads(parsed)
