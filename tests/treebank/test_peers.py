"""Generated queries find the same nodes as pytregex and nltk's tgrep do."""

import random
import tarfile

import pytest
from nltk import tgrep
from nltk.tree import ParentedTree
from pytregex.tree import Tree
from pytregex.tregex import TregexPattern

from costbuilder.formats.brackets import format_tree, read_brackets
from costbuilder.treebank.query.planning import PLANNERS
from costbuilder.treebank.query.search import Searcher
from costbuilder.treebank.query.syntax import parse_query
from costbuilder.treebank.store.bank import ID_BITS, open_for_reading
from costbuilder.treebank.store.importing import import_files

COMMON = [
    "<",
    ">",
    "<<",
    ">>",
    "<,",
    "<-",
    "<:",
    "$",
    "$.",
    "$..",
    "$,",
    "$,,",
    ".",
    "..",
    ",",
    ",,",
]
RARER = ">, >- >: <<, >>, <<- >>- <<: >>: <2 >2 <-2 >-2 <<< <<<2 <<<-1 == <= $+ $- $++ $--"
THROUGH = ["<+", ">+", ".+", ",+"]


class Queries:
    """Written in step for us and for pytregex, whose `or` between relations is ||."""

    def __init__(self, seed, labels, relations, peer):
        self.random, self.labels, self.relations = random.Random(seed), labels, relations
        self.for_pytregex = peer == "pytregex"

    def node(self):
        a, b = self.random.choices(self.labels, k=2)
        forms = [a] * 5 + ["__", f"{a}|{b}", f"/^{a[0]}/", f"/{a[-1]}$/"]
        return self.random.choice(forms + [f"!{a}", f"@{a.split('-')[0]}"] * self.for_pytregex)

    def term(self, depth):
        conditions = [self.condition(depth) for _ in range(self.random.choice([1, 1, 2]))]
        # pytregex misreads `A < B ![...]` and `A !< B !< C` unless an & comes before the last !.
        return f"{self.node()} " + (" & " if conditions[-1][0] == "!" else " ").join(conditions)

    def condition(self, depth):
        luck = self.random.random()
        if luck < 0.15 and depth:
            either = " || " if self.for_pytregex else " | "
            group = f"[{self.condition(depth - 1)}{either}{self.condition(depth - 1)}]"
            return "!" * (luck < 0.04) + group
        relation = self.random.choice(self.relations)
        if relation in THROUGH:
            relation += f"({self.random.choice(self.labels)})"
        target = f"({self.term(depth - 1)})" if depth and luck > 0.65 else self.node()
        return f"{'!' * (self.random.random() < 0.2)}{relation} {target}"


def random_tree(rng, depth):
    if depth == 0 or rng.random() < 0.25:
        return f"({rng.choice('NVP')} {rng.choice('xyz')})"
    children = " ".join(random_tree(rng, depth - 1) for _ in range(rng.choice([1, 2, 2, 3])))
    return f"({rng.choice(['S', 'NP', 'NP-SBJ', 'PP'])} {children})"


def pytregex_search(texts):
    trees = [next(Tree.fromstring(text)) for text in texts]
    keys = {
        id(node): (number << ID_BITS) + place
        for number, tree in enumerate(trees, 1)
        for place, node in enumerate(tree.preorder_iter(), 1)
    }
    return lambda query: sorted({keys[id(node)] for node in TregexPattern(query).findall(trees)})


def nltk_search(texts):
    """nltk's words are bare strings that know no parent, so here each is a tree of its own."""
    trees = [
        ParentedTree.fromstring(text, read_leaf=lambda w: ParentedTree(w, [])) for text in texts
    ]

    def search(query):
        found = tgrep.tgrep_positions(query, trees)
        return [
            (number << ID_BITS) + tree.treepositions().index(position) + 1
            for number, (tree, positions) in enumerate(zip(trees, found, strict=True), 1)
            for position in positions
        ]

    return search


def compare(tmp_path, texts, peer, queries, count):
    (tmp_path / "trees").write_text("\n".join(texts))
    import_files(tmp_path / "bank", [str(tmp_path / "trees")])
    with_hits = 0
    with open_for_reading(tmp_path / "bank") as bank:
        for _ in range(count):
            text = queries.term(2)
            expected, query = peer(text), parse_query(text)
            for planner in PLANNERS:
                assert list(Searcher(bank, planner).keys(query)) == expected, (text, planner)
            searcher = Searcher(bank)
            assert searcher.count(parse_query(str(query))) == len(expected), text
            assert len(list(searcher.hits(query, expected[:5]))) == len(expected[:5])
            with_hits += bool(expected)
    assert with_hits > count / 4


def made_up(seed):
    rng = random.Random(seed)
    return [random_tree(rng, 3) for _ in range(25)], [*"SNVPxyz", "NP", "NP-SBJ", "PP"]


def test_every_relation_against_pytregex(tmp_path):
    texts, labels = made_up(1)
    queries = Queries(1, labels, COMMON + RARER.split() + THROUGH, "pytregex")
    compare(tmp_path, texts, pytregex_search(texts), queries, 200)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_against_nltk(tmp_path):
    texts, labels = made_up(2)
    compare(tmp_path, texts, nltk_search(texts), Queries(2, labels, COMMON, "nltk"), 60)


@pytest.fixture(scope="module")
def keyaki(data):
    """Every 300th tree."""
    with tarfile.open(data / "treebank" / "keyaki.tar.gz") as archive:
        files = [archive.extractfile(m).read().decode() for m in archive if m.name.endswith(".psd")]
    texts = [text for file in files for text in file.split("\n\n") if text.strip()][::300]
    return [format_tree(entry.tree) for entry in read_brackets(texts, "keyaki")]


def test_a_sample_of_keyaki_against_pytregex(tmp_path, keyaki):
    labels = [*"PNのはを", "NP", "NP", "PP", "PP", "VB", "IP-MAT", "IP-REL", "NP-SBJ", "PU"]
    compare(tmp_path, keyaki, pytregex_search(keyaki), Queries(3, labels, COMMON, "pytregex"), 40)


def test_whole_patterns_find_what_either_finds_in_pytregex(tmp_path):
    """pytregex has no | between whole patterns, so it runs each alone."""
    texts, labels = made_up(4)
    queries, peer = Queries(4, labels, COMMON, "pytregex"), pytregex_search(texts)
    (tmp_path / "trees").write_text("\n".join(texts))
    import_files(tmp_path / "bank", [str(tmp_path / "trees")])
    both = 0
    with open_for_reading(tmp_path / "bank") as bank:
        for _ in range(40):
            a, b, searcher = queries.term(1), queries.term(1), Searcher(bank)
            expected = sorted({*peer(a), *peer(b)})
            both += bool(peer(a) and peer(b))
            for text in (f"{a} | {b}", f"({a})|({b})", str(parse_query(f"{a} | {b}"))):
                query = parse_query(text)
                assert list(searcher.keys(query)) == expected, text
            assert len(list(searcher.hits(query, expected[:5]))) == len(expected[:5])
    assert both > 5
