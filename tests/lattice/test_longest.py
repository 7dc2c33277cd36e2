import numpy as np
import pytest
from oracle import Oracle, cheapest, chosen_path, sample_clauses, small_sentences

from costbuilder import Analyzer
from costbuilder.choices import CONVENTIONS
from costbuilder.lattice.arrays import CHAR, EXTENT, LINK, NODE, Lattice
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.longest_match import longest_match
from costbuilder.lattice.paths import cheapest_paths
from costbuilder.lattice.penalties import corrected_links
from costbuilder.lexicon.store import load_lexicon

ODD_TEXTS = ["", " ", "が", "「", "。雨", "お", "ははははは", "New York で", "すもももももも"]


@pytest.fixture(scope="module", params=CONVENTIONS)
def lexicon(request):
    return load_lexicon(request.param)


def checked_choices(lexicon, lattice, usable, method):
    """Gives the number of sentences in which some path was not a longest match."""
    found, reduced_costs = (
        longest_match(lexicon, lattice, method),
        lattice.links["reduced_cost"].tolist(),
    )
    with_a_choice = 0
    for sentence, oracle in small_sentences(lattice, usable):
        longest = oracle.longest_matches(backward=method != "forward")
        assert chosen_path(found, sentence) in cheapest(longest, reduced_costs)
        with_a_choice += len(longest) < oracle.path_count()
    return with_a_choice


@pytest.mark.parametrize("method", ["forward", "backward", "corrected"])
def test_matches_are_the_longest_of_all_paths(lexicon, method):
    lattice = build_lattice(lexicon, batch_of([*ODD_TEXTS, *sample_clauses(longest=40)]))
    corrected = method == "corrected"
    usable = corrected_links(lexicon, lattice) if corrected else lattice.links["strict"]
    assert checked_choices(lexicon, lattice, usable, method) > 0


@pytest.mark.parametrize("method", ["forward", "backward"])
def test_matches_among_random_readings(lexicon, method):
    # The grammar leaves little choice, so this lets in readings that it would not.
    lattice = build_lattice(lexicon, batch_of([*ODD_TEXTS, *sample_clauses()[::3]]))
    random = np.random.default_rng(0)
    for _ in range(4):
        costs = random.integers(-50, 50, len(lattice.links))
        lattice.links["strict"][cheapest_paths(lattice, costs).links] = True
    assert checked_choices(lexicon, lattice, lattice.links["strict"], method) > 50


def test_the_two_directions_on_a_lattice_worked_by_hand(lexicon):
    # Three letters, a word each, read as ab|c, a|bc or a|b|c. The two b's keep abc out.
    spans = [(0, 0), (0, 1), (1, 2), (1, 2), (2, 3), (3, 3)]
    begin, a, b_of_ab, b, c, end = range(len(spans))
    rows = [
        (begin, a, True),
        (a, b_of_ab, False),
        (a, b, True),
        (b_of_ab, c, True),
        (b, c, True),
        (b, c, False),
        (c, end, True),
    ]
    nodes, links = np.zeros(len(spans), NODE), np.zeros(len(rows), LINK)
    nodes["start"], nodes["end"] = zip(*spans, strict=True)
    links["left"], links["right"], links["boundary"] = zip(*rows, strict=True)
    links["strict"] = True
    extents = np.array([(0, 0, 0), (4, len(nodes), len(links))], EXTENT)
    lattice = Lattice(np.zeros(4, CHAR), nodes, links, extents)
    oracle = Oracle(lattice)
    assert oracle.path_count() == len(oracle.paths()) == 3
    assert {bunsetsu[:2] for bunsetsu in oracle.candidates()} == {
        (0, 1),
        (1, 2),
        (2, 3),
        (0, 2),
        (1, 3),
    }
    for method, boundaries in (("forward", [0, 2, 3]), ("backward", [0, 1, 3])):
        path = chosen_path(longest_match(lexicon, lattice, method), 0)
        assert oracle.boundaries(path) == boundaries
        assert oracle.longest_matches(backward=method == "backward") == [path]


def test_only_the_corrected_match_cuts_off_a_function_word_that_cannot_follow():
    def split(method):
        (sentence,) = Analyzer(method=method).analyze("犬が走るをを見る")
        return "|".join(sentence.text[one.start : one.end] for one in sentence.bunsetsu)

    assert split("forward") == split("backward") == split("viterbi") == "犬が|走るをを|見る"
    assert split("corrected") == "犬が|走るを|を|見る"
    assert split("agreed") == "犬が|見る"
