import unicodedata

import numba
import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from costbuilder.text.addresses import address_end
from costbuilder.text.sentences import code_points, split_sentences


def split(text, whole_lines=False):
    spans = split_sentences(code_points(text), whole_lines)
    return [text[start:end] for start, end in zip(spans.start, spans.end, strict=True)]


@numba.njit
def compiled_address_end(chars, at, stop):
    return address_end(chars, at, stop)


@pytest.mark.parametrize(
    ("address", "rest"),
    [
        ("https://example.com/a?b=1", "にある。"),
        ("HTTP://EXAMPLE.COM/", " x"),
        ("ftp://example.com/a.txt", "."),
        ("www.example.com", "!?"),
        ("http://example.com/a_(b)", ")."),
        ("http://example.com/a", "(注)"),
        ("http://example.com", "（ａ）"),
        ("ｈｔｔｐ：／／ｅｘａｍｐｌｅ．ｃｏｍ／？ａ", "．次"),
        ("a.b+c@mail.example.co.jp", ".まで"),
        ("", "http://"),
        ("", "www...."),
        ("", "user@host"),
        ("", "10@1.5"),
        ("", "a@.com"),
        ("", "httpd"),
        ("", "雨"),
        ("", ""),
        ("", "a" * 65 + "@example.com"),
    ],
)
def test_address_end(address, rest):
    chars = code_points("は" + address + rest)
    assert compiled_address_end(chars, 1, len(chars)) == 1 + len(address)


def test_an_address_ends_at_stop():
    assert compiled_address_end(code_points("www.example.com"), 0, 7) == 7


@pytest.mark.parametrize(
    "marked",
    [
        "雨だ。|傘がない。",
        "雨だ。 　|傘がない｡|走る",
        "彼は「暑い。帰ろう」と言った。|外は雨だ。",
        "彼は「『暑い。』と言う。変だ」と言った。",
        '彼は"暑い。帰ろう"と言った。|雨だ。',
        "駅（北口だ。南ではない)で会う。|雨だ。",
        "「雨だ。|傘がない。",
        "「雨だ。|彼は「寒い。帰る」と言った。|夜だ。",
        "「雨だ(^^;。帰る」と言った。|夜だ。",
        "もう帰ろう。」と言った。|夜だ。」|朝だ。",
        "値は3.5である．|次に，和を求める．",
        "値は３．５である．|答えは７．|次だ．",
        "和を求める. |次に, 積を求める.",
        "　１．はじめに",
        "作者はＪ．Ｋ．スミスだ．",
        "Mr. Smithは.NETを使う。|雨だ。",
        "それは...違う...。|雨だ。",
        "社名はABC Inc.。|雨だ。",
        "詳細はhttps://example.com/1?=2!3にある。|雨だ。",
        "詳細はhttps://example.com/?q。|雨だ。",
        "本当！？|うそだ!!|なぜ?|知らない。。。|雨だ",
        "すごい！と思った。",
        "なぜ？　という声だ。",
        "すごい！|とても速い。",
        "まさか！の展開だ。",
        "着いた！|のどが渇いた。",
        "着いた！|どこだ。",
        "雨だ。|と、彼が来た。",
        "歌手の朝焼け。を呼ぶ。",
        "Go!ニュースとGo! JAPANを読む。",
        "！注意",
        "「寝よう。」|「まだ早い」 |「そうか？」",
        "「寝よう。」「まだ早い。」と話す。|夜だ。",
        "「寝よう。」|父は立った。",
        "「赤」「青」「白」三色の旗だ。",
        "「朝焼け。」公開",
        "朝焼け。の新曲と朝焼け。からの便り。|雨だ。",
        "晴れた♪|外に出る☆|暑い😊|帰る",
        "★印と♪の記号は★★だ。",
        "転んだ(苦笑)|痛いwww|寝るね(^^)ノ|明日だ(^^)|ノートを買う",
        "すまないm(_ _)m|雨だ！(^^)|傘だ。(笑)",
        "用いる(*)値と用いる(a^n)値と開くwww.a.jpとあるwindow幅",
        "すごい‼\ufe0f|雨だ。 \u0301|傘だ‼\u200d👧。",
        "雨\0だ\u2028よ。|\ud800",
    ],
)
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_sentence_ends(marked, form):
    expected = unicodedata.normalize(form, marked).split("|")
    assert split("".join(expected)) == expected


def test_places_in_a_block():
    spans = split_sentences(code_points("雨だ。「傘。\n\n風。雪」"))
    assert [column.tolist() for column in spans] == [
        [0, 3, 8, 10],
        [3, 6, 10, 12],
        [0, 0, 2, 2],
        [0, 3, 0, 2],
    ]


@pytest.mark.parametrize(
    ("text", "lines"),
    [("", []), ("\n", [""]), ("雨。風。\n\n雪", ["雨。風。", "", "雪"]), ("雨\n", ["雨"])],
)
def test_whole_lines(text, lines):
    assert split(text, whole_lines=True) == lines


@given(
    st.text('雨とのたア。．.！?‼♪^wm「」（)"、 \n\r1a@\u3099\u200d\ufe0f👧', max_size=40)
    | st.text()
)
def test_sentences_join_to_their_line_and_keep_graphemes(text):
    lines = text.split("\n")
    joined = [""] * len(lines)
    for start, end, line, offset in zip(*split_sentences(code_points(text)), strict=True):
        assert start < end
        assert offset == len(joined[line])
        assert offset in {found.start() for found in regex.finditer(r"\X", lines[line])}
        joined[line] += text[start:end]
    assert joined == lines


@pytest.mark.parametrize(
    ("unit", "sentences_per_unit"),
    [
        ("a", 0),
        ("a.", 0),
        ("a@", 0),
        ("www.a(", 0),
        ("。", 0),
        ("「", 0),
        ("「雨。", 1),
        ("👧", 0),
        ("w", 0),
        ("(^", 0),
    ],
)
def test_huge_lines(unit, sentences_per_unit):
    assert len(split(unit * 500_000)) == max(1, sentences_per_unit * 500_000)


def test_deep_nesting():
    assert len(split("「雨。" * 200_000 + "）" * 200_000 + "」" * 200_000 + "。雪")) == 2
