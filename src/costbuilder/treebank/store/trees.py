"""Both kinds of sentence as one kind of tree, with dependencies."""

from typing import NamedTuple

from costbuilder.formats.brackets import NO_PARENT, Tree
from costbuilder.sentence import Sentence
from costbuilder.treebank.store.phrases import dependencies_of

FEATURES = ("lemma", "reading", "pos", "subpos", "inflection_type", "inflection_form")
ROOT_LABEL = "S"
BUNSETSU_DEPTH = 2


class Annotated(NamedTuple):
    """A tree with its dependencies and word features, ready to be stored.

    `units` and `heads` are the columns `unit` and `head` of schema.sql: a node depends on those
    whose `unit` is its `head`. Both are ids from 1, and 0 is none.
    """

    tree: Tree
    units: list[int]
    heads: list[int]
    features: dict[int, tuple[str, ...]]  # of words, by their index in the tree


def from_brackets(tree: Tree) -> Annotated:
    """Annotate a bracketed tree with the dependencies that the head rules give it."""
    return Annotated(tree, *dependencies_of(tree), {})


def from_bunsetsu(sentence: Sentence) -> Annotated:
    """Turn a sentence of bunsetsu into a tree.

    Its shape is (S (pattern (part-of-speech word) ...) ...). A bunsetsu with no words holds its
    bare text.
    """
    labels, parents, owners = [ROOT_LABEL], [NO_PARENT], []
    ids, features = [], {}
    for number, bunsetsu in enumerate(sentence.bunsetsu):
        top = len(labels)
        ids.append(top + 1)
        labels.append(bunsetsu.pattern)
        parents.append(0)
        for word in bunsetsu.morphemes:
            parents += [top, len(labels)]
            labels += [word.pos, word.surface]
            features[len(labels) - 1] = tuple(getattr(word, name) for name in FEATURES)
        if not bunsetsu.morphemes:
            labels.append(sentence.text[bunsetsu.start : bunsetsu.end])
            parents.append(top)
        owners += [number] * (len(labels) - top)
    heads = [
        0 if bunsetsu.head in (None, -1) else ids[bunsetsu.head or 0]
        for bunsetsu in sentence.bunsetsu
    ]
    return Annotated(
        Tree(labels, parents),
        [1, *(ids[owner] for owner in owners)],
        [0, *(heads[owner] for owner in owners)],
        features,
    )
