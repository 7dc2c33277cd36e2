"""The rules for readings, and the words that supplement jumandic."""

import lzma

import pytest

from costbuilder.errors import InputError
from costbuilder.lexicon.grammar import DATA, read_yaml
from costbuilder.lexicon.homographs import LEARNED_RULES, Rules, stem_of
from costbuilder.lexicon.jumandic import Tag, Word
from costbuilder.lexicon.numerals import numerals
from costbuilder.lexicon.supplement import ADDED_WORDS, MISSING_READINGS, supplemented

NOUN = Tag("名詞", "普通名詞")
PLAIN, PAST = (Tag("動詞", "*", "子音動詞ラ行", form) for form in ("基本形", "タ形"))


def word(surface, tag, lemma, reading):
    return Word(surface, tag, lemma, reading, "", 0, 0)


def write(path, *rows):
    path.write_bytes(lzma.compress("".join(f"{row}\n" for row in ("header", *rows)).encode()))


@pytest.fixture(scope="module")
def numbers():
    return numerals(read_yaml(DATA / "readings.yaml")["numerals"])


@pytest.mark.parametrize(
    ("number", "reading"),
    [
        ("十", "じゅう"),
        ("三百六十五", "さんびゃくろくじゅうご"),
        ("八千八百", "はっせんはっぴゃく"),
        ("一万二千", "いちまんにせん"),
        ("五十億", "ごじゅうおく"),
        ("一兆", "いっちょう"),
        ("一九八四", "せんきゅうひゃくはちじゅうよん"),
    ],
)
def test_numerals(numbers, number, reading):
    assert numbers[number] == reading


def test_a_stem_leaves_out_the_ending():
    assert stem_of(word("取った", PAST, "取る", "とった"), "とった") == "と"
    assert stem_of(word("汚れ", NOUN, "汚れ", "よごれ"), "よごれ") == "よごれ"


def test_words_are_added_read_and_removed(tmp_path):
    write(tmp_path / ADDED_WORDS, "滾る\tたぎる\t動詞\t取る\t900\t", "胡錦濤\t\t-\t\t0\t")
    write(tmp_path / MISSING_READINGS, "齧る\tかじる")
    known = [
        word("取る", PLAIN, "取る", "とる"),
        word("取った", PAST, "取る", "とった"),
        word("齧った", PAST, "齧る", "齧った"),
        word("胡錦濤", NOUN, "胡錦濤", "胡錦濤"),
    ]
    found = supplemented(known, {PLAIN: 1, PAST: 2}, tmp_path)
    assert [(one.surface, one.lemma, one.reading) for one in found[2:]] == [
        ("齧った", "齧る", "かじった"),
        ("滾る", "滾る", "たぎる"),
        ("滾った", "滾る", "たぎった"),
    ]


def test_the_order_of_rules(tmp_path):
    write(
        tmp_path / LEARNED_RULES,
        *(f"方\t名詞 普通名詞\tほう\t\t{left}\t\t\tほう" for left in ("学", "")),
    )
    written = [
        {"words": "方=かた", "left": "弱", "weak": True},
        {"words": "方=かた", "left": "二字 先"},
        {"words": "方=かた", "left": "後"},
    ]
    rules = Rules(written, tmp_path, [NOUN])
    groups = rules.groups_of(word("方", NOUN, "方", "ほう"), False)
    ordered = sorted(rule for group in groups for rule in rules.groups[group])
    assert [rule.left for rule in ordered] == ["二字", "後", "先", "学", "弱", ""]


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ({"words": "方=かた", "lft": "の"}, "item 1 has the unknown key lft"),
        ({"words": "方=かた", "left": "<名刺>"}, "neither a tag nor"),
        ({"words": "方=かた", "left": "あいうえおか"}, "neither a tag nor"),
    ],
)
def test_a_bad_rule_is_refused(tmp_path, item, cause):
    write(tmp_path / LEARNED_RULES)
    with pytest.raises(InputError, match=cause):
        Rules([item], tmp_path, [NOUN])
