"""No command replaces a file that it did not write, and each says why it could not write."""

import io
import os
import resource
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from costbuilder.analyzer.model_file import Model, read_model
from costbuilder.cli import main
from costbuilder.dependency.cases.store import open_store
from costbuilder.digests import SHIPPED
from costbuilder.errors import InputError

RELEASE = Path(__file__).parents[1] / "released/39abcba"
MODEL = (SHIPPED / "long.model").read_bytes()
TRAIN = ["train", str(RELEASE / "parsed.jsonl"), "--units", "long", "--out", "out"]
IMPORT = ["treebank", "import", "out", "a.brackets"]
EXPORT = ["treebank", "export", "bank", "--dir", "out"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.brackets").write_text("(S (N rain) (V falls))\n" * 100)
    assert main(["treebank", "import", "bank", "a.brackets"]) == 0


def zipped(name, text):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, text)
    return buffer.getvalue()


def train_with(monkeypatch, work):
    def train_model(*_, **__):
        work()
        return Model("kyoto", {}, {})

    monkeypatch.setattr("costbuilder.training.train_model", train_model)
    return main(TRAIN)


OURS = {
    "whole": MODEL,
    "released": (RELEASE / "own.model").read_bytes(),
    "cut short": MODEL[:5000],
    "damaged header": MODEL[:40] + bytes(20) + MODEL[60:],
    "later": zipped("model.json", '{"units": "new", "format_version": 99}'),
}
THEIRS = {
    "gold": b'{"text": "a"}\n',
    "empty": b"",
    "zip": zipped("notes.txt", "mine"),
    "another program's model": zipped("model.json", '{"format_version": 1, "layers": []}'),
    "that cut short": zipped("model.json", '{"format_version": 1, "layers": []}')[:-30],
}


@pytest.mark.parametrize("kind", OURS)
def test_train_replaces_a_model(kind, monkeypatch):
    Path("out").write_bytes(OURS[kind])
    assert train_with(monkeypatch, lambda: None) == 0
    assert read_model("out").units == "kyoto"


@pytest.mark.parametrize("kind", THEIRS)
def test_train_refuses_another_file_before_it_starts(kind, monkeypatch, capsys):
    Path("out").write_bytes(THEIRS[kind])
    assert train_with(monkeypatch, lambda: pytest.fail("trained")) == 1
    assert "out: exists and is not a model" in capsys.readouterr().err
    assert Path("out").read_bytes() == THEIRS[kind]


def test_train_keeps_a_file_that_came_meanwhile(monkeypatch):
    assert train_with(monkeypatch, lambda: Path("out").write_text("mine")) == 1
    assert Path("out").read_text() == "mine"
    assert sorted(os.listdir()) == ["a.brackets", "bank", "out"]


def test_train_keeps_a_link_to_a_model(monkeypatch):
    Path("model").write_bytes(MODEL)
    os.symlink("model", "out")
    assert train_with(monkeypatch, lambda: None) == 0
    assert (os.readlink("out"), read_model("model").units) == ("model", "kyoto")


@pytest.mark.parametrize(
    ("argv", "name"), [(TRAIN, "out"), (IMPORT, "out"), (EXPORT, "out/a.brackets")]
)
def test_a_link_to_nothing_is_kept(argv, name):
    Path(name).parent.mkdir(exist_ok=True)
    os.symlink("unmounted", name)
    assert main(argv) == 1
    assert os.readlink(name) == "unmounted"


def test_a_new_bank_does_not_meet_a_former_journal(capsys):
    Path("out-journal").write_text("left")
    assert main(IMPORT) == 1
    assert "-journal" in capsys.readouterr().err
    assert Path("out-journal").read_text() == "left"


@pytest.mark.parametrize("content", [b"1", b"my notes\n", None])
def test_no_bank_or_cases_are_made_over_a_file(content):
    if content is None:
        with closing(sqlite3.connect("out")) as database:
            database.execute("PRAGMA user_version = 7")
        content = Path("out").read_bytes()
    Path("out").write_bytes(content)
    assert main(IMPORT) == 1
    with pytest.raises(InputError, match="not a file of cases"), open_store("out", True, "long"):
        pass
    assert Path("out").read_bytes() == content


def failure(*argv, limit=1000, stdout=subprocess.DEVNULL, **env):
    """The one line of a Python process that fails when no file may grow beyond `limit` bytes."""
    done = subprocess.run(
        [sys.executable, "-B", *argv],
        stdout=stdout,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env=os.environ | env,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert done.returncode == 1, done.stderr
    (line,) = done.stderr.splitlines()
    return line


@pytest.mark.parametrize(
    "argv",
    [
        IMPORT,
        EXPORT,
        pytest.param(TRAIN, marks=pytest.mark.slow),
        pytest.param(["cases", "add", "out", TRAIN[1]], marks=pytest.mark.slow),
    ],
    ids=["import", "export", "train", "cases"],
)
def test_a_full_disk_is_one_line_and_leaves_no_part(argv):
    assert main(argv) == 0  # which fills the cache
    shutil.rmtree("out") if os.path.isdir("out") else os.remove("out")
    line = failure("-m", "costbuilder", *argv)
    assert line.startswith("costbuilder: error: out") and "cannot be written: " in line
    left = {path.name for path in Path().rglob("*") if path.is_file() and path.stat().st_size}
    assert left == {"a.brackets", "bank"}


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("argv", [["--help"], EXPORT[:3]])
def test_output_to_a_full_disk(argv):
    with open("/dev/full", "wb") as full:
        line = failure("-m", "costbuilder", *argv, stdout=full)
    assert line == "costbuilder: error: No space left on device"


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_lacks_only_its_last_byte(unbuffered):
    argv = ["-m", "costbuilder", "treebank", "export", "bank", "--format", "brackets"]
    size = len(subprocess.check_output([sys.executable, *argv]))
    with open("out", "wb") as out:
        line = failure(*argv, limit=size - 1, stdout=out, PYTHONUNBUFFERED=unbuffered)
    assert line == "costbuilder: error: File too large"


USE_CACHE = """
import sys
import numpy as np
from costbuilder import InputError
from costbuilder.cache import cached_arrays
from costbuilder.lexicon.trie import build_trie

try:
    {}
except InputError as error:
    sys.exit(str(error))
"""
FILLERS = ["cached_arrays('x', lambda: dict(a=np.arange(500)))", "build_trie(['a'], [0])"]


@pytest.mark.slow
@pytest.mark.parametrize("filler", FILLERS, ids=["arrays", "kernel"])
def test_a_cache_is_named_when_full_and_only_read_when_warm(filler):
    argv = ["-c", USE_CACHE.format(filler)]
    line = failure(*argv, COSTBUILDER_CACHE="cache")
    assert line.startswith("cache") and "File too large; set COSTBUILDER_CACHE" in line
    assert not list(Path("cache").glob("*.draft"))

    # Permissions do not hold for root, so any write is looked for instead.
    def times_after_a_run():
        env = os.environ | {"COSTBUILDER_CACHE": "cache", "HOME": "home"}
        subprocess.run([sys.executable, *argv], env=env, check=True)
        return {path: path.stat().st_mtime_ns for path in Path().rglob("*")}

    assert times_after_a_run() == times_after_a_run()
    assert not os.path.exists("home")
