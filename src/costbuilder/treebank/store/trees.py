"""Both kinds of sentence as one kind of tree, with dependencies."""

from typing import NamedTuple

from costbuilder.formats.brackets import NO_PARENT, Tree
from costbuilder.sentence import Sentence
from costbuilder.treebank.store.phrases import dependencies_of

FEATURES = ("lemma", "reading", "pos", "subpos", "inflection_type", "inflection_form")
ROOT_LABEL = "S"
BUNSETSU_DEPTH = 2


class Annotated(NamedTuple):
    """A node depends on those whose unit is its head. Both are ids from 1, and 0 is none."""

    tree: Tree
    units: list[int]
    heads: list[int]
    features: dict[int, tuple[str, ...]]  # of words, by their index in the tree


def from_brackets(tree: Tree) -> Annotated:
    return Annotated(tree, *dependencies_of(tree), {})


def from_bunsetsu(sentence: Sentence) -> Annotated:
    """(S (pattern (part-of-speech word) ...) ...); a bunsetsu with no words holds its bare text."""
    labels, parents, owners = [ROOT_LABEL], [NO_PARENT], []
    ids, features = [], {}
    for number, unit in enumerate(sentence.bunsetsu):
        top = len(labels)
        ids.append(top + 1)
        labels.append(unit.pattern)
        parents.append(0)
        for word in unit.morphemes:
            parents += [top, len(labels)]
            labels += [word.pos, word.surface]
            features[len(labels) - 1] = tuple(getattr(word, name) for name in FEATURES)
        if not unit.morphemes:
            labels.append(sentence.text[unit.start : unit.end])
            parents.append(top)
        owners += [number] * (len(labels) - top)
    heads = [0 if unit.head in (None, -1) else ids[unit.head or 0] for unit in sentence.bunsetsu]
    return Annotated(
        Tree(labels, parents),
        [1, *(ids[owner] for owner in owners)],
        [0, *(heads[owner] for owner in owners)],
        features,
    )
