"""Finding, opening and sharding a corpus. test_corpus_formats.py has what is inside its files."""

import gzip
import io
import random
import tarfile
import zipfile
from collections import Counter, deque

import pytest
from stages import mine, read, summary

from costbuilder.corpus import containers, partitions
from costbuilder.corpus.documents import ReadOptions, read_corpus
from costbuilder.errors import InputError
from costbuilder.text import decoding

HEADER = "http://example.com/article/1/\n2012-03-04T05:06:07+0900\n"
ARTICLES = {
    "text/README.txt": "この説明は記事ではない。\n",
    "text/site/LICENSE.txt": "この許諾も記事ではない。\n",
    "text/site/a-1.txt": HEADER + "橋が開通\n\u3000\n\n橋が開通した。式典も開かれた。",
    "text/site/a-2.txt": HEADER + "雨が続く\n",
}
SENTENCES = ["橋が開通", "橋が開通した。", "式典も開かれた。", "雨が続く"]


def pack(path, members):
    members = {
        name: text.encode() if isinstance(text, str) else text for name, text in members.items()
    }
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return path
    with tarfile.open(path, f"w:{path.suffix[1:].replace('tar', '')}") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def warnings(caplog):
    return [record.getMessage() for record in caplog.records if record.levelname == "WARNING"]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.mark.parametrize("form", ["folder", "tar", "tar.gz", "zip"])
def test_livedoor_layout_packed_or_not(form, tmp_path, out, caplog):
    corpus = (write if form == "folder" else pack)(tmp_path / f"news.{form}", ARTICLES)
    manifest, sentences = read(corpus, out)
    assert sentences == SENTENCES
    assert (manifest.documents, manifest.sentences, manifest.characters) == (2, 4, 23)
    assert manifest.reasons == {"a notice, not an article": 2}
    assert warnings(caplog) == []


def test_each_file_has_its_own_encoding(tmp_path, out):
    codecs = ["utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp", "iso2022_jp"]
    text = "雨が降った。\r\n風も吹いた。"
    write(tmp_path, {f"記事 {{{codec}}}.txt": text.encode(codec) for codec in codecs})
    manifest, sentences = read(tmp_path, out)
    assert sentences == ["雨が降った。", "風も吹いた。"] * len(codecs)
    found = {key.split("\t")[1] for key in manifest.layouts}
    assert found == {"UTF-8", "UTF-16-LE", "UTF-16-BE", "CP932", "EUC-JP", "ISO-2022-JP"}


def test_an_encoding_can_be_named(tmp_path, out):
    write(tmp_path, {"a.txt": "雨が降った。".encode("gbk")})
    assert read(tmp_path, out, encoding="gbk")[1] == ["雨が降った。"]


def test_broken_bytes_are_noted_with_their_line(tmp_path, out):
    write(tmp_path, {"a.txt": "雨が降った。\n".encode() * 99 + b"\xff" + "風だ。".encode()})
    manifest, sentences = read(tmp_path, out)
    assert len(sentences) == 100
    assert [message.split(": ")[0] for message in manifest.warnings] == [f"{tmp_path}/a.txt:100"]


def test_other_files_are_skipped_by_name(tmp_path, out, caplog):
    others = {
        ".DS_Store": b"\0\0\0\1Bud1" + bytes(100),
        "a.pdf": b"%PDF-1.4\n1 0 obj\n",
        "b.png": b"\x89PNG\r\n\x1a\n",
        "c.bin": random.Random(1).randbytes(4000),
        "d.db": b"data" + bytes(500),
        "e.docx": b"PK\3\4",
        "f.csv": b"id,price\n1,2\n",
        "g.txt": b"\n",
    }
    write(tmp_path, others | {"z.html": "<p>雨だ。", "z_files/a.txt": "広告だ。"})
    (tmp_path / "h.link").symlink_to(tmp_path / "nowhere")
    manifest, sentences = read(tmp_path, out)
    assert sentences == ["雨だ。"]
    names = {str(tmp_path / name) for name in [*others, "h.link"]}
    assert set(manifest.skipped) == {*names, str(tmp_path / "z_files")}
    assert {message.split(": skipped")[0] for message in warnings(caplog)} == names


def test_a_file_is_read_once_and_results_never(tmp_path, out):
    write(tmp_path, {"a.txt": "雨だ。"})
    (tmp_path / "loop").symlink_to(tmp_path)
    for _ in range(2):
        assert read([tmp_path, tmp_path / "a.txt"], out)[1] == ["雨だ。"]
    assert read([tmp_path / "a.txt", tmp_path / "*"], out)[1] == ["雨だ。"]
    assert read(tmp_path, tmp_path / "second")[1] == ["雨だ。"]


def test_globs(tmp_path, out, monkeypatch):
    files = {"1/a.txt": "雨だ。", "1/2/b.txt": "雪だ。", "1/c.md": "霧だ。", "[1].txt": "雷だ。"}
    monkeypatch.chdir(write(tmp_path / "[記事]", files))
    assert read("1/**/*.txt", out)[1] == ["雪だ。", "雨だ。"]
    assert read("[1].txt", out)[1] == ["雷だ。"]
    with pytest.raises(InputError, match=r"\*\.csv: no file matches"):
        read("*.csv", out)


@pytest.mark.parametrize("shard_size", [100, 133, 10_000])
def test_shards_join_to_the_corpus(shard_size, tmp_path, out):
    sentences = random.Random(shard_size).choices(SENTENCES, k=200)
    manifest, found = read(write(tmp_path, {"a": "\n".join(sentences)}), out, shard_size=shard_size)
    assert found == sentences
    assert all(shard.characters < 1.5 * shard_size for shard in manifest.shards)


def test_an_endless_sentence_is_cut(tmp_path, out):
    _, found = read(write(tmp_path, {"a.txt": "雨" * 250_000}), out)
    assert list(map(len, found)) == [100_000, 100_000, 50_000]


def test_a_line_of_megabytes_keeps_its_sentences(tmp_path, out, monkeypatch):
    _, found = read(write(tmp_path, {"a.txt": "雨が降った。" * 200_000}), out)
    assert Counter(found) == {"雨が降った。": 200_000}
    # Past the limit on a line, which it therefore never holds whole.
    monkeypatch.setattr(decoding, "MAX_LINE_BYTES", 4 << 20)
    _, found = read(write(tmp_path, {"a.txt": "雨が降った。" * 300_000}), out)
    assert Counter(found) == {"雨が降った。": 300_000}


def test_added_files_alone_are_read_and_matched(tmp_path, out):
    corpus = write(tmp_path / "in", {"b.txt": "雨が降った。", "d.txt": "風が吹いた。"})
    former = dict(mine(corpus, out))["match"]
    write(corpus, {"a.txt": "雪が降る。", "c.txt": "雷が鳴る。"})
    (read_anew, *ran) = [job for job in mine(corpus, out) if job[1]]
    new = f"{read_anew[1]}-1of1"
    assert new != former
    assert ran == [(stage, new) for stage in ("match", "agree", "patternize")]
    assert summary(out)["sentences"] == 4
    (corpus / "b.txt").unlink()
    mine(corpus, out)
    mine(corpus, tmp_path / "fresh")
    assert (out / "costs.parquet").read_bytes() == (tmp_path / "fresh/costs.parquet").read_bytes()


def test_dropping_repeats_equals_never_having_them(tmp_path, out, monkeypatch):
    monkeypatch.setattr(partitions, "RECORDS_IN_MEMORY", 20)
    distinct = [f"{day}日に{word}" for day in range(12) for word in SENTENCES]
    lines = distinct + random.Random(0).choices(distinct + ["\u3000" + distinct[0]] * 9, k=60)
    write(tmp_path, {"once.txt": "\n".join(distinct), "often.txt": "\n".join(lines)})
    mine(tmp_path / "once.txt", tmp_path / "once")
    mine(tmp_path / "often.txt", out, shard_size=300)
    assert (summary(out)["sentences"], summary(out)["repeated_sentences"]) == (108, 0)
    ran = mine(tmp_path / "often.txt", out, shard_size=300, drop_repeats=True)
    assert not {"sentences", "match"} & dict(ran).keys()
    assert summary(out)["repeated_sentences"] == 60
    assert (out / "costs.parquet").read_bytes() == (tmp_path / "once/costs.parquet").read_bytes()


@pytest.mark.parametrize(("drop_repeats", "times"), [(False, 3), (True, 1)])
def test_identical_shards_count_unless_repeats_are_dropped(drop_repeats, times, tmp_path, out):
    text = "".join(f"{day:02}日に雨が降った。\n" for day in range(10))
    write(tmp_path, {"a.txt": text * 3})
    mine(tmp_path / "a.txt", out, shard_size=100, drop_repeats=drop_repeats)
    assert (summary(out)["sentences"], summary(out)["agreed_bunsetsu"]) == (10 * times, 30 * times)


@pytest.mark.parametrize("name", ["a.tar.gz", "a.zip"])
def test_an_archive_is_never_unpacked(name, tmp_path, out):
    archive = pack(write(tmp_path, {"in/x": ""}) / "in" / name, {"../up.txt": "雨だ。"})
    assert read(archive, out)[1] == ["雨だ。"]
    assert not list(tmp_path.rglob("up.txt"))


def test_a_zip_from_windows_or_macos(tmp_path, out):
    members = {"XXXX.pdf": "%PDF-1", "__MACOSX/._a.txt": "屑だ。", "a.txt": "雨だ。"}
    archive = pack(tmp_path / "a.zip", members)
    archive.write_bytes(archive.read_bytes().replace(b"XXXX", "記事".encode("cp932")))
    manifest, sentences = read(archive, out)
    assert sentences == ["雨だ。"]
    assert f"{archive}/記事.pdf" in manifest.skipped


@pytest.mark.parametrize("name", ["a.tar.gz", "a.zip", "a.gz", "nested.zip"])
def test_what_unpacks_to_far_more_is_refused(name, tmp_path, out, monkeypatch):
    monkeypatch.setattr(containers, "MAX_UNPACK_BYTES", 1 << 20)
    content, path = b"a\n" * (1 << 20), tmp_path / name
    if name == "a.gz":
        path.write_bytes(gzip.compress(content))
    else:
        pack(path, {"a": gzip.compress(content) if name == "nested.zip" else content})
    with pytest.raises(InputError, match=f"{name}: unpacks to over 200 times"):
        deque(read_corpus([path], ReadOptions()), 0)


def test_endless_nesting_is_refused(tmp_path, out):
    content = "雨だ。".encode()
    for _ in range(9):
        content = gzip.compress(content)
    with pytest.raises(InputError, match="packed more than 8 times"):
        read(write(tmp_path, {"a.gz": content}), out)


@pytest.mark.parametrize("form", ["tar", "tar.gz", "tar.bz2", "tar.xz", "zip"])
@pytest.mark.parametrize("kept", [0.01, 0.3, 0.52, 0.8])
def test_a_cut_archive_is_an_error(form, kept, tmp_path, out):
    members = {f"{n}.txt": random.Random(n).randbytes(700).hex() for n in range(100)}
    archive = pack(tmp_path / f"a.{form}", members)
    archive.write_bytes(archive.read_bytes()[: int(archive.stat().st_size * kept)])
    with pytest.raises(InputError, match=f"a.{form}.*damaged or cut short"):
        deque(read_corpus([archive], ReadOptions()), 0)


def test_the_livedoor_archive_has_its_published_size(data, out):
    manifest, sentences = read(data / "news" / "livedoor.tar.gz", out)
    assert manifest.documents == 7367
    assert not any(sentence.endswith("+0900") for sentence in sentences)
