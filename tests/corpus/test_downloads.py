"""Corpora named by URL, from a server of the test's own."""

import gzip
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from stages import read

from costbuilder.analyzer.input.names import find_inputs, read_input
from costbuilder.analyzer.input.prose import InputOptions
from costbuilder.errors import InputError

RECORD = gzip.compress('{"text": "雨が降った。"}'.encode())
TABLE = "番号,本文\n1,雨が降った。\n".encode()
PAGE = "<!DOCTYPE html><p>雨が降った。".encode()
# By path: the status, the headers and the body.
ANSWERS = {
    "/missing": (404, {}, b""),
    "/cut": (200, {"Content-Length": len(RECORD) + 1}, RECORD),
    "/latest": (302, {"Location": "/data.csv"}, b""),
    "/data.csv": (200, {}, TABLE),
    "/stored.csv": (302, {"Location": "/blob"}, b""),
    "/blob": (200, {}, TABLE),
    "/get.php": (200, {"Content-Disposition": 'attachment; filename="../../a.csv"'}, TABLE),
    "/get": (200, {"Content-Disposition": "attachment; filename*=UTF-8''%E9%9B%A8.csv"}, TABLE),
    "/typed": (200, {"Content-Type": "text/csv; charset=utf-8"}, TABLE),
    "/story": (200, {"Content-Type": "text/html"}, PAGE),
    "/unpacked.csv.gz": (200, {}, TABLE),
    "/news.tar.gz": (200, {}, PAGE),
    "/news.csv": (302, {"Location": "/login.html"}, b""),
    "/login.html": (200, {"Content-Type": "text/html"}, b"<form>Password</form>"),
    "/news.zip": (200, {}, b'{"error": "unauthorized"}'),
}


@pytest.fixture
def server():
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, body = ANSWERS.get(self.path, (200, {}, RECORD))
            self.send_response(status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def log_request(self, *_):
            requests.append(self.path)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}", requests
        server.shutdown()


def test_a_url_is_fetched_once(server, tmp_path):
    address, requests = server
    for config in ({}, {"text_column": "text"}):
        assert read(f"{address}/記事 1.jsonl.gz?a=b", tmp_path, **config)[1] == ["雨が降った。"]
    assert requests == ["/%E8%A8%98%E4%BA%8B%201.jsonl.gz?a=b"]


@pytest.mark.parametrize(
    "name", ["latest", "stored.csv", "get.php", "get", "typed", "story", "unpacked.csv.gz"]
)
def test_a_download_is_read_by_its_real_name(name, server, tmp_path):
    url = f"{server[0]}/{name}"
    assert read(url, tmp_path)[1] == ["雨が降った。"]
    (block,) = read_input(find_inputs([url]), InputOptions())
    assert [(s.text, s.file[: len(url)]) for s in block.sentences()] == [("雨が降った。", url)]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing", "404"),
        ("cut", "1 bytes early"),
        ("news.tar.gz", "sent a web page, not news.tar.gz"),
        ("news.csv", "sent a web page, not news.csv"),
        ("news.zip", "sent text, not news.zip"),
    ],
)
def test_a_failed_download_leaves_nothing(name, cause, server, tmp_path):
    with pytest.raises(InputError, match=f"/{name}: cannot be fetched: .*{cause}"):
        read(f"{server[0]}/{name}", tmp_path)
    assert not [path for path in tmp_path.glob("downloads/**/*") if path.is_file()]
