"""The parts of shipping/ that handle the teacher's labels. None of them needs PyTorch."""

import importlib
import random
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from trees import all_trees, is_tree, tree

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError
from costbuilder.formats.doubted import Doubted


@pytest.fixture
def shipping(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "shipping")
    return importlib.import_module


def labelled(text, *rows):
    sentence = tree(text)
    sentence.bunsetsu[:] = [
        Doubted(one.start, one.end, head=head, rival=rival, share=share)
        for one, (head, rival, share) in zip(sentence.bunsetsu, [*rows, (-1, -1, 0)], strict=True)
    ]
    return sentence


TREES = {
    "kyoto": labelled(
        "町に|よって|古い|門が|残る。", (1, -1, 0), (4, 2, 0.3), (3, -1, 0), (4, -1, 0)
    ),
    "long": labelled("町によって|古い|門が|残る。", (3, 1, 0.1), (2, -1, 0), (3, -1, 0)),
}


@pytest.mark.parametrize("size", range(2, 7))
def test_the_best_tree_is_the_one_that_brute_force_finds(shipping, size):
    chance, trees = random.Random(size), all_trees(size)
    for _ in range(20):
        scores = [[chance.random() for _ in range(size)] for _ in range(size)]
        totals = [sum(map(list.__getitem__, scores, heads)) for heads in trees]
        best = trees[totals.index(max(totals))]
        assert shipping("teacher.decoding").best_tree(scores) == [*best, -1]


@pytest.mark.parametrize(
    ("text", "odds", "ends", "spans"),
    [
        ("今日雨だ", [9, -9, 9, -9], [4], [(0, 2), (2, 4)]),
        ("今日雨だ", [9, -9, -9, -9], [2, 4], [(0, 4)]),
        # Where the teacher is unsure, the student decides.
        ("今日雨だ", [9, -9, 1, -9], [4], [(0, 4)]),
        ("今日雨だ", [9, -9, -1, -9], [2, 4], [(0, 2), (2, 4)]),
        # No bunsetsu is white space alone, and a batch's padding is no text.
        (" 雨 だ ", [9, 9, 9, 9, 9, 9], [5], [(0, 3), (3, 5)]),
    ],
)
def test_the_teacher_moves_a_boundary_only_where_it_is_sure(shipping, text, odds, ends, spans):
    assert shipping("teacher.decoding").best_spans(text, odds, ends) == spans


def test_the_hints_show_where_the_conventions_differ(shipping):
    module = shipping("teacher.hints")
    (hints,) = module.Grammar().hints_of(["町によって残る。"])
    kyoto, both = 1 << CONVENTIONS.index("kyoto"), 3
    assert hints.cuts == [both, 0, kyoto, 0, 0, both, 0, 0]
    assert len(hints.slots) == 8
    assert all(0 <= slot < module.SLOTS for slots in hints.slots for slot in slots)


def test_labels_come_back_for_their_text_alone(shipping, tmp_path):
    labels, path = shipping("labels"), tmp_path / "labels.parquet"
    labels.write_labels([TREES], path)
    for units, sentence in TREES.items():
        assert list(labels.read_labels(["別の文。", sentence.text], units, path)) == [sentence]
    with pytest.raises(InputError, match="only 0 of its 1 sentences"):
        list(labels.read_labels(["別の文。"], "long", path))


def test_the_shipped_labels_are_trees_and_hold_no_text(shipping):
    table = pq.read_table(shipping("labels").LABELS)
    assert len(table) >= 100_000
    assert table.schema.types == [pa.binary(6), *[pa.list_(pa.uint8())] * 8]
    for units in TREES:
        for distances in table[f"{units}_heads"][::100].to_pylist():
            assert is_tree([index + far if far else -1 for index, far in enumerate(distances)])


@pytest.mark.slow
def test_the_corpora_still_give_the_labelled_sentences(shipping, data):
    labels = shipping("labels")
    found = sum(1 for _ in labels.shipped_labels(data, "kyoto"))
    assert found > 0.98 * pq.read_metadata(labels.LABELS).num_rows


def test_the_written_trees_are_trees(shipping):
    module = shipping("written_trees")
    assert module.tree_of("彼は$|赤く>2|大きな|本を|読む。") == tree(
        "彼は|赤く|大きな|本を|読む。", 4, 3, 3, 4
    )
    for sentence in module.written_trees():
        assert is_tree([one.head for one in sentence.bunsetsu]), sentence.text
