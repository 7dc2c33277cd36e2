import random

import numba
from hypothesis import example, given
from hypothesis import strategies as st

from costbuilder.lexicon.arrays import NO_VALUE
from costbuilder.lexicon.trie import NOWHERE, ROOT, build_trie, child

WORDS = st.text(st.sampled_from("\0aあい雨\ud800𠮷\U0010ffff"), max_size=5)


@numba.njit
def follow(trie, node, code):
    return child(trie, node, code)


def node_of(trie, text):
    node = ROOT
    for character in text:
        node = follow(trie, node, ord(character))
        if node == NOWHERE:
            break
    return node


def assert_like_dict(table, strangers):
    keys = sorted(table)
    trie = build_trie(keys, [table[key] for key in keys])
    prefixes = {key[:end] for key in keys for end in range(len(key) + 1)} | {""}
    for text in prefixes | set(strangers):
        node = node_of(trie, text)
        assert (node != NOWHERE) == (text in prefixes), text
        if node != NOWHERE:
            assert trie.nodes[node]["value"] == table.get(text, NO_VALUE), text


@given(st.dictionaries(WORDS, st.integers(0, 2**31 - 1)), st.lists(WORDS))
@example({}, ["雨"])
@example({"": 3}, ["\0"])
@example({"雨": 0, "雨天": 1, "雨天中止": 2}, ["天", "雨天中", "雨雨", "𠮷"])
def test_a_trie_holds_what_a_dict_does(table, strangers):
    assert_like_dict(table, [*strangers, *(key + tail for key in table for tail in "\0あ海")])


def test_nodes_with_many_scattered_children():
    # These leave holes that later nodes do not fit, so the array has to grow.
    generator = random.Random(0)
    kanji = [chr(0x4E00 + offset) for offset in range(600)]
    keys = [first + second for first in kanji[:60] for second in generator.sample(kanji, 80)]
    strangers = ["".join(generator.choices(kanji[:120], k=2)) for _ in range(2000)]
    assert_like_dict({key: value for value, key in enumerate(keys)}, strangers)


def test_one_long_key():
    assert_like_dict({"あ" * 200: 7}, ["あ" * 201])
