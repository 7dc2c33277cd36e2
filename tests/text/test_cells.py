from costbuilder.text.cells import printable, spreadsheet_cell


def test_printable_text_cannot_move_the_cursor():
    assert printable("雨\n\x1b[2J\u202e\u3000風") == "雨 \ufffd[2J\ufffd\u3000風"
    assert printable("雨\n風", lambda char: f"<{ord(char)}>") == "雨<10>風"


def test_only_text_that_looks_like_a_formula_is_marked():
    cells = ["=1", " ＠雨", "雨=1", -1]
    assert list(map(spreadsheet_cell, cells)) == ["'=1", "' ＠雨", "雨=1", -1]
