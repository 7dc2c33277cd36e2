import json
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import chdir, closing
from http.client import HTTPConnection
from pathlib import Path

import pytest

from costbuilder.cli import main

RELEASE = Path(__file__).with_name("39abcba")


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """A copy of the release's files, as the current folder."""
    folder = shutil.copytree(RELEASE, tmp_path / "stored")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def run(stored, capsys):
    """Run a command that must succeed, and give its output. `text` is given as a file."""

    def run(*argv, text=None):
        if text is not None:
            Path("input.txt").write_text(text + "\n", encoding="utf-8")
            argv = (*argv, "input.txt")
        status = main([str(argument) for argument in argv])
        out, err = capsys.readouterr()
        assert status == 0, err
        return out

    return run


@pytest.fixture
def select():
    def select(file, query):
        with closing(sqlite3.connect(file)) as connection:
            return connection.execute(query).fetchall()

    return select


@pytest.fixture(scope="session")
def rebuilt(tmp_path_factory):
    """The results folder, after a build over it from the stored inputs and config."""
    folder = shutil.copytree(RELEASE, tmp_path_factory.mktemp("build") / "stored")
    # Its presence afterwards shows that the build published.
    (folder / "results/summary.json").unlink()
    # One more sentence, of the stored user words.
    (folder / "more.txt").write_text("ゾルグ商事がググった。\n", encoding="utf-8")
    argv = "build corpus.txt more.txt --out results --configfile config.yaml --cores 2"
    with chdir(folder):
        assert main([*argv.split(), "--config", "gold=parsed.jsonl"]) == 0
    return folder / "results"


@pytest.fixture
def ask(stored):
    """Serve the stored bank. `ask(route, **request)` posts to it; `ask()` gets the page."""
    argv = [sys.executable, "-m", "costbuilder", "treebank", "serve", "trees.bank", "--port", "0"]
    with subprocess.Popen(argv, stdout=subprocess.PIPE, encoding="utf-8") as server:

        def ask(route=None, status=200, **request):
            with closing(HTTPConnection("127.0.0.1", port, timeout=300)) as connection:
                if route:
                    headers = {"Content-Type": "application/json"}
                    connection.request("POST", f"/api/{route}", json.dumps(request), headers)
                else:
                    connection.request("GET", "/")
                reply = connection.getresponse()
                body = reply.read().decode()
            assert reply.status == status, body
            return json.loads(body) if route else body

        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)", server.stdout.readline())[1])
            yield ask
        finally:
            server.terminate()
