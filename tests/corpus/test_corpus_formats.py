"""One text, however it was saved, gives one table."""

import re
import textwrap
from functools import reduce
from itertools import product

import pytest
from saved_forms import (
    BINARY,
    CODECS,
    CONTAINERS,
    LAYOUTS,
    LINES,
    TEXT,
    encode,
    parquet,
    word,
    workbook,
)
from stages import mine, newest

from costbuilder.corpus.documents import Block, ReadOptions, read_corpus
from costbuilder.errors import InputError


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


@pytest.mark.parametrize("name", BINARY)
def test_a_binary_format_in_every_container_with_or_without_its_suffix(name, tmp_path):
    content = BINARY[name]()
    for inner, (suffix, pack) in product([name, "a"], CONTAINERS.items()):
        assert lines_of(tmp_path, inner + suffix, pack(inner, content)) == LINES, suffix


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
        "［＃地震］震度5を観測した。《速報》津波はない。\n底本：「全集」による。\n続報を待つ。",
        "代表作《ひまわり》と新作《さくら》と旧作《あおぞら》が並ぶ。",
        "＼ＡＢ＼と書く。\n＼ＣＤ＼とも書く。",
        '<doc id="1">は書式だ。',
    ],
    ids=["brackets", "headlines", "sentences", "braces", "hashtag", "titles", "tags", "doc"],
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


def test_aozora_repeat_marks(tmp_path):
    text = "［＃２字下げ］いろ／＼の事を時《とき》／″＼思う。"
    assert lines_of(tmp_path, "a.txt", text) == ["いろ〱の事を時〲思う。"]


def test_without_a_legend_only_clear_marks_of_aozora_go(tmp_path):
    text = "［＃改ページ］\n市《し》の《速報》だ。［＃地震］\n底本：「全集」による。\n続く。"
    expected = ["市の《速報》だ。［＃地震］", "底本：「全集」による。", "続く。"]
    assert lines_of(tmp_path, "a.txt", text) == expected


@pytest.mark.parametrize("block_bytes", [100, 40_000])
def test_text_after_an_aozora_colophon_is_kept(block_bytes, tmp_path, monkeypatch):
    monkeypatch.setattr("costbuilder.text.decoding.BLOCK_BYTES", block_bytes)
    text = LAYOUTS["aozora.txt"] * 20 + "後の話だ。\n"
    assert lines_of(tmp_path, "a.txt", text) == [*LINES * 20, "後の話だ。"]


def test_mainichi_keeps_untagged_text_and_drops_only_the_notice_of_a_withheld_body(tmp_path):
    text = (
        "＼ＩＤ＼１\n＼ＴＩＮ＼対談\n＼ＨＯＮ＼　【現在著作権交渉中の為、本文は表示できません】\n"
        "＼ＩＤ＼２\n＼Ｔ２＼著作権の法が変わった。写真は表示できません。\n続きの行だ。\n"
    )
    expected = ["対談", "著作権の法が変わった。写真は表示できません。", "続きの行だ。"]
    assert lines_of(tmp_path, "a.txt", text) == expected


def test_wikiextractor_gives_a_document_for_each_article(tmp_path):
    (file := tmp_path / "wiki_00").write_text(
        '<doc id="5" url="u5" title="A&amp;"B"">\nA&amp;B\n\n'
        '&lt;a href="x"&gt;会社&lt;/a&gt;だ。1&lt;2&copy\n</doc>\n'
        '<doc id="7" url="u7" title="雨">\n雨\n</doc>\n',
        "utf-8",
    )
    assert [(b.text, b.lines, b.header) for b in read_corpus([file], ReadOptions())] == [
        ("A&B\n会社だ。1<2&copy\n", [2, 4], (1, None, {"id": "5", "url": "u5", "title": 'A&"B"'})),
        ("雨\n", [7], (6, None, {"id": "7", "url": "u7", "title": "雨"})),
    ]


@pytest.mark.parametrize("suffix", ["", ".bz2"])
def test_a_raw_wikipedia_dump_is_refused(suffix, tmp_path):
    dump = '<mediawiki xml:lang="ja">\n<page><text>[[雨]]が降る。</text></page></mediawiki>'
    with pytest.raises(InputError, match=r"a Wikipedia dump.*wikiextractor"):
        lines_of(tmp_path, f"a.xml{suffix}", CONTAINERS[suffix]("", dump.encode()))


def test_every_sheet_of_a_workbook_is_read_or_named(tmp_path):
    (file := tmp_path / "a.xlsx").write_bytes(
        workbook(
            一=[
                ["記事の一覧"],
                [],
                ["題", "本文", "備考"],
                ["雨", "雨が降った。"],
                ["風", "風だ。"],
            ],
            二=[["本文"], ["雪だ。"]],
            空=[],
            数=[["n"], [1]],
            hidden=[["本文"], ["霧だ。"]],
        )
    )
    for columns, why in [([], "no column holds"), (["本文"], "lacks a column")]:
        items = list(read_corpus([file], ReadOptions(text_column=columns)))
        assert [(b.name, b.text, *b.lines) for b in items if isinstance(b, Block)] == [
            (str(file), "雨が降った。\n", 4),
            (str(file), "風だ。\n", 5),
            (f"{file}[二]", "雪だ。\n", 2),
        ]
        skips = {item.name: item.reason for item in items if not isinstance(item, Block)}
        assert why in skips.pop(f"{file}[数]")
        assert skips == {f"{file}[hidden]": "a hidden sheet"}
    with pytest.raises(InputError, match="no text column 'x'"):
        list(read_corpus([file], ReadOptions(text_column=["x"])))


def test_word_gives_the_text_as_it_is_shown(tmp_path):
    def run(text):
        return f"<w:r><w:t>{text}</w:t></w:r>"

    ruby = f"<w:rt>{run('あめ')}</w:rt><w:rubyBase>{run('雨')}</w:rubyBase>"
    box = f"<w:r><w:pict><w:txbxContent><w:p>{run('囲みだ。')}</w:p></w:txbxContent></w:pict></w:r>"
    body = (
        f"<w:p><w:r><w:ruby>{ruby}</w:ruby></w:r>"
        f"<w:moveFrom>{run('は')}</w:moveFrom><w:ins>{run('が')}</w:ins>{box}"
        f"<w:hyperlink>{run('降る。')}</w:hyperlink><w:r><w:br/></w:r>{run('風だ。')}</w:p>"
        f"<w:tbl><w:tr><w:tc><w:p>{run('表だ。')}</w:p></w:tc></w:tr></w:tbl>"
    )
    assert lines_of(tmp_path, "a.docx", word(body)) == [
        "雨が降る。",
        "風だ。",
        "囲みだ。",
        "表だ。",
    ]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: word("<w:p>" * 5000 + "</w:p>" * 5000), "a damaged or unusual Word document"),
        (lambda: word(" " * (1 << 21)), "unpacks to over"),
        (lambda: CONTAINERS[".zst"]("", b" " * (1 << 21)), "unpacks to over"),
        (lambda: CONTAINERS[".zst"]("", TEXT.encode())[:-9], "damaged or cut short"),
        (lambda: reduce(lambda b, _: CONTAINERS[".zst"]("", b), range(9), b"a"), "8 times over"),
    ],
    ids=range(5),
)
def test_the_limits_hold_for_word_and_zstandard(make, message, tmp_path, monkeypatch):
    monkeypatch.setattr("costbuilder.corpus.containers.MAX_UNPACK_BYTES", 1 << 20)
    monkeypatch.setattr("costbuilder.corpus.containers.MAX_UNPACK_RATIO", 2)
    with pytest.raises(InputError, match=message):
        lines_of(tmp_path, "a", make())


@pytest.mark.parametrize(
    "name", ["livedoor.txt", "mainichi.txt", "aozora.txt", "wiki_00", "escaped"]
)
def test_a_layout_is_recognized_with_spaces_at_its_line_ends(name, tmp_path):
    lines = lines_of(tmp_path, name, LAYOUTS[name].replace("\n", " \n"))
    assert [line.rstrip(" ") for line in lines if line.strip(" ")] == LINES
