import unicodedata
from itertools import pairwise

import numpy as np
import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle, cheapest, chosen_path, sample_clauses, small_sentences

from costbuilder.choices import CONVENTIONS
from costbuilder.lattice.analysis import analysis_of
from costbuilder.lattice.arrays import UNREACHABLE
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.longest_match import longest_match
from costbuilder.lattice.paths import cheapest_paths
from costbuilder.lexicon.arrays import BEGIN, END
from costbuilder.lexicon.store import load_lexicon

METHODS = ("forward", "backward", "corrected")

PIECES = [
    *("雨", "が", "降った", "によって", "お", "さん", "する", "静か", "ない", "データ", "ﾃ", "ﾞ"),
    *("http://a.jp/b", "a@b.jp"),
    *'っー〜三1,.aＡ㍿「」()。、・!"👨각',
    *" \u3000\t\r\n\0\x1c\x85\u2028\ud800",
    # Joiners, marks and modifiers, then halves of flags, Hangul jamo and a prepended sign.
    *"\u200d\u3099\u0301\ufe0f\u20e3\u0903\U000e0100\U0001f3fd",
    *"\U0001f1ef\U0001f1f5\u1100\u1161\u11a8\u0600",
    *"क\u094dष",
]
TEXTS = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=12).map("".join)


@pytest.fixture(scope="module", params=CONVENTIONS)
def lexicon(request):
    return load_lexicon(request.param)


@pytest.fixture(scope="module")
def lattice(lexicon):
    return build_lattice(lexicon, batch_of(sample_clauses(longest=8)[::3]))


def analyze(lexicon, texts, method="backward"):
    """For each text its bunsetsu, as (start, end, tokens), a token being (start, end, entry)."""
    lattice = build_lattice(lexicon, batch_of(texts))
    analysis = analysis_of(lattice, longest_match(lexicon, lattice, method))
    tokens = analysis.tokens[["start", "end", "entry"]].tolist()
    ranges = pairwise(analysis.first_token.tolist())
    bunsetsu = [
        (start, end, tokens[first:stop])
        for (start, end), (first, stop) in zip(analysis.bunsetsu.tolist(), ranges, strict=True)
    ]
    return [bunsetsu[first:stop] for first, stop in pairwise(analysis.first_bunsetsu.tolist())]


def assert_covers(text, bunsetsu):
    assert [0, *(end for _, end, _ in bunsetsu)] == [*(start for start, *_ in bunsetsu), len(text)]
    grapheme_ends = {0, *(found.end() for found in regex.finditer(r"\X", text))}
    for start, end, tokens in bunsetsu:
        assert start < end
        assert tokens or text.isspace()
        assert all(first < stop for first, stop, _ in tokens)
        edges = [start, *(edge for token in tokens for edge in token[:2]), end]
        assert edges == sorted(edges)
        assert grapheme_ends.issuperset(edges)
        gaps = [text[first:stop] for first, stop in zip(edges[::2], edges[1::2], strict=True)]
        assert not "".join(gaps).strip()
        assert start == 0 or not gaps[0], "white space belongs to the bunsetsu before it"


@given(st.lists(TEXTS, max_size=8), st.sampled_from(METHODS))
def test_any_text_is_covered_in_whole_graphemes(lexicon, texts, method):
    for text, bunsetsu in zip(texts, analyze(lexicon, texts, method), strict=True):
        assert_covers(text, bunsetsu)


def test_every_pair_of_awkward_pieces_is_covered(lexicon):
    texts = [first + second for first in PIECES for second in PIECES]
    for text, bunsetsu in zip(texts, analyze(lexicon, texts), strict=True):
        assert_covers(text, bunsetsu)


@pytest.mark.parametrize(
    "text",
    [
        "",
        " \u3000\t",
        " New York\u3000で 会う ",
        "👨\u200d👩\u200d👧で行く",
        "葛\U000e0100飾区に住む",
        "🇯🇵🇫🇷🇯",
        "1\ufe0f\u20e3位",
        "㍿山田が㌔単位で売る",
        unicodedata.normalize("NFD", "한국어が"),
        "क्षत्रिय",
        pytest.param(
            "a" * 63 + "क्ष",
            id="a conjunct where a long run is cut",
        ),
    ],
)
def test_hard_text_is_covered(lexicon, text):
    assert_covers(text, analyze(lexicon, [text])[0])


@pytest.mark.parametrize("piece", [*"あのアー漢一1a「。😀 \u3099", "ははは、", "にはいかない"])
def test_a_long_run_is_covered(lexicon, piece):
    text = piece * (3000 // len(piece))
    assert_covers(text, analyze(lexicon, [text])[0])


@given(st.lists(TEXTS, max_size=5), st.sampled_from(METHODS))
def test_a_batch_gives_what_its_sentences_give_alone(lexicon, texts, method):
    alone = [analyze(lexicon, [text], method)[0] for text in texts]
    assert analyze(lexicon, texts, method) == alone


def test_a_batch_that_outgrows_its_buffers_gives_the_same(lexicon):
    texts = [*sample_clauses(longest=40)[:100], "ここのかのははのもの" * 300, "", "雨が降った。"]
    assert analyze(lexicon, texts) == [analyze(lexicon, [text])[0] for text in texts]


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("データベースを更新した", "ﾃﾞｰﾀﾍﾞｰｽを更新した"),
        ("学校でパンが出た", unicodedata.normalize("NFD", "学校でパンが出た")),
        ("1,280.5万円を寄付した", "１，２８０．５万円を寄付した"),
        ("葛飾区に住む", "葛\U000e0100飾区に住む"),
    ],
)
def test_other_spellings_give_the_same_words(lexicon, usual, other):
    first, second = (
        [[entry for *_, entry in tokens] for *_, tokens in bunsetsu]
        for bunsetsu in analyze(lexicon, [usual, other])
    )
    assert first == second


@pytest.mark.parametrize("address", ["https://example.com/a?b=1", "info@example.com"])
def test_an_address_is_one_word(lexicon, address):
    (bunsetsu,) = analyze(lexicon, [f"詳細は{address}にある。"])
    assert (3, 3 + len(address)) in [token[:2] for *_, tokens in bunsetsu for token in tokens]


def test_links_join_neighbours_in_order(lattice):
    nodes, links, firsts = lattice.nodes, lattice.links, lattice.extents["node"]
    assert set(nodes["entry"][firsts[:-1]]) == {BEGIN}
    assert set(nodes["entry"][firsts[1:] - 1]) == {END}
    assert (nodes["end"][links["left"]] == nodes["start"][links["right"]]).all()
    assert (np.diff(nodes["start"]) >= 0).all()
    assert (np.diff(links["right"]) >= 0).all()
    at_an_end = (nodes["entry"][links["left"]] == BEGIN) | (nodes["entry"][links["right"]] == END)
    assert links["boundary"][at_an_end].all()


def test_slack_is_the_regret_of_the_best_path_through_a_link(lattice):
    reduced_costs, slacks = (
        lattice.links["reduced_cost"].tolist(),
        lattice.links["gap_to_best"].tolist(),
    )
    checked = list(small_sentences(lattice))
    assert len(checked) > 50
    for _, oracle in checked:
        totals = sorted(
            (sum(reduced_costs[link] for link in path), path) for path in oracle.paths()
        )
        least = {link: total for total, path in reversed(totals) for link in path}
        assert totals[0][0] == 0
        assert least == {link: slacks[link] for link in oracle.links}


@pytest.mark.parametrize("barring", [False, True])
def test_cheapest_paths_against_all_paths(lattice, barring):
    random = np.random.default_rng(0)
    costs = random.integers(-20, 100, len(lattice.links))
    if barring:
        barred = random.random(len(costs)) < 0.3
        barred[cheapest_paths(lattice, random.permutation(costs)).links] = False
        costs[barred] = UNREACHABLE
    found, link_costs = cheapest_paths(lattice, costs), costs.tolist()
    checked = list(small_sentences(lattice, costs != UNREACHABLE))
    assert len(checked) > 50
    for sentence, oracle in checked:
        assert chosen_path(found, sentence) in cheapest(oracle.paths(), link_costs)


def test_an_analysis_has_its_paths_bunsetsu(lattice):
    paths = cheapest_paths(lattice, np.random.default_rng(1).integers(99, size=len(lattice.links)))
    analysis = analysis_of(lattice, paths)
    expected = [
        candidate.nodes
        for sentence in range(len(lattice.extents) - 1)
        for candidate in Oracle(lattice, sentence).bunsetsu(chosen_path(paths, sentence))
    ]
    nodes = analysis.tokens["node"].tolist()
    assert [tuple(nodes[first:stop]) for first, stop in pairwise(analysis.first_token)] == expected


@pytest.mark.parametrize(
    ("units", "expected"),
    [
        ("long", "市によって|運営される"),
        ("kyoto", "市に|よって|運営される"),
        ("long", "願わぬことはないが、"),
        ("long", "いつか|この|町へ|戻る"),
        ("long", "マリオ・ロッシ監督の|新作だ"),
        ("long", "1,280.5万円を|寄付した"),
        ("kyoto", "本当かどうか"),
        ("kyoto", "読む|ことも|多い"),
        ("long", "すごいぞ〜〜〜"),
    ],
)
def test_the_right_bunsetsu_are_candidates(units, expected):
    text = expected.replace("|", "")
    oracle = Oracle(build_lattice(load_lexicon(units), batch_of([text])))
    assert {text[start:end] for start, end, _ in oracle.candidates()} >= set(expected.split("|"))


def test_a_given_cut_is_in_every_path(lexicon):
    cuts = np.array([False, True, False, False, False])
    oracle = Oracle(build_lattice(lexicon, batch_of(["政府が動く"]), cuts=cuts))
    assert {1 in oracle.boundaries(path) for path in oracle.paths()} == {True}
