"""The examples beside this file stay right. benchmarks/everyday.py describes their columns."""

import runpy
from pathlib import Path

import pytest

from costbuilder import Analyzer

HERE = Path(__file__).parent
RUNNER = runpy.run_path(str(HERE.parents[1] / "benchmarks" / "everyday.py"))
read_examples, fault = RUNNER["read_examples"], RUNNER["fault"]


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer()


@pytest.mark.parametrize("path", sorted(HERE.glob("*.tsv")), ids=lambda path: path.stem)
def test_examples_stay_right(analyzer, path):
    examples = read_examples(path)
    assert examples
    faults = [(example, fault(analyzer, example)) for example in examples]
    assert [(example, found) for example, found in faults if found is not None] == []


@pytest.mark.parametrize(
    ("column", "right", "wrong"),
    [
        ("word", "雨/が", "雨が"),
        ("lemma", "降る", "降った"),
        ("reading", "あめが", "うが"),
        ("pos", "名詞/格助詞", "名詞/!助詞/動詞"),
        ("pattern", "Nが", "Nを"),
        ("arc", "雨が→降った", "降った→雨が"),
    ],
)
def test_each_column_is_checked(analyzer, column, right, wrong):
    assert fault(analyzer, {"text": "雨が降った", column: right}) is None
    assert fault(analyzer, {"text": "雨が降った", column: wrong})


def test_boundaries_are_checked(analyzer):
    assert fault(analyzer, {"bunsetsu": "雨|が降った"}) == "雨が|降った"
    assert fault(analyzer, {"sentences": "雨だ。傘が|ない。"}) == "雨だ。|傘がない。"
