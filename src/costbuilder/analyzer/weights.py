"""The tuned scoring: a link's price is its dictionary cost and the weights of its features."""

from os import PathLike
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.features import TEMPLATES, Views, link_features
from costbuilder.analyzer.model_file import NOT_A_MODEL, Model
from costbuilder.errors import InputError
from costbuilder.kernels import kernel, step
from costbuilder.lattice.records import Lattice
from costbuilder.lexicon.records import FORCED, MARKED

PREFIX = "spans_"
LEVELS = 11  # levels count from 1

_SLOT = np.dtype([("key", "u4"), ("join", "i2"), ("split", "i2")])
_VACANT = 0
_LAST_BIT = np.uint64(63)
# Learning starts from the grammar's marks, so that little gold is enough.
_MARK_PRICE = 3000


class Weights(NamedTuple):
    """`slots` is a hash table with linear probing. Most features have no weight, and the `sieve`,
    a Bloom filter small enough for the CPU's cache, keeps them from reaching it.
    """

    slots: np.ndarray
    sieve: np.ndarray
    levels: np.ndarray


def stored_weights(
    keys: np.ndarray, links: np.ndarray, levels: np.ndarray
) -> dict[str, np.ndarray]:
    """`links` has a row of join and split for each of the sorted `keys`."""
    limits = np.iinfo(np.int16)
    return {
        f"{PREFIX}keys": keys.astype(np.uint32),
        f"{PREFIX}links": links.clip(limits.min, limits.max).astype(np.int16),
        f"{PREFIX}levels": levels.astype(np.int32),
    }


def weights_of(model: Model, path: str | PathLike[str]) -> Weights:
    keys, links, levels = (model.arrays.get(PREFIX + name) for name in ("keys", "links", "levels"))
    if keys is None or links is None or levels is None:
        raise InputError(NOT_A_MODEL, path)
    found = [(array.dtype, array.shape) for array in (keys, links, levels)]
    if found != [(np.uint32, (keys.size,)), (np.int16, (keys.size, 2)), (np.int32, (LEVELS,))]:
        raise InputError(NOT_A_MODEL, path)
    slots = np.zeros(1 << (3 * len(keys)).bit_length(), _SLOT)
    weights = Weights(slots, np.zeros(-(-len(slots) // 32), np.uint64), levels.astype(np.int64))
    # Weighty features are mostly the frequent ones, so they go first, and need no probing.
    order = np.argsort(-np.abs(links).max(axis=1, initial=0), kind="stable")
    _insert(keys[order], links[order], weights)
    return weights


@step
def _find(slots: np.ndarray, key: np.uint32) -> np.record:
    """The key's slot, or a vacant one, whose weights are 0."""
    mask = np.uint64(len(slots) - 1)
    at = np.uint64(key >> 1) & mask
    while slots[at].key != key and slots[at].key != _VACANT:
        at = (at + np.uint64(1)) & mask
    return slots[at]


@step
def _bit(sieve: np.ndarray, key: np.uint32) -> tuple[np.uint64, np.uint64]:
    """A word of the sieve, and the key's two bits in it."""
    one, wide = np.uint64(1), np.uint64(key)
    place = wide >> np.uint64(13) & np.uint64(len(sieve) - 1)
    return place, one << (wide >> one & _LAST_BIT) | one << (wide >> np.uint64(7) & _LAST_BIT)


@kernel
def _insert(keys: np.ndarray, links: np.ndarray, weights: Weights) -> None:
    for row in range(len(keys)):
        key = keys[row] | np.uint32(1)
        slot = _find(weights.slots, key)
        slot.key, slot.join, slot.split = key, links[row, 0], links[row, 1]
        place, bits = _bit(weights.sieve, key)
        weights.sieve[place] |= bits


def base_prices(lattice: Lattice) -> np.ndarray:
    status = lattice.links["corrected_status"]
    return lattice.links["regret"] + _MARK_PRICE * ((status == MARKED) | (status == FORCED))


def link_prices(weights: Weights, views: Views) -> np.ndarray:
    prices = base_prices(views.lattice)
    _add_weights(weights, views, np.empty(TEMPLATES, np.uint32), prices)
    return prices


@kernel
def _add_weights(weights: Weights, views: Views, features: np.ndarray, prices: np.ndarray) -> None:
    links, nodes = views.lattice.links, views.lattice.nodes
    join = split = reach = 0
    for index in range(len(links)):
        link, former = links[index], links[index - 1]
        word, following = nodes[link.right], nodes[links[min(index + 1, len(links) - 1)].right]
        # A link that every path takes decides nothing.
        certain = reach <= word.start < following.start and nodes[former.right].start < word.start
        reach = max(reach, word.end)
        if certain:
            continue
        # A join and a split between the same two words stand side by side.
        if index == 0 or link.left != former.left or link.right != former.right:
            link_features(views, index, features)
            join, split = _sum_weights(weights, features)
        prices[index] += split if link.boundary else join


@step
def _sum_weights(weights: Weights, features: np.ndarray) -> tuple[int, int]:
    join = split = passed = 0
    for template in range(TEMPLATES):
        key = features[template]
        place, bits = _bit(weights.sieve, key)
        features[np.uint64(passed)] = key
        passed += weights.sieve[place] & bits == bits
    for key in features[:passed]:
        slot = _find(weights.slots, key)
        join, split = join + slot.join, split + slot.split
    return join, split
