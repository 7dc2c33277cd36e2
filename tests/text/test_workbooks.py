import io
import zipfile
from datetime import date

import pytest
from workbook_files import save_workbook

from costbuilder.dependency.cases.categories import read_thesaurus
from costbuilder.errors import InputError
from costbuilder.mining.corrections.file import read_corrections
from costbuilder.text import workbooks
from costbuilder.text.tables import read_table_text


def rows_of(data):
    return [list(sheet.rows) for sheet in workbooks.read_sheets(io.BytesIO(data), "book.xlsx")]


def rewritten(path, old, new):
    packed = io.BytesIO()
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as out:
        for name in source.namelist():
            out.writestr(name, source.read(name).replace(old, new))
    return packed.getvalue()


def test_cells_are_text_and_rows_keep_their_numbers(tmp_path):
    rows = [["雨", None, 3, 2.5, " "], [], [True, date(2024, 1, 5), "a_x000D_b"]]
    path = save_workbook(tmp_path / "book.xlsx", rows, other=[["風"]])
    expected = [[(1, ["雨", "", "3", "2.5"]), (3, ["TRUE", "2024-01-05", "a\rb"])], [(1, ["風"])]]
    assert rows_of(path.read_bytes()) == expected
    assert rows_of(rewritten(path, b'ref="A1:E3"', b'ref="A1"')) == expected


def test_a_bad_workbook_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACK_BYTES", 1 << 16)
    monkeypatch.setattr(workbooks, "MAX_ROWS", 100)
    path = save_workbook(tmp_path / "book.xlsx", [["雨"]])
    for data, cause in [
        (path.read_bytes()[:-40], "damaged"),
        (rewritten(path, b"</sheetData>", b"<"), "damaged"),
        (rewritten(path, b"</sheetData>", b" " * (1 << 22) + b"</sheetData>"), "unpacks to over"),
        (rewritten(path, b'<row r="1"', b'<row r="999999999999"'), "more than 100 rows"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .xlsx"),
        (b"PK\x05\x06" + bytes(18), "not an Excel workbook"),
    ]:
        with pytest.raises(InputError, match=f"book.xlsx: .*{cause}"):
            rows_of(data)


def test_a_small_table_is_the_first_sheet_with_rows(tmp_path, caplog):
    path = save_workbook(tmp_path / "b.xlsx", [], first=[[], ["雨\n風"], ["雪"]], second=[["雲"]])
    assert read_table_text(path).split("\n") == ["", '"雨\r風"', '"雪"', ""]
    assert caplog.messages == [f"{path}: not read: the sheet second"]


def test_a_thesaurus_however_it_was_saved(tmp_path):
    expected = {"犬": ["animal", "pet"], "バス": ["artifact"]}
    rows = [["# 分類"], ["犬", "animal", "pet"], ["バス", "artifact"]]
    assert read_thesaurus(save_workbook(tmp_path / "t.xlsx", rows)) == expected
    for text in (
        "sep=,\n分類表\n犬,animal,pet\nバス,artifact",
        "犬，animal，pet\nハ\u3099ス,artifact",
    ):
        (tmp_path / "t.csv").write_text(text, "utf-8")
        assert read_thesaurus(tmp_path / "t.csv") == expected


@pytest.mark.parametrize(
    "rows",
    [
        [["# version: 1"], [], ['雨"が｜降る']],
        [["見直し"], ["Stretch", "Right Split"], ['雨"が降る', '雨"が｜降る'], ["風が吹く"]],
    ],
)
def test_corrections_in_a_workbook(tmp_path, rows):
    path = save_workbook(tmp_path / "c.xlsx", rows)
    assert [one[:3] for one in read_corrections(str(path))] == [('雨"が降る', (3,), 3)]
