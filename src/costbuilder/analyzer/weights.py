"""The tuned scoring: a link's cost is its dictionary cost and the weights of its features."""

from os import PathLike
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.features import (
    TEMPLATES,
    LatticeFeatures,
    context_features,
    pair_features,
    pair_signature,
)
from costbuilder.analyzer.model_file import NOT_A_MODEL, Model
from costbuilder.errors import InputError
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.arrays import Lattice
from costbuilder.lexicon.arrays import FORCED, MARKED
from costbuilder.prefetch import prefetch

PREFIX = "spans_"
LEVELS = 11  # levels count from 1

_SLOT = np.dtype([("key", "u4"), ("join", "i2"), ("split", "i2")])
_SUM = np.dtype([("join", "i4"), ("split", "i4")])
_RANGE = np.dtype(
    [("signature", "u8"), ("first", "u4"), ("middle", "u4"), ("stop", "u4"), ("known", "u8")],
    align=True,
)
# A pair of words whose weights have been summed. `check` is its signature XOR `sums`, so an entry
# that two threads wrote at once fits no pair.
_PAIR = np.dtype([("check", "u8"), ("sums", "u8")])
_PAIR_BITS = 17
_HALF = np.uint64(32)
_LINKS_AT_ONCE, _LOOK_AHEAD = 128, 32
_VACANT = 0
_LAST_BIT = np.uint64(63)
# Learning starts from the grammar's penalties, so that little gold is enough.
_PENALTY_COST = 3000


class Weights(NamedTuple):
    """The learned weights of features and levels, laid out for fast look-up.

    `slots` is a hash table with linear probing. Most features have no weight, and `bloom`, a Bloom
    filter small enough for the CPU's cache, keeps them from reaching it.
    """

    slots: np.ndarray
    bloom: np.ndarray
    levels: np.ndarray


class _Queue(NamedTuple):
    features: np.ndarray  # one link's
    keys: np.ndarray  # those that passed the Bloom filter
    sums: np.ndarray  # of the weights of the keys before each
    ranges: np.ndarray  # each link's keys: its pair's, unless those are known, and then the others
    pairs: np.ndarray


def stored_weights(
    keys: np.ndarray, links: np.ndarray, levels: np.ndarray
) -> dict[str, np.ndarray]:
    """Pack learned weights as the arrays of a model file.

    `links` has a row of join and split for each of the sorted `keys`.
    """
    limits = np.iinfo(np.int16)
    return {
        f"{PREFIX}keys": keys.astype(np.uint32),
        f"{PREFIX}links": links.clip(limits.min, limits.max).astype(np.int16),
        f"{PREFIX}levels": levels.astype(np.int32),
    }


def weights_of(model: Model, path: str | PathLike[str]) -> Weights:
    """Check a model's arrays and build their look-up tables. `path` names it in errors."""
    keys, links, levels = (model.arrays.get(PREFIX + name) for name in ("keys", "links", "levels"))
    if keys is None or links is None or levels is None:
        raise InputError(NOT_A_MODEL, path)
    found = [(array.dtype, array.shape) for array in (keys, links, levels)]
    if found != [(np.uint32, (keys.size,)), (np.int16, (keys.size, 2)), (np.int32, (LEVELS,))]:
        raise InputError(NOT_A_MODEL, path)
    slots = np.zeros(1 << (3 * len(keys)).bit_length(), _SLOT)
    bloom = np.zeros(-(-len(slots) // 32), np.uint64)
    weights = Weights(slots, bloom, levels.astype(np.int64))
    # Weighty features are mostly the frequent ones, so they go first, and need no probing.
    order = np.argsort(-np.abs(links).max(axis=1, initial=0), kind="stable")
    _insert(keys[order], links[order], weights)
    return weights


@inline
def _home(slots: np.ndarray, key: np.uint32) -> np.uint64:
    return np.uint64(key >> 1) & np.uint64(len(slots) - 1)


@inline
def _find(slots: np.ndarray, key: np.uint32) -> np.record:
    """The key's slot, or a vacant one, whose weights are 0."""
    at = _home(slots, key)
    while slots[at].key != key and slots[at].key != _VACANT:
        at = (at + np.uint64(1)) & np.uint64(len(slots) - 1)
    return slots[at]


@inline
def _bloom_bits(bloom: np.ndarray, key: np.uint32) -> tuple[np.uint64, np.uint64]:
    """Give the key's word of the Bloom filter, and its two bits in that word."""
    one, wide = np.uint64(1), np.uint64(key)
    place = (wide >> np.uint64(13)) & np.uint64(len(bloom) - 1)
    first, second = (wide >> one) & _LAST_BIT, (wide >> np.uint64(7)) & _LAST_BIT
    return place, (one << first) | (one << second)


@kernel
def _insert(keys: np.ndarray, links: np.ndarray, weights: Weights) -> None:
    for row in range(len(keys)):
        key = keys[row] | np.uint32(1)
        slot = _find(weights.slots, key)
        slot.key, slot.join, slot.split = key, links[row, 0], links[row, 1]
        place, bits = _bloom_bits(weights.bloom, key)
        weights.bloom[place] |= bits


def base_costs(lattice: Lattice) -> np.ndarray:
    """Give each link's cost before any weights: the dictionary's, and the grammar's penalty."""
    status = lattice.links["corrected_status"]
    return lattice.links["reduced_cost"] + _PENALTY_COST * ((status == MARKED) | (status == FORCED))


def pair_cache() -> np.ndarray:
    """Room for `link_costs` to remember recent pairs of words, for one model and lexicon."""
    return np.zeros(1 << _PAIR_BITS, _PAIR)


def link_costs(weights: Weights, features: LatticeFeatures, pairs: np.ndarray) -> np.ndarray:
    """Give each link's cost under the tuned scoring."""
    costs, room = base_costs(features.lattice), _LINKS_AT_ONCE * TEMPLATES
    queue = _Queue(
        np.empty(TEMPLATES, np.uint32),
        np.zeros(room + _LOOK_AHEAD, np.uint32),
        np.zeros(room + 1, _SUM),
        np.empty(_LINKS_AT_ONCE, _RANGE),
        pairs,
    )
    _add_weights(weights, features, queue, costs)
    return costs


@kernel
def _add_weights(
    weights: Weights, features: LatticeFeatures, queue: _Queue, costs: np.ndarray
) -> None:
    """Many links' features are looked up together, so that their waits for memory overlap."""
    links, reach = features.lattice.links, 0
    for first in range(0, len(links), _LINKS_AT_ONCE):
        stop = min(first + _LINKS_AT_ONCE, len(links))
        count, reach = _enqueue(weights.bloom, features, first, stop, reach, queue)
        _sum_weights(weights.slots, queue, count)
        for index in range(first, stop):
            keys = queue.ranges[index - first]
            before, middle, after = (
                queue.sums[keys.first],
                queue.sums[keys.middle],
                queue.sums[keys.stop],
            )
            if keys.first < keys.middle:
                keys.known = _packed(middle.join - before.join, middle.split - before.split)
                pair = _pair_of(queue.pairs, keys.signature)
                pair.check, pair.sums = keys.signature ^ keys.known, keys.known
            if links[index].boundary:
                costs[index] += np.int32(keys.known) + after.split - middle.split
            else:
                costs[index] += np.int32(keys.known >> _HALF) + after.join - middle.join


@inline
def _enqueue(
    bloom: np.ndarray, features: LatticeFeatures, first: int, stop: int, reach: int, queue: _Queue
) -> tuple[int, int]:
    """Queue the keys of the links `first` to `stop` that pass the Bloom filter.

    `reach` is the furthest end of any word so far. Returns the number of keys and the new reach.
    """
    links, nodes = features.lattice.links, features.lattice.nodes
    count = 0
    for index in range(first, stop):
        queue.ranges[index - first].signature = signature = pair_signature(features, index)
        prefetch(queue.pairs, signature >> np.uint64(64 - _PAIR_BITS))
    for index in range(first, stop):
        link, former, keys = links[index], links[index - 1], queue.ranges[index - first]
        word, following = nodes[link.right], nodes[links[min(index + 1, len(links) - 1)].right]
        # A join and a split between the same two words stand side by side, and share their keys.
        if index > first and link.left == former.left and link.right == former.right:
            queue.ranges[index - first] = queue.ranges[index - first - 1]
            continue
        keys.first = keys.middle = count
        keys.known = 0
        alone = nodes[former.right].start < word.start < following.start
        # A link that every path takes decides nothing.
        if not (alone and reach <= word.start):
            pair = _pair_of(queue.pairs, keys.signature)
            check, sums = pair.check, pair.sums
            if (check ^ sums) == keys.signature:
                keys.known = sums
            else:
                found = pair_features(features, index, queue.features)
                keys.middle = count = _filter_keys(bloom, queue, found, count)
            count = _filter_keys(
                bloom, queue, context_features(features, index, queue.features), count
            )
        keys.stop, reach = count, max(reach, word.end)
    return count, reach


@inline
def _pair_of(pairs: np.ndarray, signature: np.uint64) -> np.record:
    return pairs[signature >> np.uint64(64 - _PAIR_BITS)]


@inline
def _packed(join: int, split: int) -> np.uint64:
    return (np.uint64(np.uint32(join)) << _HALF) | np.uint64(np.uint32(split))


@inline
def _filter_keys(bloom: np.ndarray, queue: _Queue, found: int, count: int) -> int:
    for template in range(found):
        key = queue.features[template]
        place, bits = _bloom_bits(bloom, key)
        queue.keys[np.uint64(count)] = key
        count += (bloom[place] & bits) == bits
    return count


@inline
def _sum_weights(slots: np.ndarray, queue: _Queue, count: int) -> None:
    join = split = 0
    for at in range(count):
        prefetch(slots, _home(slots, queue.keys[np.uint64(at + _LOOK_AHEAD)]))
        slot, total = _find(slots, queue.keys[np.uint64(at)]), queue.sums[np.uint64(at + 1)]
        join, split = join + slot.join, split + slot.split
        total.join, total.split = join, split
