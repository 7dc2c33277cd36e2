import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest
from oracle import sample_clauses

import costbuilder
from costbuilder import Analyzer, InputError

TEXTS = ["", "雨だ。風だ。", "一行目\r\n\n三行目\n", *sample_clauses(longest=40)]


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer(units="kyoto")


@pytest.fixture(scope="module")
def expected(analyzer):
    return [analyzer.analyze(text) for text in TEXTS]


def test_every_public_name_exists():
    assert all(isinstance(getattr(costbuilder, name), type) for name in costbuilder.__all__)


def test_lines_and_offsets(expected):
    places = [[(s.text, s.line, s.offset) for s in found] for found in expected[:3]]
    assert places == [
        [],
        [("雨だ。", 1, 0), ("風だ。", 1, 3)],
        [("一行目", 1, 0), ("三行目", 3, 0)],
    ]


def test_pipe_gives_what_analyze_gives(analyzer, expected):
    assert list(analyzer.pipe(TEXTS * 4)) == expected * 4


def test_pipe_takes_an_endless_stream(analyzer):
    (first,), (second,) = islice(analyzer.pipe(f"{number}円" for number in count()), 2)
    assert (first.text, second.text) == ("0円", "1円")


def test_threads_share_an_analyzer(analyzer, expected):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(analyzer.analyze, TEXTS)) == expected


def test_other_processes_get_the_same_analyzer(analyzer, expected):
    assert pickle.loads(pickle.dumps(analyzer)).units == "kyoto"
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert pool.map(analyzer.analyze, TEXTS[:50]) == expected[:50]


@pytest.mark.parametrize("argument", ["units", "scoring", "method", "db", "model", "user_dict"])
def test_a_bad_argument_is_named(argument):
    with pytest.raises(InputError, match="nonsense") as caught:
        Analyzer(**{argument: "nonsense"})
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_wrong_type_is_refused(analyzer):
    with pytest.raises(TypeError, match="bytes"):
        analyzer.analyze(b"a")
    with pytest.raises(TypeError, match="many texts"):
        next(analyzer.pipe("雨だ"))
