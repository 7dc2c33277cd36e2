import shutil
from dataclasses import replace

import numpy as np
import pytest
import yaml

from costbuilder.errors import InputError
from costbuilder.lexicon import arrays
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.compiler import compile_lexicon
from costbuilder.lexicon.compounds import Speller, spellings
from costbuilder.lexicon.endings import cut_word
from costbuilder.lexicon.grammar import DATA, Grammar
from costbuilder.lexicon.jumandic import Tag, Word
from costbuilder.lexicon.labels import holds, mentioned, with_defined
from costbuilder.lexicon.relations import compile_relations
from costbuilder.lexicon.store import load_details, load_lexicon
from costbuilder.text.strings import string_at


@pytest.fixture(scope="module")
def grammar():
    return Grammar.read()


@pytest.fixture
def grammar_copy(tmp_path):
    return shutil.copytree(DATA, tmp_path / "data")


def word(surface, tag, lemma=None, context=0, cost=0, notes=""):
    return Word(surface, Tag(*tag.split()), lemma or surface, surface, notes, context, cost)


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("動詞", True),
        ("名詞", False),
        ("動詞 タ形", True),
        ("動詞 基本形", False),
        ("名詞|動詞 =降る", True),
        ("!名詞", True),
        ("!名詞|動詞", False),
        ("動詞 !タ形", False),
        (["名詞", "動詞 タ形"], True),
        (["名詞", "動詞 基本形"], False),
        ([], False),
        ("=!", False),
    ],
)
def test_conditions(condition, expected):
    assert holds(condition, frozenset({"動詞", "タ形", "=降る"})) is expected


def test_labels_that_conditions_mention():
    assert set(mentioned(["a !b|c", ["=!|d", "a"]])) == {"a", "b", "c", "d", "=!"}


def test_a_definition_builds_on_earlier_ones():
    definitions = {"verbal": "動詞", "past": "verbal タ形", "other": "!verbal"}
    labels = frozenset({"動詞", "タ形"})
    assert with_defined(labels, definitions) == labels | {"verbal", "past"}


@pytest.mark.parametrize(
    ("surface", "expected"),
    [
        ("の", {"hiragana", "length1"}),
        ("すごーい", {"hiragana"}),
        ("天気", {"kanji", "length2"}),
        ("データ", {"katakana"}),
        ("DNA", {"letters"}),
    ],
)
def test_a_word_is_labelled_by_script_and_length(grammar, surface, expected):
    names = {"hiragana", "katakana", "kanji", "letters", "length1", "length2"}
    naming_all = replace(grammar, words=grammar.words | {"ignored": sorted(names)})
    assert naming_all.labels(word(surface, "名詞")) & names == expected


def test_a_misspelt_label_is_an_error(grammar_copy):
    def edit(name, change):
        path = grammar_copy / f"{name}.yaml"
        content = yaml.safe_load(path.read_bytes())
        change(content)
        path.write_bytes(yaml.safe_dump(content, sort_keys=False, encoding="utf-8"))

    # All in one copy, since the check has to read the dictionary.
    rule = {"left": "名詞", "right": "動詞 !=すうる", "join": "free"}
    edit("grammar", lambda content: content["rules"].append(rule))
    edit("grammar", lambda content: content["labels"].update(extra="名詞|名刺詞"))
    edit("match_rules", lambda content: content["rules"].append(rule | {"right": "typo1"}))
    edit("function_words", lambda content: content[0].update(after=["名詞", "typo2"]))
    edit("words", lambda content: content["ignored"].append("typo3"))
    with pytest.raises(InputError) as raised:
        compile_lexicon(Grammar.read(grammar_copy))
    assert str(raised.value).startswith(str(grammar_copy))
    assert str(raised.value).endswith("the label =すうる, typo1, typo2, typo3, 名刺詞")


@pytest.mark.parametrize(
    ("rule", "key"),
    [
        ({"left": "any", "jion": "free"}, "jion"),
        ({"lfet": "begin", "join": "free"}, "lfet"),
        ({"units": "lnog", "join": "free"}, "units"),
        ({"join": "fre"}, "join"),
    ],
)
def test_a_misspelt_key_or_value_of_a_rule_is_an_error(grammar_copy, rule, key):
    path = grammar_copy / "match_rules.yaml"
    path.write_text(yaml.safe_dump(yaml.safe_load(path.read_bytes()) | {"rules": [rule]}))
    with pytest.raises(InputError, match=rf"match_rules\.yaml: .*{key}"):
        compile_relations(Grammar.read(grammar_copy), [frozenset({"any"})])


def test_bad_yaml_is_named_with_its_line(grammar_copy):
    (grammar_copy / "grammar.yaml").write_text("rules: []\nlabels: a: b\n")
    with pytest.raises(InputError, match=r"grammar\.yaml:2: "):
        Grammar.read(grammar_copy)


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        ("に よって", ["に よって"]),
        ("こと (が|は|) ある", ["こと が ある", "こと は ある", "こと ある"]),
        ("(a|b) (c|d):tag", ["a c:tag", "a d:tag", "b c:tag", "b d:tag"]),
        ("(a|b (c|d))", ["a", "b c", "b d"]),
    ],
)
def test_choices_are_expanded(notation, expected):
    assert {" ".join(tokens) for tokens in spellings(notation)} == set(expected)


@pytest.fixture
def speller(grammar):
    words = [
        word("に", "助詞 格助詞", context=1, cost=10),
        word("に", "名詞 普通名詞", context=2, cost=5),
        word("よる", "動詞 * ラ行 基本形", "よる", 3, 100),
        word("よって", "動詞 * ラ行 テ形", "よる", 3, 100),
        word("よら", "動詞 * ラ行 未然形", "よる", 3, 100),
        word("より", "動詞 * ラ行 連用形", "よる", 3, 100),
        word("よた", "動詞 * 母音 タ形", "よる", 3, 100),
        word("ない", "接尾辞 * イ形 基本形", "ない"),
        word("なく", "接尾辞 * イ形 連用形", "ない"),
        word("まして", "接尾辞 * ます型 テ形", "ます"),
    ]
    connection = np.zeros((4, 4), np.int16)
    connection[3, 2] = 50  # a verb after the noun
    connection[1, 3] = 70  # the particle after a verb
    variants = {"negative": {"未然形": "ない*"}, "polite": {"テ形": {"連用形": "まして"}}}
    return Speller(words, connection, replace(grammar, words={"variants": variants}))


@pytest.mark.parametrize(
    ("notation", "polite", "expected"),
    [
        ("に よって", False, "に/よって"),
        ("に よって", True, "に/よって に/より/まして"),
        ("に よる", True, "に/よる"),
        ("に よる*", False, "に/よる に/よって に/よら に/より"),
        ("(に|) よる~", False, "に/よら/ない に/よら/なく よら/ない よら/なく"),
    ],
)
def test_variants_of_a_compound(speller, notation, polite, expected):
    phrases = speller.phrases(notation, 0, polite)
    found = ["/".join(part.surface for part in phrase) for phrase in phrases]
    assert sorted(found) == sorted(expected.split())


@pytest.mark.parametrize(
    ("notation", "context", "pos", "cost"),
    [
        ("に", 0, "名詞", 5),
        ("に:格助詞", 0, "助詞", 10),
        ("に よる", 0, "助詞", 110),
        ("に よる", 3, "名詞", 155),
    ],
)
def test_the_cheapest_homograph_in_its_context_is_taken(speller, notation, context, pos, cost):
    (phrase,) = speller.phrases(notation, context, False)
    assert (phrase[0].tag.pos, speller.cost(phrase)) == (pos, cost)


@pytest.mark.parametrize("token", ["へ", "に:動詞"])
def test_a_compound_of_an_unknown_word_is_an_error(speller, token):
    with pytest.raises(InputError, match=rf"function_words\.yaml: .*{token}"):
        list(speller.phrases(f"{token} よる", 0, False))


@pytest.mark.parametrize(
    ("surface", "lemma", "inflection", "ending", "tail"),
    [
        ("雨", "雨", "* *", "", ""),
        ("降った", "降る", "子音動詞ラ行 タ形", "っ", "た"),
        ("降る", "降る", "子音動詞ラ行 基本形", "る", ""),
        ("願わ", "願う", "子音動詞ワ行 未然形", "わ", ""),
        ("読んで", "読む", "子音動詞マ行 タ系連用テ形", "ん", "で"),
        ("書けば", "書く", "子音動詞カ行 基本条件形", "け", "ば"),
        ("書いたら", "書く", "子音動詞カ行 タ系条件形", "い", "たら"),
        ("見た", "見る", "母音動詞 タ形", "", "た"),
        ("見たり", "見る", "母音動詞 タ系連用タリ形", "", "たり"),
        ("した", "する", "サ変動詞 タ形", "し", "た"),
        ("きた", "くる", "カ変動詞 タ形", "き", "た"),
        ("ない", "ない", "イ形容詞アウオ段 基本形", "い", ""),
        ("高かった", "高い", "イ形容詞アウオ段 タ形", "かっ", "た"),
        ("静かな", "静かだ", "ナ形容詞 ダ列基本連体形", "な", ""),
    ],
)
def test_endings(grammar, surface, lemma, inflection, ending, tail):
    cut = cut_word(word(surface, f"* * {inflection}", lemma), grammar.words["inflection"])
    assert cut == (ending, tail, False)


def test_an_ending_that_is_an_auxiliary(grammar):
    quiet = word("静かであった", "形容詞 * ナ形容詞 デアル列タ形", "静かだ")
    assert cut_word(quiet, grammar.words["inflection"]) == ("であっ", "た", True)


@pytest.mark.parametrize(
    ("text", "folded"),
    [("ﾃﾞｰﾀ", "データ"), ("か\u3099", "が"), ("Ａ１，", "A1,"), ("⾬", "雨"), ("㍿①", "㍿①")],
)
def test_folding(text, folded):
    assert fold(text) == folded


def compound_function_words(units):
    details = load_details()
    entries, structures = details.entries, details.structures
    chosen = (entries["role"] == arrays.FUNCTION) & (structures["part_count"] > 1)
    chosen &= (entries["conventions"] & load_lexicon(units).convention) > 0
    return {string_at(details.kept, suffix) for suffix in structures["suffix"][chosen]}


def test_compound_function_words_are_on_the_papers_scale():
    long, kyoto = map(compound_function_words, ("long", "kyoto"))
    assert len(long | kyoto) >= 1700
    assert {"によって", "によりまして", "について", "かどうか"} <= long
    assert "によって" not in kyoto


def test_unknown_units_are_an_error():
    with pytest.raises(InputError, match="long or kyoto, not 'short'"):
        load_lexicon("short")
