from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from costbuilder.analyzer.training import tally
from costbuilder.analyzer.training.tally import Tally


@given(st.lists(st.lists(st.integers(0, 20), max_size=30), max_size=5), st.integers(1, 3))
def test_the_common_hashes_are_those_that_a_counter_finds(groups, min_count):
    counted = Tally()
    for group in groups:
        counted.add(np.array(group, np.uint32))
    counts = Counter(one for group in groups for one in group if one)
    expected = sorted(one for one, count in counts.items() if count >= min_count)
    assert counted.commonest(100, min_count).tolist() == expected


def test_the_rarest_are_forgotten_when_there_are_too_many(monkeypatch):
    monkeypatch.setattr(tally, "_MAX_KEYS", 3)
    monkeypatch.setattr(tally, "_MAX_WAITING", 3)
    counted = Tally()
    for rare in range(10, 100, 2):
        counted.add(np.array([1, 1, 2, 2, rare, rare + 1], np.uint32))
    assert counted.commonest(100, 1).tolist() == [1, 2]
