"""From sentences to their lattice."""

from collections.abc import Sequence

import numpy as np

from costbuilder.corpus.sentences import code_points
from costbuilder.lattice.folding import fold_batch
from costbuilder.lattice.lookup import MATCH, MOST_MATCHES
from costbuilder.lattice.marks import mark_strict
from costbuilder.lattice.pruning import CANDIDATE, Scratch, link_sentences
from costbuilder.lattice.records import CHAR, EXTENT, LINK, NODE, Batch, Lattice
from costbuilder.lexicon.records import NO_VALUE, TRIE_NODE, Trie
from costbuilder.lexicon.store import Lexicon

NO_USER_WORDS = Trie(np.array([(0, NO_VALUE, NO_VALUE)], TRIE_NODE), np.zeros(0, np.int32))
_NO_CUTS = np.zeros(0, np.bool_)


def batch_of(texts: Sequence[str]) -> Batch:
    bounds = np.cumsum([0, *map(len, texts)], dtype=np.int64)
    return Batch(code_points("".join(texts)), bounds[:-1], bounds[1:])


def build_lattice(
    lexicon: Lexicon, batch: Batch, user_words: Trie = NO_USER_WORDS, cuts: np.ndarray = _NO_CUTS
) -> Lattice:
    """`cuts`, one flag a code point, names places where every reading has a boundary."""
    sentences = len(batch.starts)
    lengths = batch.ends - batch.starts
    size, longest = int(lengths.sum()) + sentences, int(lengths.max(initial=0)) + 1
    chars, extents = np.empty(size, CHAR), np.zeros(sentences + 1, EXTENT)
    fold_batch(lexicon, batch, cuts, chars, extents)
    nodes, links = np.empty(3 * size, NODE), np.empty(5 * size, LINK)
    room, done = 8 * longest + 8 * MOST_MATCHES, 0
    while True:
        scratch = Scratch(
            np.empty(room, CANDIDATE), np.empty(longest, np.int32), np.empty(MOST_MATCHES, MATCH)
        )
        lattice = Lattice(chars, nodes, links, extents)
        done = link_sentences(lexicon, user_words, lattice, scratch, done)
        used = extents[done]
        if done == sentences:
            break
        room *= 2
        nodes, links = _doubled(nodes, used["node"]), _doubled(links, used["link"])
    lattice = Lattice(chars[: used["char"]], nodes[: used["node"]], links[: used["link"]], extents)
    mark_strict(lexicon, lattice)
    return lattice


def _doubled(array: np.ndarray, used: int) -> np.ndarray:
    larger = np.empty(2 * len(array), array.dtype)
    larger[:used] = array[:used]
    return larger
