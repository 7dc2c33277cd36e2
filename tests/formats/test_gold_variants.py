"""Gold as older corpora and other tools write it. The sentences are model-written."""

import json

from costbuilder.formats.gold import read_gold

KYOTO_4 = """\
# S-ID:1-1
* 0 1D
+ 0 1D
雪 ゆき * 名詞 普通名詞 * *
が が * 助詞 格助詞 * *
* 1 -1D
+ 1 -1D
積もった つもった 積もる 動詞 * 子音動詞ラ行 タ形
EOS
"""


def gold(tmp_path, text):
    (tmp_path / "gold").write_text(text, "utf-8")
    return list(read_gold(tmp_path / "gold"))


def test_the_kyoto_corpus_4_with_and_without_basic_phrases(tmp_path):
    for text in (KYOTO_4, KYOTO_4.replace("+ 0 1D\n", "").replace("+ 1 -1D\n", "")):
        (sentence,) = gold(tmp_path, text)
        assert [(one.end, one.head) for one in sentence.bunsetsu] == [(2, 1), (6, -1)]
        words = [word for one in sentence.bunsetsu for word in one.morphemes]
        assert [(w.lemma, w.reading, w.pos, w.inflection_form) for w in words] == [
            ("雪", "ゆき", "名詞", "*"),
            ("が", "が", "助詞", "*"),
            ("積もる", "つもった", "動詞", "タ形"),
        ]


def test_a_multiword_token_has_the_spacing_of_its_range(tmp_path):
    def line(number, form, misc):
        return "\t".join([number, form, *"_" * 7, misc]) + "\n"

    def sentence(misc):
        words = [("1", "雪", "B"), ("2", "が", "I"), ("3", "降る", "B")]
        lines = [line(number, form, f"BunsetuBILabel={mark}") for number, form, mark in words]
        return "".join([line("1-2", "雪が", misc), *lines, "\n"])

    found = gold(tmp_path, sentence("SpaceAfter=No") + sentence("_"))
    assert [one.text for one in found] == ["雪が降る", "雪が 降る"]


def test_spans_that_leave_out_text_get_a_warning(tmp_path, caplog):
    records = [
        {"text": " 雪が降る ", "bunsetsu": [{"start": a, "end": b} for a, b in spans]}
        for spans in ([(1, 3), (3, 5)], [(0, 2), (2, 4)])
    ]
    assert len(gold(tmp_path, "\n".join(map(json.dumps, records)))) == 2
    assert caplog.messages == [f"{tmp_path / 'gold'}:2: the spans leave out 'る'"]
