import gzip
import json
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.formats.jsonl import format_jsonl, read_jsonl
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

KNP = """\
# S-ID:1
* 1D <features>
+ 1D
雨 あめ 雨 名詞 6 普通名詞 1 * 0 * 0 "代表表記:雨/あめ カテゴリ:抽象物"
@ 雨 う 雨 名詞 6 普通名詞 1 * 0 * 0 NIL
\\␣ \\␣ \\␣ 特殊 1 空白 6 * 0 * 0 NIL
が が が 助詞 9 格助詞 1 * 0 * 0
* -1D
+ -1D
降った ふった 降る 動詞 2 * 0 子音動詞ラ行 10 タ形 10 NIL
EOS
"""
CABOCHA = """\
#! DOC\t0
* 0 1D 0/1 0.5
雨\t名詞,普通名詞,*,*,雨,あめ,*
が\t助詞,格助詞,*,*,が,が,*
* 1 -1D 0/0 0
降った\t動詞,*,子音動詞ラ行,タ形,降る,ふった,*
#! SEGMENT_S space-after:seg 0 1 "雨"
#! ATTR space-after:value "YES"
EOS
"""
CONLLU = """\
# text = 雨 が降った
1\t雨\t雨\tNOUN\t名詞-普通名詞\t_\t3\tnsubj\t_\tBunsetuBILabel=B
2\tが\tが\tADP\t助詞-格助詞\t_\t1\tcase\t_\tBunsetuBILabel=I|SpaceAfter=No
3\t降った\t降る\tVERB\t動詞\t_\t0\troot\t_\tBunsetuBILabel=B

"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "gold"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_gold(path))

    return read


def words(sentence):
    return [word for unit in sentence.bunsetsu for word in unit.morphemes]


@pytest.mark.parametrize("text", [KNP, CABOCHA, CONLLU])
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.rstrip().encode("utf-8-sig"),
    ],
)
def test_each_format_gives_the_same_sentence(read, tmp_path, text, save):
    first, second = read(save(text * 2))
    assert (first.line, second.line) == (1, text.count("\n") + 1)
    assert (second.text, second.file) == ("雨 が降った", str(tmp_path / "gold"))
    assert [(b.start, b.end, b.head) for b in second.bunsetsu] == [(0, 3, 1), (3, 6, -1)]
    assert [(w.start, w.end, w.lemma, w.pos, w.subpos) for w in words(second)] == [
        (0, 1, "雨", "名詞", "普通名詞"),
        (1, 2, " ", "特殊", "空白"),
        (2, 3, "が", "助詞", "格助詞"),
        (3, 6, "降る", "動詞", "*"),
    ]


@pytest.mark.parametrize("word", ["*", "+", "#", "@", "EOS", ",", "\\", "　", "#!"])
def test_words_that_look_like_marks(read, word):
    knp = f"* -1D\n{word} {word} {word} 特殊 1 記号 5 * 0 * 0 NIL\nEOS\n"
    cabocha = f"* 0 -1D\n{word}\t特殊,記号,*,*,*,*,*\nEOS\n"
    assert [read(text)[0].text for text in (knp, cabocha)] == [word, word]


def test_a_space_as_juman_writes_it(read):
    assert read("* -1D\n\\  \\  \\  特殊 1 空白 6 * 0 * 0 NIL\nEOS\n")[0].text == " "


@pytest.mark.parametrize(
    ("features", "expected"),
    [
        ("動詞,自立,*,*,一段,連用形,見る,ミ,ミ", ("見る", "ミ", "自立", "一段")),
        ('動詞,一般,*,*,上一段,連用形,ミル,見る,",",ミ,見る,,和', ("見る", "ミ", "一般", "上一段")),
        ("名詞,固有名詞,組織,*,*,*,*", ("見", "見", "固有名詞", "*")),
    ],
)
def test_features_of_other_dictionaries(read, features, expected):
    (word,) = words(read(f"* 0 -1D\n見\t{features}\nEOS\n")[0])
    assert (word.lemma, word.reading, word.subpos, word.inflection_type) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "gold: holds no sentences"),
        ("\n雨が降った。\n", "gold:2: not a KNP, CaboCha"),
        (KNP.replace("EOS\n", ""), "gold:1: .* no EOS"),
        (CABOCHA.replace("EOS\n", ""), "gold:1: .* no EOS"),
        (KNP.replace(" 助詞 9", ""), "gold:7: not a KNP word"),
        ("* 1D\n* -1D\nEOS\n", "gold:1: a bunsetsu has no words"),
        (CABOCHA.replace("が\t", "が "), "gold:4: not a CaboCha word"),
        (CONLLU.replace("BunsetuBILabel=I|", ""), "gold:3: no BunsetuBILabel"),
        (CONLLU.replace("\t3\t", "\t4\t"), "gold:2: head 4 is outside"),
        (CONLLU.replace("\tcase", ""), "gold:3: 9 columns"),
        ('{"text": "雨"', "gold:1: not JSON"),
        ('[\n{"text": "雨"}]', "gold:1: a JSON array"),
        ('{"text": "雨", "bunsetsu": [{"start": 0.5}]}', 'gold:1: "start" must be a whole'),
        ('{"text": 1}', 'gold:1: "text" must be a string'),
        ('{"text": "雨", "bunsetsu": [{"start": 0, "end": 2}]}', "gold:1: span 0-2"),
        pytest.param('{"text": ' + "[" * 100_000, "gold:1: nested too deeply", id="nesting"),
    ],
)
def test_bad_files_are_named_with_line_and_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_head_outside_the_sentence_is_left_out(read, caplog):
    (sentence,) = read(KNP.replace("* 1D", "* 2D"))
    assert [unit.head for unit in sentence.bunsetsu] == [None, -1]
    assert "gold:2: head 2 is outside" in caplog.text


def test_jsonl_gives_head_and_file_only_when_set():
    record = json.loads(format_jsonl(Sentence("雨", 2, 3, [Bunsetsu(0, 1, "N", 10)])))
    unit = {"start": 0, "end": 1, "pattern": "N", "cost": 10, "morphemes": []}
    assert record == {"text": "雨", "line": 2, "offset": 3, "bunsetsu": [unit]}


def test_jsonl_with_a_comment_and_whole_numbers_as_floats(read):
    (sentence,) = read('# note\n{"text": "雨", "bunsetsu": [{"start": 0.0, "end": 1.0}]}')
    assert [sentence.text[unit.start : unit.end] for unit in sentence.bunsetsu] == ["雨"]


def test_jsonl_gold_is_placed_at_its_record(read):
    (sentence,) = read("\n" + format_jsonl(Sentence("雨", 7, 3, file="news.txt")))
    assert (sentence.line, sentence.offset, sentence.file[-4:]) == (2, 0, "gold")


@given(st.text(st.sampled_from('雨"\\\n\r\0\x1c\x85\u2028\u2029\ud800😀'), min_size=1))
def test_jsonl_is_one_line_that_reads_back(text):
    word = Morpheme(0, len(text), text, "見る", "み", "動詞", "*", "母音動詞", "未然形", True)
    sentence = Sentence(text, 2, 3, [Bunsetsu(0, len(text), "V", 10, -1, [word])], "a.txt")
    (line,) = format_jsonl(sentence).encode().decode().splitlines()
    assert list(read_jsonl([line], "x")) == [sentence]


@pytest.mark.parametrize(
    ("name", "count"),
    [("wac-dev.knp.gz", 443), ("wac-train.knp.gz", 14_684), ("pud-wiki.conllu", 500)],
)
def test_real_files_are_read_whole(data, name, count):
    sentences = list(read_gold(data / "gold" / name))
    assert len(sentences) == count
    for sentence in sentences:
        assert all(a.end == b.start for a, b in pairwise(words(sentence)))
        assert all(sentence.text[w.start : w.end] == w.surface for w in words(sentence))


def test_the_two_gsd_files_have_the_same_text_and_bunsetsu(data):
    cabocha, conllu = (
        [(s.text, [b.end for b in s.bunsetsu]) for s in read_gold(data / f"gold/gsd-dev.{suffix}")]
        for suffix in ("cabocha", "conllu")
    )
    assert cabocha == conllu
    lines = (data / "gold/gsd-dev.conllu").read_text(encoding="utf-8").split("\n")
    stated = [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    assert [text for text, _ in conllu] == stated
