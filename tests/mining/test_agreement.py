"""Agreement of the three matches, in memory and over a shard's files."""

import json
import subprocess
import sys
from itertools import combinations

import numpy as np
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from costbuilder.errors import InputError
from costbuilder.lattice.analysis import SPAN, TOKEN, Analysis
from costbuilder.lattice.rows import agreed_mask
from costbuilder.lexicon.store import load_lexicon
from costbuilder.mining import matches as shards
from costbuilder.mining import row_files
from costbuilder.mining.agreement import AgreementFiles, agree_on_shard

# A bunsetsu is its length and its entries.
SENTENCE = st.lists(
    st.tuples(st.integers(1, 2), st.lists(st.integers(0, 1), max_size=2)), max_size=4
)


def listed(sentences):
    found = []
    for number, sentence in enumerate(sentences):
        start = 0
        for length, words in sentence:
            found.append((number, start, start + length, words))
            start += length
    return found


def analysis(sentences):
    found = listed(sentences)
    return Analysis(
        np.array([(0, 0, word, 0) for *_, words in found for word in words], TOKEN),
        np.array([(start, end) for _, start, end, _ in found], SPAN),
        np.cumsum([0, *(len(words) for *_, words in found)]),
        np.cumsum([0, *map(len, sentences)]),
    )


def test_span_and_entries_must_both_be_the_same():
    first = [[(2, [1, 2]), (2, [3]), (1, [4]), (1, [5])], [(1, [6])]]
    second = [[(2, [1, 2]), (2, [9]), (1, [4]), (1, [5])], [(1, [6])]]
    third = [[(2, [1, 2]), (2, [3]), (2, [4])], [(1, [6])]]
    mask = agreed_mask(*map(analysis, (first, second, third)))
    assert mask.tolist() == [True, False, False, False, True]


@given(st.lists(st.tuples(SENTENCE, SENTENCE), max_size=5), st.booleans())
def test_agreement_is_being_in_all_three_lists(pairs, swap):
    first, other = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    three = (first, first, other) if swap else (first, other, first)
    expected = [row in listed(other) for row in listed(first)]
    assert agreed_mask(*map(analysis, three)).tolist() == expected


def agree_shard(matches, agreed):
    others = (agreed.with_name(name) for name in ("disputed", "summary"))
    agree_on_shard(matches, AgreementFiles(agreed, *others), None, None)


@pytest.fixture
def matches(tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "BATCH_CHARACTERS", 10)
    texts = ["雨が降った。", "うらにわにはにわにわとりがいる。", "そこではきものをぬぐ。"] * 12
    shards.match_shard(texts, tmp_path / "matches", load_lexicon("long"))
    return tmp_path / "matches", texts


def test_a_shard_keeps_the_rows_that_every_method_has(matches, tmp_path):
    path, texts = matches
    agree_shard(path, tmp_path / "agreed")
    found = {}
    for file in (path, tmp_path / "agreed"):
        for row in pq.read_table(file).to_pylist():
            found.setdefault(row.pop("method"), []).append(row)
    for method in row_files.MATCHES:
        parts = (texts[row["sentence"]][row["start"] : row["end"]] for row in found[method])
        assert "".join(parts) == "".join(texts)
    common = [r for r in found["forward"] if r in found["backward"] and r in found["corrected"]]
    assert found["agreed"] == common
    assert 0 < len(common) < len(found["forward"])
    counts = json.loads((tmp_path / "summary").read_bytes())["agreement"]
    for one, other in combinations(row_files.MATCHES, 2):
        assert counts[f"{one} {other}"] == sum(row in found[other] for row in found[one])


def test_matches_of_another_grammar_are_refused(matches, tmp_path, monkeypatch):
    monkeypatch.setattr(row_files, "lexicon_digest", lambda: "other")
    with pytest.raises(InputError, match="another grammar"):
        agree_shard(matches[0], tmp_path / "agreed")
    assert not (tmp_path / "agreed").exists()


def test_the_light_stages_import_no_compiler():
    code = "import sys, costbuilder.mining.agreement, costbuilder.mining.corrections.disagreements"
    subprocess.run([sys.executable, "-c", f"{code}; assert 'numba' not in sys.modules"], check=True)
