"""`analyze` and `parse` read what `build` reads, and prose as it stands."""

import gzip
import json
from itertools import product

import pytest
from saved_forms import BINARY, CODECS, CONTAINERS, LAYOUTS, TEXT, encode
from stages import read

from costbuilder.analyzer.input.names import find_inputs, read_input
from costbuilder.analyzer.input.prose import InputOptions
from costbuilder.cli import main
from costbuilder.errors import InputError

TABLE = "題,本文\n雨,雨が降った。傘が売れた。\n\n雪,雪が降った。\n"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def records(*names, **options):
    blocks = read_input(find_inputs(names), InputOptions(**options))
    return [(s.file, s.line, s.offset, s.text) for block in blocks for s in block.sentences()]


@pytest.mark.parametrize("name", [*LAYOUTS, *BINARY])
def test_one_text_however_saved_gives_the_sentences_of_build(name, tmp_path):
    content = BINARY[name]() if name in BINARY else encode(LAYOUTS[name], "cp932")
    files = {f"in/{name}{suffix}": pack(name, content) for suffix, pack in CONTAINERS.items()}
    for codec, end in product(CODECS, ["\n", "\r\n"]) if name in LAYOUTS else ():
        files[f"in/{codec}{len(end)}/{name}"] = encode(LAYOUTS[name].replace("\n", end), codec)
    save(tmp_path, {**files, "clean.txt": TEXT})
    expected = [text for *_, text in records("clean.txt")]
    assert len(expected) > TEXT.count("\n")
    for file in files:
        assert [text for *_, text in records(file)] == expected, file
    assert [text for *_, text in records("in")] == expected * len(files)
    assert read(tmp_path / "in", tmp_path / "out")[1] == expected * len(files)


def test_each_sentence_has_its_file_and_its_line_or_row(tmp_path):
    archive = CONTAINERS[".zip"]("d/b.csv", TABLE)
    save(tmp_path, {"in/a.txt": "\n晴れた。暑い。", "in/b.zip": archive, "c.txt": "風だ。"})
    assert records("in", "./c.txt", "*.txt") == [
        ("in/a.txt", 2, 0, "晴れた。"),
        ("in/a.txt", 2, 4, "暑い。"),
        ("in/b.zip/d/b.csv", 2, 0, "雨が降った。"),
        ("in/b.zip/d/b.csv", 2, 6, "傘が売れた。"),
        ("in/b.zip/d/b.csv", 4, 0, "雪が降った。"),
        ("./c.txt", 1, 0, "風だ。"),
        ("c.txt", 1, 0, "風だ。"),
    ]


@pytest.mark.parametrize("name", ["a.txt", "a.js", "a.txt.gz"])
def test_prose_keeps_every_character_and_long_sentences(name, tmp_path):
    lines = ["　", "あ" * 150_000 + "。", "", "雨だ。\x1a"]
    save(tmp_path, {name: (gzip.compress if "gz" in name else bytes)("\n".join(lines).encode())})
    found = records(name)
    assert [line for _, line, _, _ in found][:3] == [1, 2, 4]
    assert "".join(text for *_, text in found) == "".join(lines)


@pytest.mark.parametrize("option", ["plain", "whole_lines"])
def test_a_table_is_prose_on_request(option, tmp_path, caplog):
    table = "題,本文\n雨,降った。"
    save(tmp_path, {"in/a.csv": table, "a.csv.xz": CONTAINERS[".xz"]("", table.encode())})
    for name in ("in/a.csv", "in", "a.csv.xz"):
        assert [text for *_, text in records(name, **{option: True})] == table.split("\n")
    assert not caplog.messages


def test_many_small_files_share_a_block_and_a_notice(tmp_path, caplog):
    save(tmp_path, {f"in/{n}.csv": TABLE for n in range(30)})
    save(tmp_path, {f"in/{n}.pdf": b"%PDF-1" for n in range(10)})
    (block,) = read_input(find_inputs(["in"]), InputOptions())
    assert (len(block.lines), len(block.files)) == (90, 30)
    assert "in/0.csv, and any file like it: read as CSV, column 本文" in caplog.messages[0]
    assert caplog.messages[4:] == ["7 more were skipped: a PDF file, not text"]


def test_broken_bytes_in_prose_are_reported_once(tmp_path, caplog):
    save(tmp_path, {"a.txt": "雨が降っていた。".encode() + b"\xff\n"})
    records("./a.txt")
    assert caplog.messages == ["./a.txt:1: bytes that are not utf-8 were read as U+FFFD"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("in/a.pdf", "in/a.pdf: a PDF file"),
        ("in", "in/a.pdf: a PDF file"),
        ("a.csv", "a.csv: no column holds Japanese text; --plain"),
        ("*.tsv", "no file matches"),
    ],
)
def test_an_input_with_nothing_to_read_is_an_error(name, message, tmp_path):
    save(tmp_path, {"in/a.pdf": b"%PDF-1", "a.csv": "a,b\n1,2\n"})
    with pytest.raises(InputError, match=message):
        records(name)


def test_what_came_before_a_missing_file_is_given(tmp_path):
    save(tmp_path, {"a.txt": "雨だ。"})
    blocks = read_input(find_inputs(["a.txt", "b.txt"]), InputOptions())
    assert next(blocks).text == "雨だ。"
    with pytest.raises(FileNotFoundError):
        next(blocks)


@pytest.mark.parametrize("command", ["analyze", "parse"])
def test_the_commands_take_a_column(command, tmp_path, capfd):
    save(tmp_path, {"a.csv": TABLE, "b.csv": TABLE})
    assert main([command, "*.csv", "--text-column", "題", "--format", "jsonl"]) == 0
    out, err = capfd.readouterr()
    found = [(one["file"], one["line"], one["text"]) for one in map(json.loads, out.splitlines())]
    assert found == [(file, *row) for file in ("a.csv", "b.csv") for row in [(2, "雨"), (4, "雪")]]
    assert err.count("read as CSV, column 題") == 1
    assert main([command, "*.csv", "--out", "b.csv"]) == 1
    assert main([command, "a.csv", "--text-column", "題", "--plain"]) == 1
    assert (tmp_path / "b.csv").read_text("utf-8") == TABLE
