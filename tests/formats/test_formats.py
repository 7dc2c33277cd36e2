"""Each output format, read back by the reader that people use and by our own."""

import csv
import io

import conllu
import numpy as np
import pytest
import rhoknp
from hypothesis import example, given
from hypothesis import strategies as st

from costbuilder.analyzer.blocks import blocks_of
from costbuilder.analyzer.output.render import render, sentences_of
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.formats.cabocha import read_cabocha
from costbuilder.formats.conllu import read_conllu
from costbuilder.formats.jsonl import format_jsonl
from costbuilder.formats.knp import read_knp

MARKS = [
    "*",
    "+",
    "#",
    "EOS",
    "\t",
    ",",
    '"',
    " ",
    "  ",
    "@",
    "\\",
    "_",
    "|",
    "* 0 1D",
    "# a",
    "\0",
    "m(_ _)m",
]
LINES = st.lists(
    st.sampled_from([*MARKS, "雨が", "降った。", "1,000円", "\u2028", "　", "😀", "<a>", "\\t"]),
    min_size=1,
    max_size=6,
).map("".join)


@pytest.fixture(scope="module")
def write():
    engine = load_engine(Settings())

    def run(line, name, heads=None):
        (block,) = blocks_of(line + "\n", whole_lines=True)
        result = engine.run(block.batch)
        heads = heads and np.array(heads, np.int32)
        (sentence,) = sentences_of(engine, block, result)
        return render(engine, block, result, name, heads).decode(), sentence

    return run


def spans(sentence):
    return [(unit.start, unit.end) for unit in sentence.bunsetsu]


def test_cabocha_as_it_should_look(write):
    assert write("雨が降った。", "cabocha", [1, -1])[0] == (
        "* 0 1D 0/1 0.000000\n"
        "雨\t名詞,普通名詞,*,*,雨,あめ,*\n"
        "が\t助詞,格助詞,*,*,が,が,*\n"
        "* 1 -1D 0/0 0.000000\n"
        "降った\t動詞,*,子音動詞ラ行,タ形,降る,ふった,*\n"
        "。\t特殊,句点,*,*,。,。,*\n"
        "EOS\n"
    )


@pytest.mark.parametrize(
    ("text", "indexes"), [("学生である", "1/1"), ("運営された。", "1/2"), ("「山田さんが」", "1/3")]
)
def test_cabochas_head_word_is_the_last_that_is_no_sign_particle_or_suffix(write, text, indexes):
    assert write(text, "cabocha")[0].startswith(f"* 0 -1D {indexes} ")


@given(st.text(st.characters(exclude_characters="\n", exclude_categories=()), max_size=20) | LINES)
@example('"\\\x7f\x85\xa0\u2027\u2028\u2029\ud7ff\ud800\b\f\r\x1f' * 200)
def test_jsonl_from_arrays_is_what_objects_give(write, line):
    output, sentence = write(line, "jsonl")
    assert output == format_jsonl(sentence)


def test_rhoknp_finds_heads_and_jumans_numbers(write):
    sentence = rhoknp.Sentence.from_knp(write("雨が降った。", "knp", [1, -1])[0])
    assert [(p.text, p.parent_index) for p in sentence.phrases] == [("雨が", 1), ("降った。", -1)]
    verb = sentence.morphemes[2]
    assert (verb.lemma, verb.reading, verb.conjform) == ("降る", "ふった", "タ形")
    assert (verb.pos_id, verb.conjtype_id, verb.conjform_id) == (2, 10, 10)


def test_conllu_is_a_tree_of_words(write):
    (tokens,) = conllu.parse(write("市によって赤い本が作られた。", "conllu", [3, 2, 3, -1])[0])
    assert [(t["form"], t["head"], t["deprel"], t["misc"]["BunsetuBILabel"]) for t in tokens] == [
        ("市", 7, "obl", "B"),
        ("に", 1, "case", "I"),
        ("よって", 2, "fixed", "I"),
        ("赤い", 5, "acl", "B"),
        ("本", 7, "nsubj", "B"),
        ("が", 5, "case", "I"),
        ("作ら", 0, "root", "B"),
        ("れた", 7, "aux", "I"),
        ("。", 7, "punct", "I"),
    ]


@pytest.mark.parametrize("name", ["mecab", "cabocha", "knp"])
def test_an_empty_line_is_an_empty_record(write, name):
    assert write("", name)[0].splitlines()[-1:] == ["EOS"]


def with_each_mark(test):
    for mark in MARKS:
        test = example(mark)(example(f"雨{mark}が")(test))
    return given(LINES)(test)


@with_each_mark
def test_mecab_reads_back(write, line):
    *rows, end, _ = write(line, "mecab")[0].split("\n")
    surfaces, features = zip(*(row.rsplit("\t", 1) for row in rows), strict=True)
    assert ("".join(surfaces), end) == (line, "EOS")
    assert {len(fields) for fields in csv.reader(features)} == {7}


@with_each_mark
def test_knp_and_cabocha_read_back(write, line):
    for name, read in (("cabocha", read_cabocha), ("knp", read_knp)):
        output, sentence = write(line, name)
        (found,) = read(output.split("\n"), name)
        assert (found.text, spans(found)) == (line, spans(sentence))
    phrases = rhoknp.Sentence.from_knp(output).phrases
    assert [phrase.text for phrase in phrases] == [line[a:b] for a, b in spans(sentence)]


@with_each_mark
def test_conllu_reads_back(write, line):
    output, sentence = write(line, "conllu")
    (tokens,) = conllu.parse_incr(io.StringIO(output))
    assert "".join(token["form"] for token in tokens) == "".join(line.split())
    if not line.isspace():
        (found,) = read_conllu(output.split("\n"), "conllu")
        assert (found.text, spans(found)) == (line, spans(sentence))
