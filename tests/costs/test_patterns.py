"""Pattern rules: their file, and the patterns that they give real phrases."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference_patterns import pattern_of

from costbuilder.costs import rules as rules_module
from costbuilder.costs.patterns import patterns_of
from costbuilder.costs.pieces import Pieces, compile_pieces
from costbuilder.costs.rules import load_rules, parse_rules
from costbuilder.errors import InputError
from costbuilder.lattice.analysis import analysis_of
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.longest_match import longest_match
from costbuilder.lattice.rows import Rows, offsets_of, rows_of
from costbuilder.lexicon.arrays import CONTENT, FUNCTION, PUNCTUATION
from costbuilder.lexicon.store import load_details, load_lexicon
from costbuilder.text.strings import unpack_strings

PAPER = load_rules("paper")
HEAD = "version: 1\notherwise: X\n"
NOUNS = HEAD + "classes: [{name: N, match: {pos: 名詞}}]\n"


def patterns(phrases, rules=PAPER, units="long"):
    """The patterns of each phrase, joined by |."""
    lexicon, details = load_lexicon(units), load_details()
    lattice = build_lattice(lexicon, batch_of(phrases))
    rows = rows_of(analysis_of(lattice, longest_match(lexicon, lattice, "forward")))
    found = unpack_strings(
        patterns_of(compile_pieces(rules, details), details.entries["role"], rows)
    )
    return {
        phrase: "|".join(found[row] for row in np.flatnonzero(rows.sentence == number))
        for number, phrase in enumerate(phrases)
    }


@pytest.mark.parametrize("units", ["long", "kyoto"])
def test_the_forms_in_the_paper(units):
    expected = {
        "政府の": "Nの",
        "とても": "F",
        "降った": "Vた",
        "会議での": "Nでの",
        "命をも": "Nをも",
        "犯人かどうか": "Nかどうか",
        "増えつつあるという": "Vつつあるという",
        "問題ではありません": "Nではありません",
        "出発にさいしての": "Nにさいしての",
        "うっとうしくさせてきた": "Aさせてきた",
    }
    if units == "kyoto":  # whose gold cuts before a verb that serves as a particle
        expected |= {"増えつつあるという": "Vつつあると|V", "出発にさいしての": "Nに|Vての"}
    assert patterns(list(expected), units=units) == expected


def test_the_twelve_classes():
    expected = {
        "「東京」へ、": "Nへ",
        "田中さんが": "Nが",
        "高さを": "Nを",
        "勉強した。": "Vた",
        "高かった": "Aた",
        "子供っぽい": "A",
        "静かに": "K",
        "国際的な問題": "K|N",
        "３人が": "Qが",
        "来年の": "Tの",
        "これを": "Dを",
        "彼女は": "Dは",
        "そのことを": "R|Mを",
        "しかし、": "C",
        "ありがとう。": "I",
        "……": "I",
        " ": "I",
    }
    assert patterns(list(expected)) == expected


def test_classes_by_meaning_and_lemma_take_the_first_match():
    rules = HEAD + (
        "classes:\n"
        "  - {name: 犬, match: {lemma: [犬, ＤＮＡ]}}\n"
        "  - {name: Beast, match: {category: 動物}}\n"
        "  - {name: Sport, match: {pos: 名詞, domain: スポーツ}}\n"
        "  - {name: Thing, match: [{category: 人工物}, {subpos: 地名}]}\n"
    )
    expected = {
        "犬が": "犬が",
        "猫が": "Beastが",
        "野球を": "Sportを",
        "電車で": "Thingで",
        "東京へ": "Thingへ",
        "降った": "Xた",
    }
    assert patterns(list(expected), parse_rules(rules, "r")) == expected


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("endings: keep", {"降った": "Xった", "高く": "Xく", "雨が": "Nが"}),
        (
            "as_written: [{lemma: [降る, 雨]}, {subpos: 普通名詞, lemma: 雪}]",
            {"降った": "降った", "雨が": "雨が", "雪が": "雪が", "走った": "Xた", "風が": "Nが"},
        ),
        ("as_written: {pos: 名詞}", {"雨が": "雨が", "ズヴァピョギが": "Nが"}),
        (
            "rewrites: [{from: [だ, ました], to: た}, {from: ます, to: ''}]",
            {"読んだ": "Xた", "読みました": "Xた", "読みます": "X", "雨だけ": "Nだけ"},
        ),
        (
            r"rewrites: [{regex: '(に)対(し)', to: '\1たい\2'}, {from: にたいして, to: へ}]",
            {"国に対し": "Nにたいし", "国に対して": "Nへ"},
        ),
    ],
)
def test_endings_words_as_written_and_rewrites(more, expected):
    assert patterns(list(expected), parse_rules(NOUNS + more, "r")) == expected


def test_the_example_in_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "pattern-rules.md").read_text("utf-8")
    rules = parse_rules(page.split("```yaml")[1].split("```")[0], "manual")
    expected = {"学生が": "Personが", "読んだ": "Vた", "雨だ": "Nた", "国に対して": "Nにたいして"}
    assert patterns(list(expected), rules) == expected


@given(st.lists(st.lists(st.integers(0, 4), max_size=6), max_size=8))
def test_many_patterns_at_once_equal_one_at_a_time(bunsetsu):
    pieces = Pieces(["", "I", "N", "Vた", "の", "かどうか"], np.array([2, 3, 4, 5, 0]), 1)
    roles = np.array([CONTENT, CONTENT, FUNCTION, FUNCTION, PUNCTUATION])
    words = np.array([word for words in bunsetsu for word in words], np.int32)
    rows = Rows(None, None, None, offsets_of(np.array([*map(len, bunsetsu)], int)), words)
    expected = [pattern_of(pieces, roles, words) for words in bunsetsu]
    assert unpack_strings(patterns_of(pieces, roles, rows)) == expected


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "cp932", "euc-jp"])
def test_rules_are_read_however_they_were_saved(codec, tmp_path):
    (tmp_path / "r.yaml").write_bytes(PAPER.text.replace("\n", "\r\n").encode(codec))
    assert load_rules(tmp_path / "r.yaml").text == PAPER.text


BOMB = "a: [&a0 [x, x], " + ", ".join(f"&a{n + 1} [{f'*a{n},' * 9}]" for n in range(9)) + "]"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ending: keep", "unknown key 'ending'; did you mean endings"),
        ("endings: no", "'no' is not a choice for endings; choose from drop, keep"),
        ("otherwise: Y", "the key 'otherwise' is given twice"),
        ("as_written: {subpos: [地名, 形式名刺]}", "not a JUMAN subclass; did you mean 形式名詞"),
        ("as_written: {}", "expected a condition"),
        ("as_written: {lemma: []}", "expected a list that is not empty"),
        ("rewrites: [{from: a}]", "the key 'to' is missing"),
        ("rewrites: [{to: a}]", "either `from` or `regex`"),
        ("rewrites: [{regex: '(', to: a}]", "not a valid regex"),
        (r"rewrites: [{regex: a, to: '\1'}]", "not a valid regex or replacement"),
        ("rewrites: [{regex: '((a{999}){999}){999}', to: a}]", "counts multiply"),
        ("endings: keep: x", "not valid YAML"),
        ("endings: \x07", "control character"),
        ("\tendings: keep", "line 4 has a tab"),
        ("endings: *missing", "no &missing"),
        ("--- {}", "a second YAML document"),
        pytest.param("a: " + "[" * 99 + "]" * 99, "nested more than 16 deep", id="deep"),
        pytest.param(BOMB, "more than 200,000 values", id="aliases"),
    ],
)
def test_a_mistake_is_named_with_its_line(line, message):
    with pytest.raises(InputError, match=f"^r.yaml:4: .*{message}"):
        parse_rules(f"{NOUNS}{line}\n", "r.yaml")


def test_a_mistake_deep_in_the_bundled_rules_has_its_own_line():
    line = PAPER.text.split("\n").index("    match: {pos: 接続詞}") + 1
    with pytest.raises(InputError, match=f"^r:{line}: '接続語' is not"):
        parse_rules(PAPER.text.replace("接続詞", "接続語"), "r")


def test_newer_rules_and_unknown_names_are_refused():
    with pytest.raises(InputError, match="r:1: rules version 3 is newer"):
        parse_rules("version: 3\nnovelty: 1\n", "r")
    with pytest.raises(InputError, match=r"papr: no such rules file; .* paper"):
        load_rules("papr")


@pytest.mark.parametrize(
    ("rewrite", "message"),
    [("{regex: '(a|aa)+$', to: b}", "takes over"), ("{regex: a, to: aaaa}", "200 characters")],
)
def test_a_runaway_rewrite_is_stopped(rewrite, message, monkeypatch):
    monkeypatch.setattr(rules_module, "MAX_REWRITE_SECONDS", 0.1)
    with pytest.raises(InputError, match=f"r:4: .*{message}"):
        parse_rules(f"{NOUNS}rewrites: [{rewrite}]", "r").traced(["a" * 80 + "!"])
