"""Which words are found in a few dozen uses, and what is not taken for a word."""

import random

import pytest
from word_uses import I_TYPE, KA, NA, NOUN, RA, SURU, VOWEL, uses

from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.lattice.build import batch_of
from costbuilder.mining.new_words import evidence
from costbuilder.mining.new_words.choice import fitting_stems
from costbuilder.mining.new_words.spelling import spell_words

WORDS = [
    ("ポルタニア", NOUN, "ポルタニア", "名詞"),
    ("ぽよみん", NOUN, "ぽよみん", "名詞"),
    ("もふりん", NOUN, "もふりん", "名詞"),
    ("とろぴか", NOUN, "とろぴか", "名詞"),
    ("ゆるピカ", NOUN, "ゆるピカ", "名詞"),
    ("ガチ勢", NOUN, "ガチ勢", "名詞"),
    ("霧猫", NOUN, "霧猫", "名詞"),
    ("ｿﾞﾙﾀﾞﾝ", NOUN, "ゾルダン", "名詞"),
    ("リポルタ", NOUN + SURU, "リポルタ", "サ変名詞"),
    ("霧活", NOUN + SURU, "霧活", "サ変名詞"),
    ("ポヨ", RA, "ポヨる", "子音動詞ラ行"),
    ("タピ", RA, "タピる", "子音動詞ラ行"),
    ("ぐぐ", RA, "ぐぐる", "子音動詞ラ行"),
    ("ぴよ", RA, "ぴよる", "子音動詞ラ行"),
    ("沼", RA, "沼る", "子音動詞ラ行"),
    ("dis", RA, "disる", "子音動詞ラ行"),
    ("ゾワめ", VOWEL, "ゾワめる", "母音動詞"),
    ("モヤつ", KA, "モヤつく", "動詞"),
    ("ゾモ", I_TYPE, "ゾモい", "形容詞"),
    ("ちる", I_TYPE, "ちるい", "形容詞"),
    ("バブ", I_TYPE, "バブい", "形容詞"),
    ("チルチル", NA, "チルチルだ", "形容詞"),
    ("ふわとろ", NA, "ふわとろだ", "形容詞"),
]


@pytest.fixture(scope="module")
def engine():
    return load_engine(Settings())


def collected(engine, sentences):
    collector, batch = evidence.Collector(engine), batch_of(sentences)
    collector.add(batch, engine.run(batch).analysis)
    return collector


def found(engine, sentences):
    stems = fitting_stems([collected(engine, sentences).rows()])
    return spell_words(stems, dict(enumerate(sentences)), engine.lexicon)


@pytest.mark.parametrize(("stem", "frames", "word", "pos"), WORDS, ids=[one[2] for one in WORDS])
def test_a_few_dozen_uses_give_the_word_and_nothing_else(engine, stem, frames, word, pos):
    words = found(engine, uses(stem, frames))
    assert [one[:2] for one in words] == [(word, pos)]
    assert stem in words[0].example


def test_frequency_counts_the_uses(engine):
    assert found(engine, uses("ポルタニア", NOUN) * 2)[0].frequency == 60


@pytest.mark.parametrize(
    ("stem", "frames"),
    [
        *((stem, NOUN) for stem in ("学校", "国際会議", "経済政策", "ホテルサービス", "田中さん")),
        *((stem, NOUN) for stem in ("お店", "各局", "高さ", "この本", "研究者", "子どもたち")),
        ("走", RA),
        ("ググ", RA),
        ("勉強でき", VOWEL),
        ("食べ", VOWEL),
        ("食べ始め", VOWEL),
        ("高", I_TYPE),
        ("静か", NA),
        ("勉強", NOUN + SURU),
    ],
)
def test_known_words_and_their_compounds_are_not_new(engine, stem, frames):
    assert found(engine, uses(stem, frames)) == []


@pytest.mark.parametrize("ending", ["ありません", "いません", "あります", "される"])
def test_an_auxiliary_out_of_its_place_is_not_new(engine, ending):
    befores, afters = (
        ("", "「", "問題", "時間が", "それは"),
        ("。", "が。", "と言う。", "か。", "ので。"),
    )
    assert found(engine, [one + ending + other for one in befores for other in afters]) == []


def test_a_compound_of_a_new_word_is_not_another(engine):
    stems = ("ポルタニア", "ポルタニアホテル", "ポルタニア市場")
    sentences = [one for stem in stems for one in uses(stem, NOUN)]
    assert [word.word for word in found(engine, sentences)] == ["ポルタニア"]


def test_a_repeated_sentence_neither_makes_a_word_nor_hides_one(engine):
    repeated = ["ぽよみんがぽよみんをぽよみんにぽよみんのポヨるポヨったポヨらないと言う。"] * 2000
    assert found(engine, repeated) == []
    words = found(engine, ["ポルタニアぁ。"] * 2000 + uses("ポルタニア", NOUN))
    assert [word.word for word in words] == ["ポルタニア"]


def test_shards_and_ranges_do_not_change_the_result(engine, tmp_path, monkeypatch):
    sentences = [one for stem, frames, _, _ in WORDS for one in uses(stem, frames)]
    random.Random(0).shuffle(sentences)
    firsts = range(0, len(sentences), 97)
    paths = [tmp_path / str(first) for first in firsts]
    for first, path in zip(firsts, paths, strict=True):
        collected(engine, sentences[first : first + 97]).write(path)
    whole = found(engine, sentences)
    monkeypatch.setattr(evidence, "MAX_ROWS", 100)
    stems = fitting_stems(evidence.summed_shards(paths, firsts))
    assert spell_words(stems, dict(enumerate(sentences)), engine.lexicon) == whole
    assert {word.word for word in whole} == {word for _, _, word, _ in WORDS}
