import pytest

from costbuilder import Analyzer, InputError
from costbuilder.lexicon.user_words import read_user_dictionary

WORDS = """\
東京大学,組織名,トウキョウダイガク
京都,地名,みやこ
となりの山田
ズグる,動詞,ずぐる
ヌモい,形容詞
New York,地名
ＸＹ商事,organization,,"エックスワイ商事,本店"
"""


@pytest.fixture(scope="module", params=[{}, {"scoring": "paper"}, {"method": "backward"}])
def words(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words.csv"
    path.write_text(WORDS, "utf-8")
    analyzer = Analyzer(user_dict=path, **request.param)
    return lambda text: [w for b in analyzer.analyze(text)[0].bunsetsu for w in b.morphemes]


@pytest.mark.parametrize(
    "expected",
    ["東京大学/へ", "となりの山田/を/見た", "東京/都/へ", "New  York/へ", "XY商事/が", "ｽﾞｸﾞったら"],
)
def test_a_word_wins_where_it_fits(words, expected):
    assert [word.surface for word in words(expected.replace("/", ""))] == expected.split("/")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("東京大学へ", ("東京大学", "とうきょうだいがく", "組織名", "*")),
        ("京都へ", ("京都", "みやこ", "地名", "*")),
        ("XY商事が", ("エックスワイ商事,本店", "XY商事", "組織名", "*")),
        ("ズグった", ("ズグる", "ずぐった", "*", "タ形")),
        ("ヌモくない", ("ヌモい", "ヌモく", "*", "基本連用形")),
    ],
)
def test_a_word_has_what_its_row_says(words, text, expected):
    word = words(text)[0]
    assert (word.lemma, word.reading, word.subpos, word.inflection_form) == expected
    assert not word.unknown


@pytest.mark.parametrize(
    "saved",
    [
        WORDS.encode("utf-8-sig"),
        WORDS.replace("\n", "\r\n,,,\r\n").encode("cp932"),
        (
            "メモ,word,pos,reading,lemma\n" + "".join(f"a,{row}\n" for row in WORDS.splitlines())
        ).encode(),
        ("単語,品詞,読み,原形\n" + WORDS).encode("utf-16"),
        WORDS.replace(",本", "、").replace(",", "\t").replace("、", ",本").encode(),
        WORDS.replace(",本", "、").replace(",", ";").replace("、", ",本").encode(),
    ],
)
def test_however_it_was_saved(tmp_path, saved):
    (tmp_path / "clean.csv").write_text(WORDS, "utf-8")
    (tmp_path / "saved.csv").write_bytes(saved)
    clean, found = (read_user_dictionary(tmp_path / f"{name}.csv") for name in ("clean", "saved"))
    assert list(found.words) == list(clean.words)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("雨,名士", "unknown part of speech 名士"),
        (",名詞", "the word is empty"),
        ("走って,動詞", "dictionary form"),
        ("雨,名詞,あめ,雨,天気", "more than the 4 columns"),
        ('"雨,名詞\n風', "a quoted cell is not closed"),
        ("雨" * 101, "longer than 100"),
    ],
)
def test_a_bad_row_is_named_by_its_line(tmp_path, row, message):
    (tmp_path / "words.csv").write_text(f"風\n\n{row}\n", "utf-8")
    with pytest.raises(InputError, match=f"words.csv:3: .*{message}"):
        read_user_dictionary(tmp_path / "words.csv")


def test_an_empty_file_changes_nothing(tmp_path):
    (tmp_path / "words.csv").touch()
    text = "東京大学へ行く"
    assert Analyzer(user_dict=tmp_path / "words.csv").analyze(text) == Analyzer().analyze(text)
