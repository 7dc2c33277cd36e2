"""A batch's bunsetsu as nodes of the case network."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from costbuilder.dependency.cases.arrays import Cases
from costbuilder.dependency.cases.categories import Categories
from costbuilder.dependency.cases.index import join
from costbuilder.dependency.parser.features import Units
from costbuilder.dependency.parser.vocabulary import relation_of_tag
from costbuilder.kernels import kernel
from costbuilder.lexicon.arrays import string_at, unpack_strings
from costbuilder.lexicon.store import EntryDetails


class Spelled(NamedTuple):
    """A node as the file of cases has it."""

    word: str
    labels: str
    relation: str
    comma: bool


class NodeReader:
    def __init__(self, details: EntryDetails) -> None:
        self._details = details

    def nodes_of(self, units: Units, categories: Categories) -> Cases:
        words = self._details.words[units.facts["word"]]
        kinds = words["tag"].astype(np.int64) << 32 | words["meaning"]
        distinct, places = np.unique(kinds, return_inverse=True)
        labels = [self._labels(*divmod(kind, 1 << 32)) for kind in distinct.tolist()]
        nodes = categories.nodes_of(units.traits["word"], labels, places)
        nodes["relation"], nodes["comma"] = units.traits["relation"], units.facts["comma"]
        return Cases(nodes, units.firsts)

    def spell(self, units: Units, sentence: int, text: str) -> Iterator[Spelled]:
        for facts in units.facts[units.firsts[sentence] : units.firsts[sentence + 1]]:
            word = self._details.words[facts["word"]]
            yield Spelled(
                string_at(self._details.spellings, word["lemma"])
                or text[facts["word_start"] : facts["word_end"]],
                self._labels(word["tag"], word["meaning"]),
                text[facts["relation_start"] : facts["relation_end"]]
                or relation_of_tag(self._tags[facts["relation_tag"]]),
                bool(facts["comma"]),
            )

    def _labels(self, tag: int, meaning: int) -> str:
        return f"{self._classes[tag]} {self._meanings[meaning]}".rstrip()

    @cached_property
    def _tags(self) -> list[str]:
        return unpack_strings(self._details.tags)

    @cached_property
    def _classes(self) -> list[str]:
        return [" ".join(tag.split(",")[:2]).removesuffix(" *") for tag in self._tags]

    @cached_property
    def _meanings(self) -> list[str]:
        return unpack_strings(self._details.meanings)


def fingerprints_of(units: Units) -> np.ndarray:
    """A hash of each sentence's bunsetsu as written, white space aside."""
    prints = np.zeros(len(units.firsts) - 1, np.uint64)
    _fingerprint(units, prints)
    return prints


@kernel
def _fingerprint(units: Units, out: np.ndarray) -> None:
    for sentence in range(len(out)):
        for unit in range(units.firsts[sentence], units.firsts[sentence + 1]):
            out[sentence] = join(out[sentence], units.facts[unit].text)
