"""One text, in every layout, encoding and container that we read."""

import bz2
import csv
import gzip
import html
import io
import json
import lzma
import re
import tarfile
import zipfile

import docx
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
from stages import SAMPLE

from costbuilder.corpus.containers import zstd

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
    "mainichi-1993.txt": "".join(
        f"＼ＩＤ＼０００{n}\n＼ＭＥ＼０１\n＼{('ＴＩＮ', 'ＨＯＮ')[n % 2]}＼{line}\n"
        for n, line in enumerate(LINES)
    ),
    "wiki_00": "".join(
        f'<doc id="{n}" url="u" title="題">\n{html.escape(line, False)}\n\n</doc>\n'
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


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def word(body):
    """An empty document of python-docx's, with this XML as its body."""
    docx.Document().save(empty := io.BytesIO())
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(stream := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<w:body>", f"<w:body>{body}".encode()))
    return stream.getvalue()


BINARY = {
    "a.parquet": parquet,
    "a.xlsx": lambda: workbook(記事=[["番号", "内容"], *enumerate(LINES)]),
    "a.docx": lambda: word("".join(f"<w:p><w:r><w:t>{line}</w:t></w:r></w:p>" for line in LINES)),
}
CONTAINERS = {
    "": lambda name, content: content,
    ".gz": lambda name, content: gzip.compress(content),
    ".bz2": lambda name, content: bz2.compress(content),
    ".xz": lambda name, content: lzma.compress(content, preset=0),
    ".zst": lambda name, content: zstd.compress(content[:99]) + zstd.compress(content[99:]),
    ".tar.zst": lambda name, content: zstd.compress(tarred(name, content)),
    ".zip": zipped,
    ".tar": tarred,
    ".tgz": lambda name, content: tarred(name, content, "gz"),
    ".tar.bz2": lambda name, content: tarred(name, content, "bz2"),
    ".tar.xz": lambda name, content: tarred("in.zip", zipped(name, content), "xz"),
}
