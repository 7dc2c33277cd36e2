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
# Learning starts from the grammar's marks, so that little gold is enough.
_MARK_PRICE = 3000


class Weights(NamedTuple):
    """`slots` is a hash table with linear probing, whose size is a power of two."""

    slots: np.ndarray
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
    _insert(keys, np.ascontiguousarray(links), slots)
    return Weights(slots, levels.astype(np.int64))


@step
def _find(slots: np.ndarray, key: np.uint32) -> np.record:
    """The key's slot, or a vacant one, whose weights are 0."""
    mask = np.uint64(len(slots) - 1)
    at = np.uint64(key >> 1) & mask
    while slots[at].key != key and slots[at].key != _VACANT:
        at = (at + np.uint64(1)) & mask
    return slots[at]


@kernel
def _insert(keys: np.ndarray, links: np.ndarray, slots: np.ndarray) -> None:
    for row in range(len(keys)):
        slot = _find(slots, keys[row] | np.uint32(1))
        slot.key = keys[row] | np.uint32(1)
        slot.join, slot.split = links[row, 0], links[row, 1]


def base_prices(lattice: Lattice) -> np.ndarray:
    status = lattice.links["corrected_status"]
    return lattice.links["regret"] + _MARK_PRICE * ((status == MARKED) | (status == FORCED))


def link_prices(weights: Weights, views: Views) -> np.ndarray:
    prices = base_prices(views.lattice)
    _add_weights(weights.slots, views, np.empty(TEMPLATES, np.uint32), prices)
    return prices


@kernel
def _add_weights(slots: np.ndarray, views: Views, features: np.ndarray, prices: np.ndarray) -> None:
    links = views.lattice.links
    join = split = 0
    for index in range(len(links)):
        link, former = links[index], links[index - 1]
        # A join and a split between the same two words stand side by side.
        if index == 0 or link.left != former.left or link.right != former.right:
            link_features(views, index, features)
            join = split = 0
            for template in range(TEMPLATES):
                slot = _find(slots, features[template])
                join, split = join + slot.join, split + slot.split
        prices[index] += split if link.boundary else join
