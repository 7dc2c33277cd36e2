"""`--out`, and words as a table."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from costbuilder import Analyzer
from costbuilder.analyzer.blocks import blocks_of, numbered
from costbuilder.analyzer.output.render import render_analyzed
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.cli import main

TEXTS = ["雨が降った。 傘を買う。\n\n😀ゾルグだ\n", "市によって運営される。\n"]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in zip("ab", TEXTS, strict=True):
        Path(name).write_text(text, "utf-8")
    return lambda command: main(command.split())


@pytest.mark.parametrize("command", ["parse", "parse --lines --jobs 2", "analyze --method agreed"])
def test_parquet_has_what_jsonl_has(run, command):
    for name in ("jsonl", "parquet"):
        assert run(f"{command} a b --format {name} --out {name}") == 0
    expected = [
        {"document": "ab".index(record["file"]), "sentence": number, "head": None}
        | record
        | bunsetsu
        | {"bunsetsu": index, "morphemes": None}
        | word
        for number, record in enumerate(map(json.loads, Path("jsonl").read_bytes().splitlines()))
        for index, bunsetsu in enumerate(record["bunsetsu"])
        for word in bunsetsu["morphemes"]
    ]
    found = json.loads(pd.read_parquet("parquet").to_json(orient="records"))
    assert expected
    assert [row | {"morphemes": None} for row in found] == expected


def test_a_frame_is_the_parquet_file(run):
    run("parse a b --format parquet --out words")
    frames = Analyzer().frame(iter(TEXTS), parse=True), pd.read_parquet("words")
    pd.testing.assert_frame_equal(*(frame.drop(columns="file") for frame in frames))
    assert list(Analyzer().frame([]).columns) == list(frames[1].columns)
    assert Analyzer().frame(["", "雨\ud800"], lines=True)["surface"].sum() == "雨\ufffd"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("a --out ./a", "one of the inputs"),
        ("a --out link", "one of the inputs"),
        ("b --user-dict a --out a", "one of the inputs"),
        ("a --format parquet --out b", "not a Parquet file"),
        ("a --out words", "not a text file"),
        ("a --format parquet", "needs --out"),
        ("a --out .", "is a folder"),
        ("a missing --out b", "missing: No such file"),
    ],
)
def test_no_file_is_lost(run, capsys, options, cause):
    Path("link").symlink_to("a")
    for _ in range(2):
        assert run("analyze a --format parquet --out words") == 0
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert run(f"analyze {options}") == 1
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_block_may_hold_sentences_of_many_files():
    (block,) = blocks_of("雨\n雪\n風\n", True)
    places = {"files": ("x", "y"), "file_of": np.int32([0, 1, 1]), "lines": np.array([7, 7, 7])}
    (block,) = numbered([block._replace(**places)])
    engine = load_engine(Settings())
    jsonl, conllu = (render_analyzed(engine, name, False, block) for name in ("jsonl", "conllu"))
    assert [json.loads(line)["file"] for line in jsonl.splitlines()] == ["x", "y", "y"]
    ids = [line.split()[-1] for line in conllu.decode().split("\n") if "sent_id" in line]
    assert ids == ["7-0", "2-7-0", "3-7-0"]
