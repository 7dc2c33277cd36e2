import gzip
import io
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from costbuilder.errors import InputError
from costbuilder.text import decoding
from costbuilder.text.decoding import NotTextError, read_blocks, read_text

TEXT = "朝から雨が降っている。\nNew York 3.5%\n\n市はバスの本数を増やすと発表した。\n"
CODECS = ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp932", "euc_jp", "iso2022_jp"]


class Pipe:
    """Gives its pieces one read at a time, as a slow pipe does."""

    def __init__(self, pieces):
        self.pieces = list(pieces)

    def read1(self, size):
        return self.pieces.pop(0) if self.pieces else b""


def decode(data, encoding=None):
    return "".join(read_blocks(io.BytesIO(data), "a.txt", encoding))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", [*CODECS, "utf-16-le", "utf-16-be"])
def test_every_encoding_and_line_end_gives_the_same_text(codec, end):
    data = TEXT.replace("\n", end).encode(codec)
    assert decode(data) == decode(data, codec) == TEXT


@pytest.mark.parametrize("codec", CODECS)
@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_it_does_not_matter_where_reads_end(codec, size):
    data = TEXT.replace("\n", "\r\n").encode(codec)
    blocks = list(read_blocks(Pipe(data[i : i + size] for i in range(0, len(data), size)), "-"))
    assert "".join(blocks) == TEXT
    assert all(block.endswith("\n") for block in blocks)


@pytest.mark.parametrize("codec", ["utf-8", "cp932", "euc_jp", "iso2022_jp"])
@pytest.mark.parametrize("text", ["雨だ", "東京都", "はい", "テレビ", "ﾃﾞｰﾀを見る", "新語,しんご"])
def test_a_short_line_is_enough(text, codec):
    assert decode(text.encode(codec.replace("2022_jp", "2022_jp_ext"))) == text


def test_japanese_may_start_after_much_ascii():
    text = "plain\n" * 100_000 + TEXT
    assert decode(text.encode("cp932")) == text


def test_windows_characters_are_read_in_every_encoding():
    assert decode("①髙～の話".encode("cp932"), "Shift_JIS") == "①髙～の話"
    assert decode(b"\xad\xa1\xfc\xe2" + "の話".encode("euc_jp")) == "①髙の話"
    assert decode(b"\x1b$B-!|b\x1b(B") == "①髙"


@pytest.mark.parametrize("codec", ["gb18030", "cp949"])
def test_japanese_from_chinese_or_korean_windows_is_read_with_a_warning(codec, caplog):
    text = "東京の市場では、魚の値段が上がった。政府は今週中に支援の方針を決める。\n"
    data = text.encode(codec, "replace")
    assert decode(data) == data.decode(codec)
    (warning,) = caplog.messages
    assert warning.startswith(f"a.txt: read as {codec}")


def test_korean_is_not_taken_for_kanji_in_silence(caplog):
    decode(("오늘은 비가 와서 우산을 샀다.\n" * 5).encode("cp949"))
    assert "no kana, and may be Chinese or Korean" in caplog.text


@pytest.mark.parametrize("codec", ["cp932", "euc_jp"])
@pytest.mark.parametrize("text", ["國語學の舊い辭書を讀んでゐる。", "ﾔﾏﾀﾞ ﾀﾛｳ､ﾄｳｷｮｳﾄ ﾁﾖﾀﾞｸ に送る"])
def test_rare_characters_alone_make_no_encoding_foreign(text, codec, caplog):
    assert decode((text * 9).encode(codec)) == text * 9
    assert not caplog.messages


@pytest.mark.parametrize("end", [b"\n", b"\r"])
def test_a_line_is_answered_before_the_next_is_read(end):
    pipe = Pipe([end, "雨".encode() + end, b"later"])
    blocks = read_blocks(pipe, "-")
    assert next(blocks) == "\n"
    assert next(blocks) == "雨\n"
    assert pipe.pieces == [b"later"]


@pytest.mark.parametrize("text", ["a\0b\n", "\0\n", "雨\0が\u2028降る\x0b\x85\n", "10203040\n"])
def test_control_characters_are_kept(text):
    assert decode(text.encode()) == text


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text(st.characters(codec="utf-8", exclude_categories=["Cc"], include_characters="\n")))
def test_utf8_is_never_taken_for_something_else(text):
    assert decode(text.encode()) == text.removeprefix("\ufeff")


@pytest.mark.parametrize("codec", ["utf-8", "cp932", "euc_jp"])
def test_broken_bytes_give_a_warning_with_the_line(codec, caplog):
    good = (TEXT * 5000).encode(codec)
    assert decode(good + b"\x81\n" + good) == TEXT * 5000 + "\ufffd\n" + TEXT * 5000
    assert caplog.messages == [f"a.txt:20001: bytes that are not {codec} were read as U+FFFD"]


def test_broken_bytes_at_the_start_do_not_mislead(caplog):
    assert decode(b"\xe3\x81\n" + TEXT.encode()) == "\ufffd\n" + TEXT
    assert decode(b"\xa4\n" + TEXT.encode("euc_jp")) == "\ufffd\n" + TEXT
    assert len(caplog.messages) == 2


def test_what_is_not_text_is_refused():
    with pytest.raises(NotTextError, match=r"a\.txt:1: not"):
        decode(random.Random(0).randbytes(5000))
    with pytest.raises(NotTextError, match="not utf-8 text"):
        decode(TEXT.encode("cp932"), "utf-8")


@pytest.mark.parametrize("name", ["klingon", "hex", "idna"])
def test_an_unknown_encoding_is_named(name):
    with pytest.raises(InputError, match=f"unknown encoding '{name}'"):
        decode(b"", name)


def test_an_endless_line_is_refused(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_LINE_BYTES", 1 << 20)
    with pytest.raises(InputError, match=r"a\.txt:2: a line is longer than 1 MiB"):
        decode(b"\n" + b"a" * (2 << 20))


def test_read_text(tmp_path):
    path = tmp_path / "a.gz"
    path.write_bytes(packed := gzip.compress(TEXT.encode("cp932")))
    assert read_text(path) == TEXT
    path.write_bytes(packed[:-12])
    with pytest.raises(InputError, match=r"a\.gz: cannot be read"):
        read_text(path)
    with pytest.raises(InputError, match="missing: No such file"):
        read_text(tmp_path / "missing")
