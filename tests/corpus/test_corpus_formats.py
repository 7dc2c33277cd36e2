"""One text, however it was saved, gives one table."""

import bz2
import csv
import gzip
import html
import io
import json
import lzma
import re
import tarfile
import textwrap
import zipfile
from itertools import product

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from stages import SAMPLE, mine, newest

from costbuilder.corpus.documents import Block, ReadOptions, read_corpus
from costbuilder.errors import InputError

TEXT = SAMPLE.read_text("utf-8") + '髙橋さんは①番の"A,B"を選んだ。彼は「暑い。帰ろう」と言った。\n'
LINES = [line for line in TEXT.split("\n") if line]
CODECS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp", "iso2022_jp"]
RULE = "-" * 55


def encode(text, codec):
    """Windows has ① and 髙 in all three legacy encodings; Python, in CP932 alone."""
    places = {"①": (13, 1), "髙": (92, 66)}
    if codec not in ("euc_jp", "iso2022_jp"):
        return text.encode(codec)
    base, start, end = (0xA0, b"", b"") if codec == "euc_jp" else (0x20, b"\x1b$B", b"\x1b(B")
    return b"".join(
        start + bytes(base + n for n in places[part]) + end
        if part in places
        else part.encode(codec)
        for part in re.split("([①髙])", text)
    )


def delimited(delimiter, header=True):
    rows = [[number, "見出し", line, "2024-01-01"] for number, line in enumerate(LINES)]
    sheet = io.StringIO()
    csv.writer(sheet, delimiter=delimiter, lineterminator="\n").writerows(
        [["番号", "題", "内容", "日付"]] * header + rows
    )
    return sheet.getvalue()


def wrapped(width, size=len):
    lines = []
    for paragraph in LINES:
        lines.append("")
        for char in paragraph:
            if size(lines[-1] + char) > width:
                lines.append("")
            lines[-1] += char
        lines.append("")
    return "\n".join(lines)


LAYOUTS = {
    "plain.txt": TEXT,
    "a.jsonl": "\n".join(
        json.dumps({"id": 1, "title": "見出し", "data": {"honbun": line}}, ensure_ascii=False)
        for line in LINES
    ),
    "escaped": "\n".join(json.dumps({"text": line}) for line in LINES),
    "a.json": json.dumps([{"text": line} for line in LINES], ensure_ascii=False, indent=1),
    "a.csv": delimited(","),
    "headless.csv": delimited(",", header=False),
    "excel.CSV": "sep=;\n記事の一覧;;;\n\n" + delimited(";"),
    "a.tsv": delimited("\t"),
    "a.html": "<!DOCTYPE html><title>新聞</title><script>var a = '<p>広告';</script>"
    "<header>新聞社</header><nav>社会</nav><div>本日の天気は晴れ</div><article>"
    + "".join(
        f"<p>{html.escape(line[:3])}\n  <b>{html.escape(line[3:])}</b>" for line in LINES
    ).replace("市", "<ruby>市<rp>(<rt>し<rp>)</ruby>")
    + '<div class="x share">共有する</div><ul><li><a href="a">次の記事へ</a></ul></article>'
    "<footer>転載を禁じる。</footer>",
    "livedoor.txt": "http://example.com/1/\n2012-03-04T05:06:07+0900\n" + TEXT,
    "mainichi.txt": "".join(
        f"＼ＩＤ＼０００{n}\n＼ＡＤ＼０１\n＼Ｔ{'１２'[n % 2]}＼{line}\n＼ＫＡ＼見出し語\n"
        for n, line in enumerate(LINES)
    ),
    "aozora.txt": f"題\n著者\n\n{RULE}\n【テキスト中に現れる記号について】\nルビ\n{RULE}\n"
    + TEXT.replace("市", "｜市《し》").replace("年", "年《ねん》［＃「年」に傍点］")
    + "［＃改ページ］\n\n底本：「全集」書房\n入力：某\n青空文庫作成ファイル：\n",
    "wrapped.txt": wrapped(35),
    "columns.txt": wrapped(72, lambda line: len(line.encode("cp932"))),
}


def zipped(name, content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return stream.getvalue()


def tarred(name, content, packing=""):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode=f"w:{packing}") as archive:
        member = tarfile.TarInfo(name)
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


def parquet():
    rows = {"id": range(len(LINES)), "title": ["見出し"] * len(LINES), "honbun": LINES}
    pq.write_table(pa.table(rows), stream := io.BytesIO(), row_group_size=7)
    return stream.getvalue()


CONTAINERS = {
    "": lambda name, content: content,
    ".gz": lambda name, content: gzip.compress(content),
    ".bz2": lambda name, content: bz2.compress(content),
    ".xz": lambda name, content: lzma.compress(content, preset=0),
    ".zip": zipped,
    ".tar": tarred,
    ".tgz": lambda name, content: tarred(name, content, "gz"),
    ".tar.bz2": lambda name, content: tarred(name, content, "bz2"),
    ".tar.xz": lambda name, content: tarred("in.zip", zipped(name, content), "xz"),
}


def lines_of(folder, name, content, **reading):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    items = list(read_corpus([folder / name], ReadOptions(**reading), folder))
    assert all(isinstance(item, Block) for item in items), items
    return [line for line in "".join(item.text for item in items).split("\n") if line]


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_in_every_encoding_line_end_and_container(name, tmp_path):
    for codec, end in product(CODECS, ["\n", "\r\n", "\r"]):
        content = encode(LAYOUTS[name].replace("\n", end), codec)
        assert lines_of(tmp_path, name, content) == LINES, (codec, end)
    content = encode(LAYOUTS[name].replace("\n", "\r\n"), "cp932")
    for suffix, pack in CONTAINERS.items():
        assert lines_of(tmp_path, name + suffix, pack(name, content)) == LINES, suffix


@pytest.mark.parametrize("suffix", CONTAINERS)
def test_parquet_in_every_container(suffix, tmp_path):
    assert lines_of(tmp_path, f"a{suffix}", CONTAINERS[suffix]("a", parquet())) == LINES


def test_the_tables_are_identical(tmp_path):
    saved = {f"{codec}.txt": encode(TEXT.replace("\n", "\r\n"), codec) for codec in CODECS}
    saved |= {name: text.encode() for name, text in LAYOUTS.items()}
    saved |= {f"a{end}": pack("a", parquet()) for end, pack in CONTAINERS.items()}
    tables = set()
    for name, content in saved.items():
        (tmp_path / name).write_bytes(content)
        mine(tmp_path / name, tmp_path / "out", "bin")
        tables.add(newest(tmp_path / "out", "bin/*/costs.parquet").read_bytes())
    assert len(tables) == 1


def test_signs_that_the_encodings_map_differently_give_one_table(tmp_path):
    text, tables = "3〜5日は−2度だ。すごいぞ〜〜。A‖Bは¢と£だ。", set()
    for codec in ("utf-8", "shift_jis", "euc_jp"):
        (tmp_path / codec).write_bytes(text.encode(codec))
        mine(tmp_path / codec, tmp_path / "out", "bin")
        tables.add(newest(tmp_path / "out", "bin/*/costs.parquet").read_bytes())
    assert len(tables) == 1


@pytest.mark.parametrize(
    ("name", "content", "columns", "lines"),
    [
        ("a.csv", "題,本文\n雨,雨が降った。", ["題"], ["雨"]),
        ("a.csv", "題,本文\n雨,雨が降った。", ["題", "本文"], ["雨", "雨が降った。"]),
        ("a.csv", "雨が続く,雨が降った。", ["1"], ["雨が続く"]),
        ("a.csv", '本文\n"雨だ。\r\n""雪""だ。"', [], ["雨だ。", '"雪"だ。']),
        ("a.csv", "text\n1,280円だ。\n雨だ。\n雪だ。", [], ["1,280円だ。", "雨だ。", "雪だ。"]),
        (
            "a.tsv",
            'id\ttext\n1\t"雨だ。\n2\t"雪"だ。\n3\t霧だ。',
            [],
            ['"雨だ。', '"雪"だ。', "霧だ。"],
        ),
        (
            "a.jsonl",
            '{"a": {"b": ["雨だ。", "雪だ。"]}}\n{"a": null}',
            ["a.b"],
            ["雨だ。", "雪だ。"],
        ),
        ("a.jsonl", '{"text": "雨だ。", "html": "<p>雨だ。広告"}', [], ["雨だ。"]),
        ("a.jsonl", '{"text": "雨\\ud800だ。"}\n{"text": \n"雪だ。"', [], ["雨\ufffdだ。"]),
    ],
)
def test_columns(name, content, columns, lines, tmp_path):
    assert lines_of(tmp_path, name, content, text_column=columns) == lines


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "id,本文\n1,雨だ。", "a.csv: no text column 'text'; the columns are: id, 本文"),
        ("a.csv", 'id,text\n1,雨だ。\n2,"雪だ。\n', "a.csv:3: a quoted cell is not closed"),
        ("a.jsonl", "雨だ。\n" * 9, "a.jsonl:6: not JSON Lines"),
        ("a.json", '[\n{"text": 雨}]', "a.json:2: not JSON"),
        ("a.json", "[" * 100_000, "a.json: not JSON: nested too deep"),
        ("a.parquet", "PAR1 and no more", "a.parquet: this Parquet file is damaged"),
        ("a.html", "<div>" * 20_000, "a.html:1: tags nest over 10,000 deep"),
    ],
    ids=range(7),
)
def test_a_mistake_is_named(name, content, message, tmp_path):
    with pytest.raises(InputError, match=re.escape(message)):
        lines_of(tmp_path, name, content, text_column=["text"])


@pytest.mark.parametrize(
    ("page", "lines"),
    [
        (
            "<body><div>雨だ。<br>雪&amp;霧だ。</div><div id=footer>会社案内</div>",
            ["雨だ。", "雪&霧だ。"],
        ),
        (
            "<article><header><h1><a>雨が続く</a></h1></header>雨だ。</article>",
            ["雨が続く", "雨だ。"],
        ),
        (
            "<p>雨は<a>東京</a>で降り、夜まで続いた。<p hidden>雪だ。<p>霧だ。",
            ["雨は東京で降り、夜まで続いた。", "霧だ。"],
        ),
        (
            "<main>雨が一日じゅう降り続いた。</main><article>広告</article>",
            ["雨が一日じゅう降り続いた。", "広告"],
        ),
        (
            "<![if x]><![ ]><p>New\n York だ。</b></div><pre>雨\n雪</pre>",
            ["New York だ。", "雨", "雪"],
        ),
    ],
)
def test_pages(page, lines, tmp_path):
    assert lines_of(tmp_path, "a.html", page) == lines


def test_aozora_characters_outside_shift_jis(tmp_path):
    text = (
        "※［＃「特のへん＋廴＋聿」、第3水準1-87-71］と※［＃「口＋世」、U+546D、8-2］と※［＃謎］だ。"
    )
    assert lines_of(tmp_path, "a.txt", text) == ["犍と呭と〓だ。"]


def test_aozora_works_joined_into_one_file(tmp_path):
    assert lines_of(tmp_path, "a.txt", LAYOUTS["aozora.txt"] * 2) == LINES * 2


def test_a_real_aozora_file(data, tmp_path):
    lines = lines_of(tmp_path, "a", (data / "other" / "aozora-hashire-merosu.txt").read_bytes())
    assert not re.search("[《》｜＃]|底本|青空文庫|ルビ", "".join(lines))
    assert 9500 < sum(map(len, lines)) < 10_000


@pytest.mark.parametrize(
    "text",
    [
        "新作《春》が展示された。《速報》雨が降った。",
        "".join(f"第{day}回の市民祭りが今年も開幕へ\n" for day in range(10, 60)) + "以上だ。",
        "\n".join(sentence + "。" for sentence in TEXT.replace("\n", "").split("。")),
        "{速報}雨が降った。",
    ],
    ids=["brackets", "headlines", "sentences", "braces"],
)
def test_plain_text_is_not_mistaken_for_a_layout(text, tmp_path):
    assert lines_of(tmp_path, "a.txt", text) == text.split("\n")


@pytest.mark.parametrize("width", [20, 28, 40, 60])
def test_wrapped_paragraphs_need_only_their_indent(width, tmp_path):
    paragraphs = [f"\u3000{line}" for line in LINES]
    lines = [line[at : at + width] for line in paragraphs for at in range(0, len(line), width)]
    assert lines_of(tmp_path, "a.txt", "\n".join(lines)) == paragraphs
    assert lines_of(tmp_path, "a.txt", "\n".join(lines), wrapped_lines="keep") == lines


def test_ragged_lines_are_joined_on_request(tmp_path):
    text = textwrap.dedent("""\
        雨が
        一日じゅう降っ
        た。

        風も吹いた。""")
    joined = ["雨が一日じゅう降った。", "風も吹いた。"]
    assert lines_of(tmp_path, "a.txt", text, wrapped_lines="join") == joined
