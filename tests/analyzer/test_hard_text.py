"""The shipped models on text that breaks analyzers. | parts the bunsetsu."""

import unicodedata
from itertools import accumulate

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from costbuilder import Analyzer, InputError


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer()


def split(sentence):
    return "|".join(sentence.text[bunsetsu.start : bunsetsu.end] for bunsetsu in sentence.bunsetsu)


def words(sentence):
    return [word for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes]


def assert_covered(sentence):
    edges = set(accumulate(map(len, regex.findall(r"\X", sentence.text)), initial=0))
    at = 0
    for bunsetsu in sentence.bunsetsu:
        assert bunsetsu.start == at
        for word in bunsetsu.morphemes:
            assert word.start == at < word.end
            assert word.end in edges
            assert word.surface == sentence.text[word.start : word.end]
            at = word.end
        assert bunsetsu.end == at > bunsetsu.start
        assert sentence.text[bunsetsu.start : bunsetsu.end].strip() or sentence.text.isspace()
    assert at == len(sentence.text)


@pytest.mark.parametrize(
    "expected",
    [
        "市によって|運営される",
        "いつか|この|町へ|戻る",
        "マリオ・ロッシ監督の|新作だ",
        "1,280.5万円を|寄付した",
        "１，２８０．５万円を|寄付した",
        "詳細は|https://example.com/a?b=1に|ある。",
        "連絡は|info@example.co.jpまで|お願いします。",
        "ﾃﾞｰﾀﾍﾞｰｽを|更新した",
        "👨‍👩‍👧で|行く",
        "葛\U000e0100飾区に|住む",
        "㍿山田が|㌔単位で|売る",
        "New York　で |会う",
        "\t雨が\t|降る ",
        "すごいぞ〜〜〜",
        "すごいぞーーー",
        "彼は|「暑い。|帰ろう」と|言った。",
        '彼は|"名人"と|呼ばれた',
        "願わぬことはないが、",
        "窓口まで|お越しくださいませ",
    ],
)
def test_splits(analyzer, expected):
    (sentence,) = analyzer.analyze(expected.replace("|", ""))
    assert split(sentence) == expected
    assert_covered(sentence)


def test_the_other_convention():
    (sentence,) = Analyzer(units="kyoto").analyze("彼によって増えたという")
    assert split(sentence) == "彼に|よって|増えたと|いう"


@pytest.mark.parametrize(
    "word", ["https://example.com/a?b=1。", "taro.yamada@example.com", "1,280.5万"]
)
def test_one_morpheme(analyzer, word):
    (sentence,) = analyzer.analyze(f"答えは{word}" + "だ" * (word[-1] != "。"))
    assert word.rstrip("。") in [found.surface for found in words(sentence)]


@pytest.mark.parametrize(
    ("odd", "plain"),
    [
        ("ﾃﾞｰﾀﾍﾞｰｽをﾊﾟｿｺﾝで更新した", "データベースをパソコンで更新した"),
        (unicodedata.normalize("NFD", "学生がパンを学んだ"), "学生がパンを学んだ"),
        ("ＮＡＳＡが２０年で", "NASAが20年で"),
        ("葛\U000e0100飾区に住む", "葛飾区に住む"),
    ],
)
def test_another_spelling_gives_the_same_words(analyzer, odd, plain):
    def described(text):
        (sentence,) = analyzer.analyze(text)
        assert_covered(sentence)
        return [
            (
                bunsetsu.pattern,
                [(unicodedata.normalize("NFKC", w.lemma), w.pos) for w in bunsetsu.morphemes],
            )
            for bunsetsu in sentence.bunsetsu
        ]

    assert described(odd) == described(plain)


@pytest.mark.parametrize(
    "sentences",
    [["「雨だ。", "傘がない。"], ["値は3.5である．", "次に，和を求める．"]],
)
def test_sentence_ends(analyzer, sentences):
    assert [found.text for found in analyzer.analyze("".join(sentences))] == sentences


def test_words_have_their_tags_and_a_compound_comes_apart(analyzer):
    (sentence,) = analyzer.analyze("国際宇宙基地によってゾルグバが育った")
    found = [(w.surface, w.lemma, w.reading, w.pos, w.unknown) for w in words(sentence)]
    assert found == [
        ("国際", "国際", "こくさい", "名詞", False),
        ("宇宙", "宇宙", "うちゅう", "名詞", False),
        ("基地", "基地", "きち", "名詞", False),
        ("に", "に", "に", "助詞", False),
        ("よって", "よる", "よって", "動詞", False),
        ("ゾルグバ", "ゾルグバ", "ゾルグバ", "名詞", True),
        ("が", "が", "が", "助詞", False),
        ("育った", "育つ", "そだった", "動詞", False),
    ]
    last = words(sentence)[-1]
    assert (last.inflection_type, last.inflection_form) == ("子音動詞タ行", "タ形")


def test_a_kanji_is_read_by_whether_it_stands_alone(analyzer):
    (sentence,) = analyzer.analyze("国は加盟国だ")
    assert [word.reading for word in words(sentence) if word.surface == "国"] == ["くに", "こく"]


@pytest.mark.parametrize("piece", ["あ", "a", "1", "😀", "の", "「", " ", "雨が降る", "\u0301"])
def test_a_very_long_line(analyzer, piece):
    (sentence,) = analyzer.analyze(text := piece * (100_000 // len(piece)))
    assert "".join(word.surface for word in words(sentence)) == text


def test_a_sentence_past_the_limit_is_refused(analyzer):
    with pytest.raises(InputError, match=":2: a sentence is longer than 5,000,000"):
        analyzer.analyze("雨\n" + "あ" * 5_000_001)


TRICKY = "雨がのでた。「」 　\t\0\u2028\u3099\u200d\ufe0f👧🇯🇵ｶﾞ㌔1,.a'\"〜ー한"


@given(st.lists(st.text(st.characters(exclude_characters="\r\n") | st.sampled_from(TRICKY))))
def test_any_text_is_covered(analyzer, lines):
    text = "".join(line + "\n" for line in lines)
    found = analyzer.analyze(text)
    for sentence in found:
        assert_covered(sentence)
    for number, line in enumerate(lines, 1):
        assert "".join(one.text for one in found if one.line == number) == line
    assert [one.text for one in analyzer.analyze(text, lines=True)] == (lines or [""])
