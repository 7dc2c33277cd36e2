"""A batch's bunsetsu as nodes of the case network."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from costbuilder.dependency.cases.arrays import Cases
from costbuilder.dependency.cases.categories import Categories
from costbuilder.dependency.cases.index import join
from costbuilder.dependency.parser.features import BunsetsuFeatures
from costbuilder.dependency.parser.vocabulary import relation_of_tag
from costbuilder.kernels import kernel
from costbuilder.lexicon.store import EntryDetails
from costbuilder.text.strings import string_at, unpack_strings


class Spelled(NamedTuple):
    """A node as the file of cases has it."""

    word: str
    labels: str
    relation: str
    comma: bool


class NodeReader:
    """Turns the parser's features into nodes, for matching or for storing."""

    def __init__(self, details: EntryDetails) -> None:
        self._details = details

    def nodes_of(self, bunsetsu: BunsetsuFeatures, categories: Categories) -> Cases:
        """The nodes of a batch, as hashes and category numbers."""
        words = self._details.words[bunsetsu.spans["word"]]
        kinds = (words["tag"].astype(np.int64) << 32) | words["meaning"]
        distinct, places = np.unique(kinds, return_inverse=True)
        labels = [self._labels(*divmod(kind, 1 << 32)) for kind in distinct.tolist()]
        nodes = categories.nodes_of(bunsetsu.features["word"], labels, places)
        nodes["relation"], nodes["comma"] = bunsetsu.features["relation"], bunsetsu.spans["comma"]
        return Cases(nodes, bunsetsu.firsts)

    def spell(self, bunsetsu: BunsetsuFeatures, sentence: int, text: str) -> Iterator[Spelled]:
        """The nodes of one sentence, as the strings that a file of cases stores."""
        for spans in bunsetsu.spans[bunsetsu.firsts[sentence] : bunsetsu.firsts[sentence + 1]]:
            word = self._details.words[spans["word"]]
            yield Spelled(
                string_at(self._details.spellings, word["lemma"])
                or text[spans["word_start"] : spans["word_end"]],
                self._labels(word["tag"], word["meaning"]),
                text[spans["relation_start"] : spans["relation_end"]]
                or relation_of_tag(self._tags[spans["relation_tag"]]),
                bool(spans["comma"]),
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


def fingerprints_of(bunsetsu: BunsetsuFeatures) -> np.ndarray:
    """A hash of each sentence's bunsetsu as written, white space aside."""
    fingerprints = np.zeros(len(bunsetsu.firsts) - 1, np.uint64)
    _fingerprint(bunsetsu, fingerprints)
    return fingerprints


@kernel
def _fingerprint(bunsetsu: BunsetsuFeatures, out: np.ndarray) -> None:
    for sentence in range(len(out)):
        for row in range(bunsetsu.firsts[sentence], bunsetsu.firsts[sentence + 1]):
            out[sentence] = join(out[sentence], bunsetsu.spans[row].text)
