import io
import json
import random
import tarfile

import pyarrow.parquet as pq
import pytest

from costbuilder.corpus import sources
from costbuilder.corpus.shards import write_shards
from costbuilder.corpus.sources import find_files
from costbuilder.errors import InputError

HEADER = "http://example.com/article/1/\n2012-03-04T05:06:07+0900\n"
ARTICLES = {
    "text/README.txt": "この説明は記事ではない。\n",
    "text/site/LICENSE.txt": "この許諾も記事ではない。\n",
    "text/site/a-1.txt": HEADER + "橋が開通\n\u3000\n\n橋が開通した。式典も開かれた。",
    "text/site/a-2.txt": HEADER + "雨が続く\n",
}
SENTENCES = ["橋が開通", "橋が開通した。", "式典も開かれた。", "雨が続く"]


def read(corpus, folder, shard_size=1000):
    """The manifest, and the sentences of all shards in order."""
    write_shards(find_files(corpus, folder), shard_size, folder / "manifest.json")
    manifest = json.loads((folder / "manifest.json").read_text())
    shards = [pq.read_table(folder / f"{name}.parquet") for name in manifest["shards"]]
    return manifest, [text for shard in shards for text in shard["text"].to_pylist()]


def pack(path, members, mode="w:gz"):
    with tarfile.open(path, mode) as archive:
        for name, text in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
    return path


@pytest.mark.parametrize("form", ["folder", "tar", "tar.gz", "tar.bz2", "tar.xz"])
def test_livedoor_layout_packed_or_not(form, tmp_path, caplog):
    corpus = tmp_path / f"news.{form}"
    if form == "folder":
        for name, text in ARTICLES.items():
            (corpus / name).parent.mkdir(parents=True, exist_ok=True)
            (corpus / name).write_text(text, "utf-8")
    else:
        pack(corpus, ARTICLES, f"w:{form[4:]}")
    manifest, sentences = read([corpus], tmp_path / "out")
    assert sentences == SENTENCES
    assert (manifest["documents"], manifest["sentences"], manifest["characters"]) == (2, 4, 23)
    assert caplog.messages == []


def test_each_file_has_its_own_encoding(tmp_path):
    codecs = ["utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp", "iso2022_jp"]
    for codec in codecs:
        (tmp_path / f"記事 {{{codec}}}.txt").write_bytes(
            "雨が降った。\r\n風も吹いた。".encode(codec)
        )
    assert read([tmp_path], tmp_path / "out")[1] == ["雨が降った。", "風も吹いた。"] * len(codecs)


def test_other_files_are_skipped_by_name(tmp_path, caplog):
    others = {
        ".DS_Store": b"\0\0\0\1Bud1" + bytes(100),
        "a.pdf": b"%PDF-1.4\n1 0 obj\n",
        "b.png": b"\x89PNG\r\n\x1a\n",
        "c.bin": random.Random(1).randbytes(4000),
        "d.db": b"data" + bytes(500),
    }
    for name, content in others.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "e.link").symlink_to(tmp_path / "nowhere")
    (tmp_path / "z.txt").write_text("雨だ。", "utf-8")
    manifest, sentences = read([tmp_path], tmp_path / "out")
    assert sentences == ["雨だ。"]
    names = [str(tmp_path / name) for name in [*others, "e.link"]]
    assert list(manifest["skipped"]) == names
    assert [message.split(": skipped")[0] for message in caplog.messages] == names


def test_a_file_is_read_once_and_results_never(tmp_path):
    (tmp_path / "a.txt").write_text("雨だ。", "utf-8")
    (tmp_path / "loop").symlink_to(tmp_path)
    for _ in range(2):
        assert read([tmp_path, tmp_path / "a.txt"], tmp_path / "out")[1] == ["雨だ。"]


@pytest.mark.parametrize("shard_size", [1, 10, 33, 10_000])
def test_shards_join_to_the_corpus(shard_size, tmp_path):
    sentences = random.Random(shard_size).choices(SENTENCES, k=60)
    (tmp_path / "a.txt").write_text("\n".join(sentences), "utf-8")
    manifest, found = read([tmp_path / "a.txt"], tmp_path / "out", shard_size)
    assert found == sentences
    assert len(set(manifest["shards"])) == len(manifest["shards"])


def test_an_endless_sentence_is_cut(tmp_path):
    (tmp_path / "a.txt").write_text("雨" * 250_000, "utf-8")
    _, found = read([tmp_path / "a.txt"], tmp_path / "out")
    assert list(map(len, found)) == [100_000, 100_000, 50_000]


def test_appended_text_leaves_full_shards_their_names(tmp_path):
    path = tmp_path / "a.txt"
    names = []
    for days in (10, 20):
        path.write_text("".join(f"{day:02}日は雨。\n" for day in range(days)), "utf-8")
        names.append(read([path], tmp_path / "out", 30)[0]["shards"])
    assert [len(shards) for shards in names] == [2, 4]
    assert names[1][:2] == names[0]


def test_an_archive_is_never_unpacked(tmp_path):
    (tmp_path / "in").mkdir()
    archive = pack(tmp_path / "in" / "a.tgz", {"../up.txt": "雨だ。"})
    assert read([archive], tmp_path / "out")[1] == ["雨だ。"]
    assert not list(tmp_path.rglob("up.txt"))


def test_an_archive_that_unpacks_to_far_more_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "MAX_UNPACK_BYTES", 1 << 20)
    archive = pack(tmp_path / "a.tgz", {"a.txt": "a" * (2 << 20)})
    with pytest.raises(InputError, match=r"a\.tgz: unpacks to over 200 times"):
        read([archive], tmp_path / "out")


@pytest.mark.parametrize("form", ["", "gz", "bz2", "xz"])
@pytest.mark.parametrize("kept", [0.01, 0.3, 0.52, 0.8])
def test_a_cut_archive_is_an_error(form, kept, tmp_path):
    members = {f"{n}.txt": random.Random(n).randbytes(700).hex() for n in range(100)}
    archive = pack(tmp_path / "a.tar", members, f"w:{form}")
    archive.write_bytes(archive.read_bytes()[: int(archive.stat().st_size * kept)])
    with pytest.raises(InputError, match=r"a\.tar"):
        read([archive], tmp_path / "out")


def test_the_livedoor_archive_has_its_published_size(data, tmp_path):
    manifest, sentences = read([data / "news" / "livedoor.tar.gz"], tmp_path, 3_000_000)
    assert manifest["documents"] == 7367
    assert not any(sentence.endswith("+0900") for sentence in sentences)
