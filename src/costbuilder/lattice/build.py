"""From sentences to their lattice."""

from collections.abc import Sequence

import numpy as np

from costbuilder.lattice.arrays import CHAR, EXTENT, GIVEN_CUT, LINK, NODE, Batch, Lattice
from costbuilder.lattice.folding import fold_batch
from costbuilder.lattice.forward import CANDIDATE, Scratch
from costbuilder.lattice.lookup import MATCH, MAX_MATCHES
from costbuilder.lattice.penalties import flag_strict
from costbuilder.lattice.pruning import link_sentences
from costbuilder.lexicon.arrays import BEGIN, END
from costbuilder.lexicon.store import Lexicon
from costbuilder.sentence import Sentence
from costbuilder.text.sentences import code_points

NO_CUTS = np.zeros(0, np.bool_)


def batch_of(texts: Sequence[str]) -> Batch:
    """Make a batch in which each text is one sentence."""
    bounds = np.cumsum([0, *map(len, texts)], dtype=np.int64)
    return Batch(code_points("".join(texts)), bounds[:-1], bounds[1:])


def cuts_of(sentences: Sequence[Sentence]) -> np.ndarray:
    """Flag where the sentences' bunsetsu start, as the `cuts` of `build_lattice`."""
    origins = np.cumsum([0, *(len(sentence.text) for sentence in sentences)]).tolist()
    cuts = np.zeros(origins[-1] + 1, np.bool_)
    for origin, sentence in zip(origins, sentences, strict=False):
        cuts[[origin + bunsetsu.start for bunsetsu in sentence.bunsetsu]] = True
    return cuts


def build_lattice(
    lexicon: Lexicon, batch: Batch, cuts: np.ndarray = NO_CUTS, *, flagged: bool = True
) -> Lattice:
    """Look up the words of a batch, and link those that may follow each other.

    `cuts`, one flag a code point, names the places where bunsetsu start, and no others.

    Without `flagged`, it is not for the longest matches: no link is `hidden` or `strict`.
    """
    sentences = len(batch.starts)
    lengths = batch.ends - batch.starts
    size, longest = int(lengths.sum()) + sentences, int(lengths.max(initial=0)) + 1
    chars, extents = np.empty(size, CHAR), np.zeros(sentences + 1, EXTENT)
    fold_batch(lexicon, batch, cuts, chars, extents)
    nodes, links = np.empty(3 * size, NODE), np.empty(5 * size, LINK)
    room, done = 8 * longest + 8 * MAX_MATCHES, 0
    while True:
        scratch = Scratch(
            np.empty(room, CANDIDATE), np.empty(longest, np.int32), np.empty(MAX_MATCHES, MATCH)
        )
        lattice = Lattice(chars, nodes, links, extents)
        done = link_sentences(lexicon, lattice, scratch, done, flagged)
        used = extents[done]
        if done == sentences:
            break
        room *= 2
        nodes, links = _doubled(nodes, used["node"]), _doubled(links, used["link"])
    lattice = Lattice(chars[: used["char"]], nodes[: used["node"]], links[: used["link"]], extents)
    if len(cuts):
        _join_between_cuts(lattice)
    if flagged:
        flag_strict(lexicon, lattice)
    return lattice


def _join_between_cuts(lattice: Lattice) -> None:
    left, right = (lattice.nodes[lattice.links[side]] for side in ("left", "right"))
    at_cut = (lattice.chars["before"][right["start"]] & GIVEN_CUT) > 0
    lattice.links["boundary"] = at_cut | (left["entry"] == BEGIN) | (right["entry"] == END)


def _doubled(array: np.ndarray, used: int) -> np.ndarray:
    larger = np.empty(2 * len(array), array.dtype)
    larger[:used] = array[:used]
    return larger
