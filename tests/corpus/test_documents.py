"""Each document's date and fields, and the line that each sentence came from."""

import json
from datetime import date, datetime

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from stages import SAMPLE

from costbuilder.corpus.dates import parse_date
from costbuilder.corpus.documents import ReadOptions
from costbuilder.corpus.headers import read_headers
from costbuilder.corpus.shards import write_sentences
from costbuilder.errors import InputError

DAY = date(2020, 1, 5)
RULE = "-" * 20


def read(folder, name, content, **options):
    """The headers, and each sentence as (text, document, line, offset)."""
    if content is not None:
        (folder / name).write_text(content, "utf-8")
    paths = folder / "sentences", folder / "headers"
    write_sentences([folder / name], ReadOptions(**options), ["a-1of1"], 1 << 20, *paths)
    sentences = [tuple(row.values()) for row in pq.read_table(paths[0]).to_pylist()]
    return [tuple(header) for _, header in read_headers(paths[1])], sentences


@pytest.mark.parametrize("time", ["", " 9:30", "T23:59:00+0900", "（日） 9時30分", " 午後3時"])
@pytest.mark.parametrize(
    "day",
    ["2020-01-05", "2020/1/5", "20200105", "2020年1月5日", "令和2年1月5日", "２０２０．１．５"],
)
def test_spellings_of_a_date(day, time):
    assert parse_date(day + time) == DAY


@pytest.mark.parametrize(
    "text", ["", "2020-02-30", "2020-01", "202001051", "2年1月5日", "2020年1月5日の天気", "1.2.3"]
)
def test_what_is_no_date(text):
    assert parse_date(text) is None


@given(st.dates(date(1989, 1, 8), date(2019, 4, 30)))
def test_any_day_of_an_era(day):
    year = day.year - 1988
    assert parse_date(f"平成{'元' if year == 1 else year}年{day.month}月{day.day}日") == day
    assert parse_date(f"{day:%Y%m%d}120000") == day


@pytest.mark.parametrize(
    ("name", "content", "headers", "sentences"),
    [
        (
            "a.txt",
            "http://a.example/1\n2020-01-05T01:00:00+0900\n雨の日\n\n雨だ。雪だ。",
            [(1, DAY, {"title": "雨の日", "url": "http://a.example/1"})],
            [("雨の日", 0, 3, 0), ("雨だ。", 0, 5, 0), ("雪だ。", 0, 5, 3)],
        ),
        (
            "a.txt",
            "＼ＩＤ＼００１\n＼ＡＤ＼３５\n＼ＡＦ＼９５０１１７Ｍ０１\n＼Ｔ１＼雨\n＼ＩＤ＼００２\n"
            "＼Ｔ２＼雪だ。\n＼Ｃ０＼２００１０５００１",
            [
                (1, date(1995, 1, 17), {"id": "001", "section": "35", "title": "雨"}),
                (5, DAY, {"id": "002"}),
            ],
            [("雨", 0, 4, 0), ("雪だ。", 1, 6, 0)],
        ),
        (
            "a.csv",
            '更新日,公開日,本文\n2021/1/1,2020/1/5,"雨だ。\n雪だ。"\n\n,不明,霧だ。',
            [(2, DAY, {"更新日": "2021/1/1", "公開日": "2020/1/5"}), (5, None, {"公開日": "不明"})],
            [("雨だ。", 0, 2, 0), ("雪だ。", 0, 2, 4), ("霧だ。", 1, 5, 0)],
        ),
        (
            "a.json",
            json.dumps(
                [{"text": "雨だ。", "date": 1578182400000, "a": {"n": 2.0}, "b": "x" * 301}]
            ),
            [(1, DAY, {"a.n": "2"})],
            [("雨だ。", 0, 1, 0)],
        ),
        (
            "a.html",
            '<title>天気</title><meta name="date" content="2020-01-05">\n<p>\n雨だ。\n<p>雪だ。',
            [(1, DAY, {"title": "天気"})],
            [("雨だ。", 0, 3, 0), ("雪だ。", 0, 4, 0)],
        ),
        (
            "a.txt",
            f"雨\n作者\n{RULE}\n【テキスト中に現れる記号について】\n{RULE}\n\n雨《あめ》だ。\n底本：本",
            [(1, None, {"title": "雨"})],
            [("雨だ。", 0, 7, 0)],
        ),
    ],
    ids=["livedoor", "mainichi", "csv", "json", "html", "aozora"],
)
def test_a_layout_gives_its_header_and_lines(name, content, headers, sentences, tmp_path):
    assert read(tmp_path, name, content) == (headers, sentences)


def test_parquet_has_typed_columns(tmp_path):
    at = pa.array([datetime(2020, 1, 4, 20)], pa.timestamp("ns", "+09:00"))
    pq.write_table(pa.table({"text": ["雨だ。"], "at": at, "page": [3]}), tmp_path / "a")
    [(line, day, fields)], _ = read(tmp_path, "a", None)
    assert (line, day, fields["page"]) == (1, DAY, "3")


@pytest.mark.parametrize(
    "values",
    [
        ("05/01/2020", "31/01/2020"),
        ("1/5/2020 9:30", "1/31/2020 18:00"),
        ("5.1.2020", "31.1.2020"),
        ("5 Jan 2020", "31-JAN-2020"),
        ("January 5, 2020", "Jan. 31, 2020 9:30 PM"),
        ("Sun, 05 Jan 2020 23:00:00 +0900", "Fri Jan 31 20:19:24 +0000 2020"),
    ],
)
def test_dates_with_the_year_last(values, tmp_path, caplog):
    content = "date,text\n" + "".join(f'"{value}",雨だ。\n' for value in values)
    headers, _ = read(tmp_path, "a.csv", content)
    assert [day for _, day, _ in headers] == [DAY, date(2020, 1, 31)]
    assert not caplog.text


@pytest.mark.parametrize(("column", "value"), [("公開", "5/1/2020"), ("Date", "43835")])
def test_dates_that_cannot_be_read_get_a_warning(column, value, tmp_path, caplog):
    headers, _ = read(tmp_path, "a.csv", f"{column},text\n{value},雨だ。")
    assert headers == [(2, None, {column: value})]
    assert f"a.csv: the column {column} has '{value}', not a date" in caplog.text


def test_a_named_date_column(tmp_path):
    content = "date,b,text\n2019-01-01,20200105,雨だ。"
    for column in ("b", "2"):
        headers, _ = read(tmp_path, "a.csv", content, date_column=column, text_column=["3"])
        assert headers == [(2, DAY, {"date": "2019-01-01", "b": "20200105"})]
    with pytest.raises(InputError, match="no date column 'c'; the columns are: date, b"):
        read(tmp_path, "a.csv", content, date_column="c")


@pytest.mark.parametrize("width", [30, 1 << 30], ids=["wrapped", "a line of megabytes"])
def test_a_sentence_starts_where_its_line_and_offset_say(width, tmp_path):
    text = SAMPLE.read_text("utf-8").replace("\n", "") * 150
    lines = [*(text[at : at + width] for at in range(0, len(text), width)), "", "終わりだ。"]
    _, sentences = read(tmp_path, "a.txt", "\n".join(lines))
    assert sentences[-1] == ("終わりだ。", 0, len(lines), 0)
    at = 0
    for sentence, _, line, offset in sentences[:-1]:
        assert (line - 1, offset) == divmod(at, width)
        at += len(sentence)
    assert at == len(text)
