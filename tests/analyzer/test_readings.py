"""Readings and lemmas, as the analyzer chooses them in context."""

import pytest

from costbuilder import Analyzer


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer()


def words(analyzer, text):
    sentences = analyzer.analyze(text, lines=True)
    return [word for one in sentences for unit in one.bunsetsu for word in unit.morphemes]


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("一人", "ひとり"),
        ("十一人", "じゅういちにん"),
        ("四人", "よにん"),
        ("二十日", "はつか"),
        ("十四日", "じゅうよっか"),
        ("四月一日", "しがつついたち"),
        ("一本", "いっぽん"),
        ("二本", "にほん"),
        ("三本", "さんぼん"),
        ("六百匹", "ろっぴゃっぴき"),
        ("八千円", "はっせんえん"),
        ("二〇二四年", "にせんにじゅうよねん"),
        ("3本", "3ぼん"),
        ("３本", "３ぼん"),
        ("6匹", "6ぴき"),
        ("0個", "0こ"),
        ("株式会社", "かぶしきがいしゃ"),
        ("会社の", "かいしゃの"),
        ("株式市場", "かぶしきしじょう"),
        ("多くの方が来た", "おおくのかたがきた"),
        ("国境を越えた", "こっきょうをこえた"),
        ("閣議を開いた", "かくぎをひらいた"),
        ("令和", "れいわ"),
        ("立憲主義", "りっけんしゅぎ"),
        ("コロナ禍で", "コロナかで"),
    ],
)
def test_readings(analyzer, text, reading):
    def hiragana(kana):
        return kana.replace("コロナ", "ころな")

    assert hiragana("".join(word.reading for word in words(analyzer, text))) == hiragana(reading)


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("春がきた", "くる"),
        ("米国に行った", "行く"),
        ("米国に行ったところ", "行く"),
        ("調査を行ったことがある", "行う"),
        ("衆院を通った", "通る"),
        ("彼はそういった", "いう"),
        ("お待ちしています", "待つ"),
    ],
)
def test_lemmas(analyzer, text, lemma):
    assert lemma in [word.lemma for word in words(analyzer, text)]


def test_a_context_ends_with_its_sentence(analyzer):
    assert [word.reading for word in words(analyzer, "三\n本\n")] == ["さん", "ほん"]


@pytest.mark.parametrize(
    ("text", "names"), [("習近平主席が", ["習", "近平"]), ("藤井聡太八冠が", ["藤井", "聡太"])]
)
def test_names_are_cut_after_the_family_name(analyzer, text, names):
    assert [word.surface for word in words(analyzer, text) if word.subpos == "人名"] == names


@pytest.mark.parametrize(
    ("text", "subpos"), [("ヌポリャカも安い", "普通名詞"), ("ヌポリャカ氏が来た", "人名")]
)
def test_an_unknown_word_is_a_person_only_by_its_context(analyzer, text, subpos):
    first = words(analyzer, text)[0]
    assert (first.surface, first.subpos, first.unknown) == ("ヌポリャカ", subpos, True)


def test_a_users_reading_is_kept(tmp_path):
    (tmp_path / "words.csv").write_text("word,pos,reading\n市場,名詞,いちば\n", "utf-8")
    analyzer = Analyzer(user_dict=tmp_path / "words.csv")
    assert words(analyzer, "株式の市場が")[2].reading == "いちば"
