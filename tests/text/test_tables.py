import csv
import io
import random
from itertools import chain, repeat

import pytest

from costbuilder.errors import InputError
from costbuilder.text.tables import read_small_table, stream_table


def ends_in_noun(cells):
    return cells[-1] == "名詞"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("雨;名詞\n\n;\n風", [(["雨", "名詞"], 1, 1), (["風"], 4, 4)]),
        ("a;b", [(["a;b"], 1, 1)]),
        ("1,000,000\t名詞", [(["1,000,000", "名詞"], 1, 1)]),
        ("sep=|\n雨|a,b", [(["雨", "a,b"], 2, 2)]),
        ('"雨\n風", "名詞"\n雪', [(["雨\n風", "名詞"], 1, 2), (["雪"], 3, 3)]),
        ('"雨"風\t名詞\n雪\t名詞', [(['"雨"風', "名詞"], 1, 1), (["雪", "名詞"], 2, 2)]),
        ("", []),
    ],
)
def test_rows_and_their_lines(text, rows):
    assert list(read_small_table(text, "a", ends_in_noun)) == rows


def test_a_header_alone_decides_the_delimiter():
    rows = read_small_table("題\n語;名詞\na,b\nc,d\ne,f", "a", ends_in_noun, header_line=2)
    assert [row.cells for row in rows] == [["語", "名詞"], ["a,b"], ["c,d"], ["e,f"]]


def test_an_unclosed_quote_is_named_by_its_line():
    with pytest.raises(InputError, match="a:2: a quoted cell is not closed"):
        list(read_small_table('雨,名詞\n"風,名詞\n雪', "a", ends_in_noun))


@pytest.mark.parametrize("delimiter", ",\t;")
def test_both_readers_give_back_what_was_written(delimiter):
    draw = random.Random(0)
    rows = [["雨" + "".join(draw.choices('風,;\t" ', k=3)), "名詞"] for _ in range(50)]
    csv.writer(file := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
    text = file.getvalue()
    assert [row.cells for row in read_small_table(text, "a", ends_in_noun)] == rows
    assert [row.cells for row in stream_table(text, [text], "a", ",")[1]] == rows


def test_a_large_table_is_read_only_as_far_as_asked():
    blocks = chain(["1;雨\n"], repeat("2;風\n", 1000))
    delimiter, rows = stream_table("1;雨\n", blocks, "a", ",")
    assert (delimiter, next(rows).cells) == (";", ["1", "雨"])
    assert len(list(blocks)) == 1000
