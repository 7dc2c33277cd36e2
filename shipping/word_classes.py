"""Word classes from word counts: k-means over an SVD of each word's contexts."""

import numpy as np
from scipy import sparse

from costbuilder.analyzer.model_file import CLASSES
from costbuilder.costs.word_counts import HEADS, NEIGHBOURS, PAIRS, WORDS, keys_of

MIN_FREQUENCY = 4
MIN_CONTEXT = 8
DIMENSIONS = 80


def word_classes(rows: np.ndarray) -> dict[str, np.ndarray]:
    """A model's arrays: common words' hashes, and their classes, from 1, in four clusterings."""
    counted = rows[(rows["table"] == WORDS) & (rows["numbers"][:, 0] >= MIN_FREQUENCY)]
    counted = counted[np.argsort(counted["texts"][:, 0])]
    words, weights = counted["texts"][:, 0], np.log(counted["numbers"][:, 0])
    arcs, beside = (_vectors(words, contexts(rows)) for contexts in (_arcs, _neighbours))
    both = _unit(np.hstack([arcs, beside]))
    clusterings = ((both, 64), (both, 255), (arcs, 255), (beside, 255))
    classes = [_k_means(vectors, weights, count) for vectors, count in clusterings]
    numbers = np.stack(classes, axis=1).astype(np.uint8)
    return {f"{CLASSES}words": words, f"{CLASSES}numbers": numbers}


Contexts = list[tuple[np.ndarray, np.ndarray, np.ndarray]]  # word, context, count


def _arcs(rows: np.ndarray) -> Contexts:
    pairs, heads = (
        rows[(rows["table"] == n) & (rows["numbers"][:, 0] > 0)] for n in (PAIRS, HEADS)
    )
    (word, relation, head), seen = pairs["texts"].T, pairs["numbers"][:, 0]
    return [
        (word, keys_of(0, relation, head), seen),
        (word, keys_of(1, relation), seen),
        (head, keys_of(2, word, relation), seen),
        (heads["texts"][:, 1], keys_of(3, heads["texts"][:, 0]), heads["numbers"][:, 0]),
    ]


def _neighbours(rows: np.ndarray) -> Contexts:
    pairs = rows[rows["table"] == NEIGHBOURS]
    (word, following, _), contexts = pairs["texts"].T, []
    for kind, seen in enumerate((pairs["numbers"][:, :2].sum(axis=1), pairs["numbers"][:, 2])):
        contexts += [
            (word, keys_of(kind, following), seen),
            (following, keys_of(2 + kind, word), seen),
        ]
    return contexts


def _vectors(words: np.ndarray, contexts: Contexts) -> np.ndarray:
    """A randomized SVD of positive pointwise mutual information."""
    word, context, seen = map(np.concatenate, zip(*contexts, strict=True))
    known = np.isin(word, words) & (seen > 0)
    _, columns = np.unique(context[known], return_inverse=True)
    places = np.searchsorted(words, word[known]), columns
    counts = sparse.csr_array(
        (seen[known].astype(np.float32), places), (len(words), columns.max() + 1)
    )
    counts = counts[:, counts.sum(axis=0) >= MIN_CONTEXT].tocoo()
    shares = counts.sum(axis=0) ** 0.75
    expected = counts.sum(axis=1)[counts.row] * shares[counts.col] / shares.sum()
    counts.data = np.maximum(np.log(counts.data / expected), 0) * np.log1p(counts.data) ** 0.5
    lengths = np.sqrt(np.bincount(counts.row, counts.data**2, len(words))) + 1e-6
    counts.data = (counts.data / np.sqrt(lengths[counts.row])).astype(np.float32)
    matrix = counts.tocsr()
    basis = np.random.default_rng(0).standard_normal((len(words), DIMENSIONS), np.float32)
    for _ in range(4):
        basis = matrix @ (matrix.T @ basis)
        values, axes = np.linalg.eigh((basis.T @ basis).astype(np.float64))
        basis = basis @ (axes / np.sqrt(np.maximum(values, 1e-9))).astype(np.float32)
    return _unit(basis * (values**0.125).astype(np.float32))


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)


def _k_means(vectors: np.ndarray, weights: np.ndarray, count: int) -> np.ndarray:
    """Spherical k-means, in which frequent words weigh more. A word with no contexts gets 0."""
    has_contexts = vectors.any(axis=1)
    weights = (weights**2 * has_contexts).astype(np.float32)
    chances = weights.astype(np.float64) ** 2
    chosen = np.random.default_rng(0).choice(len(vectors), count, False, chances / chances.sum())
    centres, rows = vectors[chosen], np.arange(len(vectors))
    for _ in range(12):
        nearest = (vectors @ centres.T).argmax(axis=1)
        centres = _unit(sparse.csr_array((weights, (nearest, rows)), (count, len(rows))) @ vectors)
    return (1 + nearest) * has_contexts
