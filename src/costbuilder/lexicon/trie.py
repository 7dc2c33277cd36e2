"""A double-array trie over code points."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from costbuilder.kernels import inline, kernel
from costbuilder.lexicon.arrays import NO_VALUE, TRIE_NODE, Trie

ROOT = 0
NOWHERE = -1
_VACANT = -1
_RANGE = np.dtype([("node", "i4"), ("first", "i4"), ("stop", "i4"), ("depth", "i4")])
# A node with many children rarely fits among the holes; after this many tries it goes further on.
_MAX_TRIES = 200


class _Keys(NamedTuple):
    labels: np.ndarray
    offsets: np.ndarray
    values: np.ndarray


@inline
def child(trie: Trie, node: int, code: int) -> int:
    """Follow a code point from a node, to its child or to NOWHERE."""
    if code >= len(trie.alphabet):
        return NOWHERE
    label = trie.alphabet[np.uint32(code)]
    slot = np.uint32(trie.nodes[np.uint32(node)].base + label)
    return np.int64(slot) if label and trie.nodes[slot].parent == node else NOWHERE  # type: ignore[return-value]


def build_trie(keys: Sequence[str], values: Sequence[int]) -> Trie:
    """Build the trie that maps each key to its value. `keys` must be distinct and sorted."""
    codes = np.frombuffer("".join(keys).encode("utf-32-le", "surrogatepass"), np.uint32)
    counts = np.bincount(codes, minlength=1)
    # Frequent characters get small offsets, which keeps siblings close together.
    used = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    alphabet = np.zeros(len(counts), np.int32)
    alphabet[used] = np.arange(1, len(used) + 1)
    offsets = np.cumsum([0, *map(len, keys)], dtype=np.int64)
    packed = _Keys(alphabet[codes], offsets, np.array(values, np.int32))
    margin = len(used) + 1
    size = len(codes) + 4 * margin
    while True:
        nodes = np.zeros(size, TRIE_NODE)
        nodes["parent"], nodes["value"] = _VACANT, NO_VALUE
        stack = np.zeros(len(keys) + 1, _RANGE)
        top = _place_all(packed, nodes, stack, np.zeros(margin, np.int32))
        if top >= 0:
            return Trie(nodes[: top + margin + 1].copy(), alphabet)
        size *= 2


@kernel
def _place_all(keys: _Keys, nodes: np.ndarray, stack: np.ndarray, labels: np.ndarray) -> int:
    """Lay out the keys depth first. Returns the last slot used, or -1 if `nodes` is too small."""
    stack[0].stop = len(keys.values)
    pending, top, first_vacant, roomy = 1, 0, 1, 1
    while pending:
        pending -= 1
        task = stack[pending]
        node, first, stop, depth = task.node, task.first, task.stop, task.depth
        if first < stop and keys.offsets[first] + depth == keys.offsets[first + 1]:
            nodes[node].value = keys.values[first]
            first += 1
        count = 0
        for key in range(first, stop):
            label = keys.labels[keys.offsets[key] + depth]
            if count == 0 or label != labels[count - 1]:
                labels[count] = label
                stack[pending + count].first = key
                count += 1
            stack[pending + count - 1].stop = key + 1
        if count == 0:
            continue
        if top + 3 * len(labels) >= len(nodes):
            return -1
        while nodes[first_vacant].parent != _VACANT:
            first_vacant += 1
        start = first_vacant if count == 1 else max(roomy, first_vacant)
        base = max(start - labels[0], 0)
        while not _fits(nodes, base, labels, count):
            base += 1
        if base + labels[0] - start > _MAX_TRIES:
            if count == 1:
                first_vacant += 1
            else:
                roomy = start + (base + labels[0] - start) // 8
        nodes[node].base = base
        for index in range(count):
            slot = base + labels[index]
            nodes[slot].parent = node
            stack[pending + index].node = slot
            stack[pending + index].depth = depth + 1
            top = max(top, slot)
        pending += count
    return top


@inline
def _fits(nodes: np.ndarray, base: int, labels: np.ndarray, count: int) -> bool:
    index = 0
    while index < count and nodes[base + labels[index]].parent == _VACANT:
        index += 1
    return index == count
