"""The case network, read from its file into indexed arrays."""

from os import PathLike
from typing import NamedTuple

import numpy as np

from costbuilder.dependency.cases.arrays import LINK, Cases, Constants, LinkCounts, Network
from costbuilder.dependency.cases.categories import Categories, bundled_rules, parse_categories
from costbuilder.dependency.cases.frequencies import count_links
from costbuilder.dependency.cases.index import index_of, join
from costbuilder.dependency.cases.selection import dependent_key
from costbuilder.dependency.cases.store import Store, check_convention, open_store
from costbuilder.dependency.parser.vocabulary import hashes_of
from costbuilder.errors import InputError
from costbuilder.kernels import kernel

_LINKS = """
    SELECT sentence, sources.dependent, sources.head, chance, type = 'A'
    FROM sources JOIN links ON links.id = link ORDER BY sentence, sources.dependent, sources.head
"""
_BUNSETSU = "SELECT sentence, node, relation, comma, text FROM bunsetsu ORDER BY sentence, position"


class CaseBase(NamedTuple):
    """A file of cases in memory: all that is needed to apply and explain them."""

    network: Network
    link_counts: LinkCounts
    constants: Constants
    categories: Categories
    numbers: list[int]  # of each case, as `cases list` shows them
    texts: list[str]  # of each of their bunsetsu


def read_case_base(path: str | PathLike[str], convention: str) -> CaseBase:
    """Load a file of cases, which must be for this convention."""
    with open_store(path) as store:
        check_convention(store, convention)
        try:
            return _read(store)
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError):
            raise InputError("damaged file of cases: its tables disagree", path) from None


def categories_in(store: Store) -> Categories:
    """The semantic categories that a file of cases is set to use."""
    rules = parse_categories(store.settings()["categories"] or bundled_rules(), store.path)
    return Categories(rules, store.thesaurus())


def _read(store: Store) -> CaseBase:
    settings, categories = store.settings(), categories_in(store)
    numbers, fingerprints = _columns(store, "SELECT id, fingerprint FROM sentences ORDER BY id", 2)
    case_of = {number: case for case, number in enumerate(numbers)}
    owners, node_ids, relations, commas, texts = _columns(store, _BUNSETSU, 5)
    nodes = _nodes(store, categories, node_ids)
    nodes["relation"], nodes["comma"] = hashes_of(relations), commas
    owner = np.array([case_of[number] for number in owners], np.int32)
    bounds = np.arange(len(numbers) + 1)
    cases = Cases(nodes, np.searchsorted(owner, bounds).astype(np.int32))
    links = _links(store, case_of, cases.firsts)

    word_keys = np.empty(len(nodes), np.uint64)
    facets = 1 + nodes["count"][links["dependent"]].astype(np.int64)
    link_keys = np.empty(int(facets.sum()), np.uint64)
    _keys(nodes, links, word_keys, link_keys)
    once = np.unique((owner.astype(np.int64) << 32) | nodes["word"], return_index=True)[1]
    network = Network(
        cases,
        links,
        first_links=np.searchsorted(links["case"], bounds).astype(np.int32),
        by_text=index_of(np.array(fingerprints, np.int64).view(np.uint64), bounds[:-1]),
        by_word=index_of(word_keys[once], owner[once]),
        by_dependent=index_of(link_keys, np.repeat(np.arange(len(links)), facets)),
    )
    constants = Constants(*(float(settings[name]) for name in Constants._fields))
    return CaseBase(network, count_links(nodes, links), constants, categories, numbers, texts)


def _columns(store: Store, query: str, width: int) -> list[list]:
    rows = store.query(query).fetchall()
    return [[row[column] for row in rows] for column in range(width)]


def _nodes(store: Store, categories: Categories, wanted: list[int]) -> np.ndarray:
    ids, words, labels = _columns(store, "SELECT id, word, labels FROM nodes", 3)
    nodes = categories.nodes_of(hashes_of(words), labels, np.arange(len(ids)))
    place = {number: index for index, number in enumerate(ids)}
    return nodes[[place[number] for number in wanted]]


def _links(store: Store, case_of: dict[int, int], firsts: np.ndarray) -> np.ndarray:
    links = np.array([(case_of[row[0]], *row[1:]) for row in store.query(_LINKS)], LINK)
    dependent, head, probability = links["dependent"], links["head"], links["probability"]
    inside = (dependent >= 0) & (dependent < head) & (head < np.diff(firsts)[links["case"]])
    if not (inside & (probability >= 0) & (probability <= 1)).all():
        raise ValueError
    dependent += firsts[links["case"]]
    head += firsts[links["case"]]
    return links


@kernel
def _keys(nodes: np.ndarray, links: np.ndarray, words: np.ndarray, dependents: np.ndarray) -> None:
    for row in range(len(nodes)):
        words[row] = join(0, nodes[row].word)
    count = 0
    for row in range(len(links)):
        node = nodes[links[row].dependent]
        for facet in range(1 + node.count):
            dependents[count] = dependent_key(node, facet)
            count += 1
