"""What a user does to new_words.csv outlives every later run."""

import pytest

from costbuilder.costs.new_words import NewWord
from costbuilder.errors import InputError
from costbuilder.mining.new_words.sheet import RECORD, SHEET, edited, read_edits, write_sheet

MINED = [
    NewWord("ググる", "子音動詞ラ行", "", "", 30, "=すぐにググる"),
    NewWord("朝活", "名詞", "", "", 20, '朝活, "する"'),
    NewWord("者数", "名詞", "", "", 10, "利用者数が"),
]


def run(folder, mined=MINED):
    edits = read_edits(folder)
    words = edited(mined, edits)
    write_sheet(words, edits, folder / SHEET, folder / RECORD)
    assert read_edits(folder).digest == edits.digest  # or the next run would have work to do
    return [word[:3] for word in words]


def change(folder, old, new, encoding="utf-8-sig"):
    text = (folder / SHEET).read_text("utf-8-sig")
    assert old in text
    (folder / SHEET).write_text(text.replace(old, new), encoding)


def test_unedited_rows_follow_the_corpus(tmp_path):
    run(tmp_path)
    assert ",'=すぐにググる" in (tmp_path / SHEET).read_text("utf-8")
    assert len(run(tmp_path, MINED[:1])) == 1
    assert len(run(tmp_path)) == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_changed_and_added_rows_stay_whatever_is_mined(tmp_path, encoding):
    run(tmp_path)
    change(tmp_path, "朝活,名詞,", "ぽよみん,人名\n朝活,サ変名詞,あさかつ", encoding)
    own = [("ぽよみん", "人名", ""), ("朝活", "サ変名詞", "あさかつ")]
    assert run(tmp_path) == [*own, MINED[0][:3], MINED[2][:3]]
    assert run(tmp_path, []) == own


@pytest.mark.parametrize("shown", ['"1,200"', "1200.0", "1 200"])
def test_a_spreadsheets_number_format_is_no_edit(tmp_path, shown):
    run(tmp_path, [MINED[2]._replace(frequency=1200)])
    change(tmp_path, "1200", shown)
    assert read_edits(tmp_path).rows == []


def test_a_deleted_row_is_rejected_until_it_is_typed_again(tmp_path):
    run(tmp_path)
    change(tmp_path, "者数,名詞,,,10,利用者数が\n", "")
    assert len(run(tmp_path)) == 2
    run(tmp_path, [])
    (tmp_path / SHEET).unlink()
    assert [word for word, _, _ in run(tmp_path)] == ["ググる", "朝活"]
    change(tmp_path, "example\n", "example\n者数,名詞\n")
    assert len(run(tmp_path)) == 3


def test_a_column_of_notes_is_kept(tmp_path):
    run(tmp_path)
    change(tmp_path, "example\n", "example,メモ\n")
    change(tmp_path, "利用者数が", "利用者数が,要確認")
    run(tmp_path, MINED[:1])
    lines = (tmp_path / SHEET).read_text("utf-8-sig").splitlines()
    assert lines[:2] == [
        "word,pos,reading,lemma,frequency,example,メモ",
        "者数,名詞,,,10,利用者数が,要確認",
    ]


def test_a_bad_edit_names_its_line(tmp_path):
    run(tmp_path)
    change(tmp_path, "朝活,名詞", "朝活,めいし?")
    with pytest.raises(InputError, match=r"new_words\.csv.*3.*unknown part of speech"):
        read_edits(tmp_path)


@pytest.mark.parametrize("name", [SHEET, RECORD])
def test_another_file_of_that_name_is_refused(tmp_path, name):
    (tmp_path / name).write_text("word,pos\n雨,名詞\n", "utf-8")
    with pytest.raises(InputError, match="move it away"):
        read_edits(tmp_path)
