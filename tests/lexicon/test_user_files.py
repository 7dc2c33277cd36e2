"""User dictionaries made for other tools. The words are made up, and the rows model-written."""

import pytest
from workbook_files import save_workbook

from costbuilder import Analyzer
from costbuilder.lexicon import extension, store, user_words
from costbuilder.lexicon.user_words import read_user_dictionary

FIRM = ("ヌモ商会", "組織名", "ぬもしょうかい")
NAME = ("ヌモ商会", "固有名詞", "ぬもしょうかい")
UNIDIC = "ヌモ商会,1,1,9,名詞,固有名詞,一般,*,*,*,ヌモショウカイ,ヌモ商会,"
UNIDIC += "ヌモ商会,ヌモショーカイ,ヌモ商会,ヌモショーカイ,固"
IPADIC = "ヌモ商会,1288,1288,-500,名詞,固有名詞,組織,*,*,*,ヌモ商会,ヌモショウカイ,ヌモショーカイ"


@pytest.fixture
def read(tmp_path):
    def words(text):
        (tmp_path / "words.csv").write_text(text, "utf-8")
        found = read_user_dictionary(tmp_path / "words.csv").words
        return [(word.key, word.model.partition(":")[2], word.reading) for word in found]

    return words


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (IPADIC, FIRM),
        (IPADIC.replace("1288,1288,-500", "1.288E+03,n/a,(500)"), FIRM),
        (IPADIC.replace("1288,1288,-500", ",,") + ",追加", FIRM),
        ("表層形,左文脈ID,右文脈ID,コスト,品詞,品詞細分類1\n" + IPADIC, FIRM),
        ("ヌモ商会,0,0,0,名詞,組織名,*,*,ヌモ商会,ぬもしょうかい,*", FIRM),
        (UNIDIC, NAME),
        (UNIDIC + ",*,*,*,*,*,*,体,ヌモショウカイ,ヌモショウカイ,*,*,*,*,*,1,2", NAME),
        (
            "ヌモ商会,1,1,9,ヌモ商会,名詞,固有名詞,一般,*,*,*,ヌモショウカイ,ヌモ商会,*,*,*,*,*",
            NAME,
        ),
        (
            "A\\u002cB,1,1,9,A\\u002cB,名詞,固有名詞,地名,一般,*,*,エービー,*,*,A,*,*,*",
            ("A,B", "地名", "えーびー"),
        ),
        ("ヌモ商会,カスタム名詞,ヌモショウカイ", ("ヌモ商会", "普通名詞", "ぬもしょうかい")),
        ("ヌモ商会,ヌモ 商会,ヌモ ショウカイ,カスタム組織", FIRM),
        ("ヌモ商会，組織名，ぬもしょうかい", FIRM),
        ("ヌモ商会,組織名、ぬもしょうかい", FIRM),
        ("読み，単語，品詞\nぬもしょうかい，ヌモ商会，組織名", FIRM),
        ("１，２－ヌモ,名詞", ("1,2-ヌモ", "普通名詞", "")),
        ("社名の表\n\nWord,Part of speech,reading\nヌモ商会,組織名,ぬもしょうかい", FIRM),
        (
            "word,pos,reading,frequency,example\nヌモ商会,組織名,ぬもしょうかい,12,ヌモ商会、単語",
            FIRM,
        ),
        ("ヌモる,動詞-一般", ("ヌモる", "子音動詞ラ行", "")),
        ("ヌベる,ラ行五段,ぬべる", ("ヌベる", "子音動詞ラ行", "ぬべる")),
        ("ヌモする,動詞", ("ヌモする", "サ変動詞", "")),
        ("ヌモな,形容動詞,ぬもな", ("ヌモだ", "ナ形容詞", "ぬもだ")),
        ("ぬだ,,,1,名詞,形容動詞語幹,*,*,*,*,ぬだ,ヌダ,ヌダ", ("ぬだだ", "ナ形容詞", "ぬだだ")),
        ("ヌモだ,0,0,0,形容詞,*,ナ形容詞,基本形,ヌモだ,ぬもだ,*", ("ヌモだ", "ナ形容詞", "ぬもだ")),
        (
            "ヌベっ,,,1,動詞,自立,*,*,五段・ラ行,連用タ接続,ヌベる,ヌベッ,ヌベッ",
            ("ヌベる", "子音動詞ラ行", "ぬべる"),
        ),
    ],
)
def test_a_layout_is_read_in_silence(read, caplog, text, expected):
    assert read(text) == [expected]
    assert not caplog.messages


def test_the_listed_forms_make_one_word_and_may_tell_its_inflection(read):
    row = "ヌモ{0}{1},1,1,9,動詞,一般,*,*,五段-カ行,{2},ヌモイク,"
    row += "ヌモ{0}く,ヌモ{0}{1},ヌモ,ヌモ{0}く,ヌモイク,和"
    forms = [
        ("行", "か", "未然形-一般"),
        ("行", "く", "終止形-一般"),
        ("行", "っ", "連用形-促音便"),
    ]
    forms += [
        ("居", "い", "連用形-イ音便"),
        ("居", "く", "終止形-一般"),
        ("居", "く", "連体形-一般"),
    ]
    assert read("\n".join(row.format(*form) for form in forms)) == [
        ("ヌモ行く", "子音動詞カ行促音便形", "ぬもいく"),
        ("ヌモ居く", "子音動詞カ行", "ぬもいく"),
    ]


def test_every_class_inflects_in_a_sentence(tmp_path):
    classes = [
        ("動詞,自立", "一段", "ヌベる", "ヌベた"),
        ("動詞,自立", "五段・ラ行", "ズベる", "ズベった"),
        ("動詞,自立", "五段・カ行イ音便", "ヌモく", "ヌモいた"),
        ("動詞,自立", "五段・カ行促音便", "ヌモ行く", "ヌモ行った"),
        ("動詞,自立", "五段・ガ行", "ヌモぐ", "ヌモいだ"),
        ("動詞,自立", "五段・サ行", "ヌモす", "ヌモした"),
        ("動詞,自立", "五段・タ行", "ヌモつ", "ヌモった"),
        ("動詞,自立", "五段・ナ行", "ヌパぬ", "ヌパんだ"),
        ("動詞,自立", "五段・バ行", "ヌピぶ", "ヌピんだ"),
        ("動詞,自立", "五段・マ行", "ヌプむ", "ヌプんだ"),
        ("動詞,自立", "五段・ワ行促音便", "ヌペう", "ヌペった"),
        ("動詞,自立", "五段・ワ行ウ音便", "ヌポう", "ヌポうた"),
        ("動詞,自立", "五段・ラ行特殊", "ヌモさる", "ヌモさった"),
        ("動詞,自立", "サ変・−スル", "ヌガする", "ヌガした"),
        ("動詞,自立", "サ変・−ズル", "ヌギずる", "ヌギじた"),
        ("動詞,自立", "カ変・クル", "ヌモてくる", "ヌモてきた"),
        ("動詞,自立", "カ変・来ル", "ヌモて来る", "ヌモて来た"),
        ("形容詞,自立", "形容詞・アウオ段", "ヌゴい", "ヌゴかった"),
        ("形容詞,自立", "形容詞・イ段", "ヌゴしい", "ヌゴしかった"),
    ]
    rows = [f"{word},,,1,{pos},*,*,{kind},基本形,{word},*,*" for pos, kind, word, _ in classes]
    rows.append("ヌザ,,,1,名詞,形容動詞語幹,*,*,*,*,ヌザ,ヌザ,ヌザ")
    (tmp_path / "words.csv").write_text("\n".join(rows), "utf-8")
    analyzer = Analyzer(user_dict=tmp_path / "words.csv")
    for *_, lemma, past in [*classes, ("ヌザだ", "ヌザだった")]:
        word = analyzer.analyze(f"彼は{past}。")[0].bunsetsu[1].morphemes[0]
        assert (word.surface, word.lemma) == (past, lemma)
        assert word.inflection_form.endswith("タ形")
    words = [w for b in analyzer.analyze("ヌザが増えた")[0].bunsetsu for w in b.morphemes]
    assert [word.surface for word in words] == ["ヌザ", "が", "増えた"]


def test_one_warning_says_what_was_not_mapped(read, caplog, tmp_path):
    rows = [
        "社内の辞書",
        "ぬも,,,1,助詞,終助詞,*,*,*,*,ぬも,ヌモ,ヌモ",
        "ぬぞ,,,1,助詞,格助詞,一般,*,*,*,ぬぞ,ヌゾ,ヌゾ",
        "ヌモふ,,,1,動詞,自立,*,*,四段・ハ行,基本形,ヌモふ,ヌモフ,ヌモフ",
        "ヌモ号,製品,ヌモゴウ",
        "ヌモ，名士",
    ]
    assert [word[:2] for word in read("\n".join(rows))] == [
        ("ヌモ号", "普通名詞"),
        ("ヌモ,名士", "普通名詞"),
    ]
    (warning,) = caplog.messages
    assert set(warning.removeprefix(f"{tmp_path / 'words.csv'}: ").split("; ")) == {
        "taken for a title (line 1)",
        "left out: 助詞 (2 rows from line 2)",
        "left out: the inflection 四段・ハ行 (line 4)",
        "taken as 名詞: 製品 (line 5)",
        "taken as one word, with its ， (line 6)",
    }


def test_a_workbook_is_read_as_its_csv(tmp_path):
    rows = [["社名"], [], ["単語", "品詞"], ["ヌモ商会", "組織名"], ["1,2-ヌモ"], [765, "組織名"]]
    (tmp_path / "words.csv").write_text('ヌモ商会,組織名\n"1,2-ヌモ"\n765,組織名', "utf-8")
    book = read_user_dictionary(save_workbook(tmp_path / "words.xlsx", rows))
    assert list(book.words) == list(read_user_dictionary(tmp_path / "words.csv").words)
    assert len(book.words) == 3


def test_a_large_dictionary_is_read_and_compiled_once(tmp_path, monkeypatch, caplog):
    store.load_lexicon("long")
    monkeypatch.setenv("COSTBUILDER_CACHE", str(tmp_path / "cache"))
    rows = "word,pos,memo\nあめ,,?\n" + "".join(f"ヌモ{n}商会,組織名\n" for n in range(1500))
    data = rows.encode().replace(b"?", b"\xff")
    compiled = store._compiled()

    def load(name, data):
        caplog.clear()
        (tmp_path / name).write_bytes(data)
        user = read_user_dictionary(tmp_path / name)
        assert [message.startswith(str(tmp_path / name)) for message in caplog.messages] == [
            True
        ] * 2
        entries = extension.extend(compiled, "test", user)["entries"][len(compiled["entries"]) :]
        return user.digest, list(user.words), entries["cost"].tolist()

    first, changed = load("a.csv", data), load("a.csv", data.replace(b"1499", b"1500"))
    assert (first[1][-1].key, changed[1][-1].key) == ("ヌモ1499商会", "ヌモ1500商会")
    monkeypatch.delattr(user_words, "make_words")
    monkeypatch.delattr(extension, "_added")
    assert load("b.csv", data) == first
