import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from trees import heads_of, is_tree, tree

from costbuilder.analyzer.settings import Settings
from costbuilder.dependency.evaluation import parse_again, score_heads
from costbuilder.dependency.parser.parser import Parser, open_parser
from costbuilder.dependency.training.heads import train_heads
from costbuilder.dependency.training.projection import UNKNOWN, project_heads
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.formats.tree import draw_tree
from costbuilder.lattice.build import batch_of
from costbuilder.lexicon.arrays import string_hash
from costbuilder.sentence import Sentence

NOUNS = ["犬", "猫", "先生", "学生", "医者", "子供"]


@pytest.fixture(scope="module", params=["long", "kyoto"])
def parser(request):
    return open_parser(Settings(units=request.param))


@pytest.fixture(scope="module")
def engine():
    return open_parser(Settings(units="kyoto")).engine


def odd_gold():
    """A grammar that no real gold has: が skips to the end, and は takes the nearest verb."""
    pairs = [(one, other) for one in NOUNS[:4] for other in NOUNS[:4]]
    return [
        *(tree(f"{a}が|走る|{b}を|見た。", 3, 2, 3) for a, b in pairs),
        *(tree(f"{a}は|走る|{b}を|見た。", 1, 2, 3) for a, b in pairs),
    ]


@pytest.fixture(scope="module")
def arrays(engine):
    return train_heads(engine, odd_gold())


@pytest.mark.parametrize(
    ("text", "heads"),
    [
        ("彼は|赤い|本を|読んだ。", [3, 2, 3]),
        ("私は|母が|作った|料理を|食べた。", [4, 2, 3, 4]),
        ("雨が|降ったので、|試合は|中止された。", [1, 3, 3]),
        ("東京、|大阪、|京都を|訪れた。", [1, 2, 3]),
        ("首相は|「景気は|回復した」と|述べた。", [3, 2, 3]),
    ],
)
def test_shipped_models_on_plain_sentences(parser, text, heads):
    assert heads_of(parser, text) == heads


PIECES = [
    "猫が",
    "本を",
    "赤い",
    "読んだ",
    "、",
    "。",
    "「",
    "」",
    " ",
    "の",
    "と",
    "は",
    "a",
    "😀",
    "\0",
]


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=40).map("".join), max_size=4))
def test_any_text_gets_one_tree_whatever_its_batch(parser, texts):
    together = parse_again(parser, [Sentence(text) for text in texts])
    for sentence in together:
        assert is_tree([bunsetsu.head for bunsetsu in sentence.bunsetsu])
        assert parse_again(parser, [Sentence(sentence.text)]) == [sentence]


def test_a_long_line_is_one_tree(parser):
    heads = parser.heads(parser.engine.run(batch_of(["赤い本を読み、" * 5000])))
    assert len(heads) == 15000 and heads[-1] == -1
    open_arcs = [len(heads)]
    for bunsetsu, head in enumerate(heads[:-1].tolist()):
        while open_arcs[-1] == bunsetsu:
            open_arcs.pop()
        assert bunsetsu < head <= open_arcs[-1]
        open_arcs.append(head)


def test_alternative_heads_are_known_where_the_text_is_ambiguous(parser):
    parse = parser.parse(parser.engine.run(batch_of(["古い学校の門を見た。"])))
    offered = [
        row["head"][flags].tolist()
        for row, flags in zip(parse.candidates, parse.alternatives(), strict=True)
    ]
    assert offered == [[1, 2], [2], [3], []]
    assert parse.candidates["probability"].sum(axis=1) == pytest.approx([1, 1, 1, 0])


def test_training_learns_the_gold_and_carries_over_to_other_words(engine, arrays):
    learned = Parser(engine, arrays)
    assert heads_of(learned, "医者が|走る|子供を|見た。") == [3, 2, 3]
    assert heads_of(learned, "医者は|走る|子供を|見た。") == [1, 2, 3]


def test_training_repeats_itself(engine, arrays):
    again = train_heads(engine, odd_gold())
    assert all(np.array_equal(again[name], array) for name, array in arrays.items())


def test_training_with_little_or_nothing_to_learn(engine):
    assert train_heads(engine, [tree("雨が|降る。")]) == {}
    blank = Parser(engine, train_heads(engine, [tree("雨が|降る。", 1)]))
    assert heads_of(blank, "彼は|本を|読む。") == [1, 2]


def test_heads_carry_over_to_another_convention():
    gold = tree("本は|彼に|よって|昨日|書かれた。", 4, 2, 4, 4)
    assert project_heads(gold, [(0, 2), (2, 7), (7, 9), (9, 14)]) == [3, 3, 3, -1]
    joined = tree("若い|彼によって|書かれた。", 1, 2)
    assert project_heads(joined, [(0, 2), (2, 4), (4, 7), (7, 12)]) == [UNKNOWN, UNKNOWN, 3, -1]


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("version", lambda array: array + 1, "upgrade"),
        ("version", lambda array: array[:0], "damaged"),
        ("conjunctions", lambda array: array + 999, "damaged"),
        ("slots", lambda array: array[:-1], "damaged"),
        ("known", lambda array: array + (1 << 30), "damaged"),
        ("vectors", lambda array: array[:-1], "damaged"),
        ("vectors", lambda array: array.astype(float), "damaged"),
        ("scales", lambda array: array * np.float32("nan"), "damaged"),
    ],
)
def test_unsound_weights_are_refused(engine, arrays, name, change, message):
    with pytest.raises(InputError, match=message):
        Parser(engine, arrays | {f"heads_{name}": change(arrays[f"heads_{name}"])})


def test_a_model_without_heads_says_so(engine):
    with pytest.raises(InputError, match="gold that has heads"):
        Parser(engine, {})


@pytest.mark.parametrize("word", ["Zürich", "ヴァヴィヴェ", "𠀋𠀋", "qzx"])
def test_an_unknown_word_hashes_as_its_text(parser, word):
    parse = parser.parse(parser.engine.run(batch_of([word])))
    spans = parse.bunsetsu.spans[-1]
    node = word[spans["word_start"] : spans["word_end"]]
    assert node and parse.bunsetsu.features[-1]["word"] == string_hash(node)


def test_drawing():
    assert draw_tree(["彼は", "赤い", "本を ", "読んだ。"], [3, 2, 3, -1]) == [
        "  彼は─┐",
        "赤い─┐ │",
        "  本を─┤",
        "読んだ。",
    ]
    assert draw_tree(["a\x1b[0m", "e\u0301"], [1, -1]) == ["a\ufffd[0m─┐", "      e\u0301"]
    assert draw_tree([], []) == []
    assert draw_tree(["の"] * 100, [*range(1, 100), -1])[-2:] == ["98 の -> 99", "99 の -> -1"]


def test_accuracy_on_wac_dev(data):
    gold = list(read_gold(data / "gold/wac-dev.knp.gz"))
    assert score_heads(open_parser(Settings(units="kyoto")), gold).raw.f1 >= 0.895
