"""The base parser's weights, and the score that they give a candidate head.

The score is a sum over hashed conjunctions, plus the output of one hidden layer. Half of that
layer's cells add to the score, and half subtract from it.
"""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import NamedTuple

import numpy as np

from costbuilder.dependency.parser.context import ATOMS, OF_DEPENDENT
from costbuilder.dependency.parser.simd import HIDDEN
from costbuilder.errors import InputError
from costbuilder.kernels import inline

PREFIX = "heads_"
# Version 2 has more atoms, after those of version 1. None may change its meaning or its place.
VERSION = 2

ARITY = 4
# A larger table of slots is no more accurate, and falls out of the CPU's cache.
SLOT_BITS, INPUT_BITS = 20, 20
MAX_FEATURES = 1024
MAX_INPUTS = 250  # so that their sum fits 16 bits
MAX_VECTORS = 1 << 15

# The type and shape of each stored array.
_LAYOUT: dict[str, tuple[type, tuple[int | None, ...]]] = {
    "version": (np.int32, (1,)),
    "conjunctions": (np.uint16, (None, ARITY)),
    "slots": (np.int8, (1 << SLOT_BITS,)),
    "inputs": (np.uint16, (None, ARITY)),
    "known": (np.uint32, (None,)),
    "vectors": (np.int8, (None, HIDDEN)),
    "scales": (np.float32, (2,)),
}
_DAMAGED = "the parser in this model is damaged; train it again"

_A, _B, _C, _D, _SALT = np.array(
    [
        0x9E3779B97F4A7C15,
        0xC2B2AE3D27D4EB4F,
        0xBF58476D1CE4E5B9,
        0x94D049BB133111EB,
        0xD6E8FEB86659FD93,
    ],
    np.uint64,
)


class Weights(NamedTuple):
    """The base parser's model, laid out for kernels."""

    conjunctions: np.ndarray  # a row of ARITY atoms each, filled up with atom 0
    slots: np.ndarray  # a weight for each hash of a conjunction's values
    inputs: np.ndarray  # likewise, but of one atom each
    shared: int  # how many of the first inputs are alike for all of a bunsetsu's candidates
    rows: np.ndarray  # the row of `vectors` for each hash of an input's value; 0 is all zeros
    vectors: np.ndarray
    slot_scale: float
    vector_scale: float


@inline
def slot_of(features: np.ndarray, index: int, atoms: np.ndarray, bits: int) -> np.uint64:
    """Hash the values of one feature's atoms to `bits` bits. Stored models depend on this."""
    state = np.uint64(index) * _SALT
    state += atoms[features[index, 0]] * _A + atoms[features[index, 1]] * _B
    state += atoms[features[index, 2]] * _C + atoms[features[index, 3]] * _D
    return state >> np.uint64(64 - bits)


@inline
def conjunction_score(weights: Weights, atoms: np.ndarray) -> float:
    """The linear part of a candidate's score: the sum of its conjunctions' weights."""
    total = 0
    for index in range(len(weights.conjunctions)):
        total += weights.slots[slot_of(weights.conjunctions, index, atoms, SLOT_BITS)]
    return total * weights.slot_scale


@inline
def find_rows(weights: Weights, atoms: np.ndarray, start: int, stop: int, out: np.ndarray) -> int:
    """The rows of `vectors` for some inputs. This is `slot_of` for features of one atom."""
    for index in range(np.uint64(start), np.uint64(stop)):
        state = np.uint64(index) * _SALT + atoms[weights.inputs[index, 0]] * _A
        out[index - np.uint64(start)] = weights.rows[state >> np.uint64(64 - INPUT_BITS)]
    return stop - start


@inline
def layer_score(weights: Weights, hidden: np.ndarray) -> float:
    """The hidden layer's part of a candidate's score, from its summed input vectors."""
    total = 0
    for cell in range(HIDDEN // 2):
        total += max(hidden[cell], 0) - max(hidden[cell + HIDDEN // 2], 0)
    return total * weights.vector_scale


def weights_of(
    arrays: Mapping[str, np.ndarray], path: str | PathLike[str] | None = None
) -> Weights:
    """Load the arrays that `train_heads` wrote, checking them all: kernels check no bounds."""
    if PREFIX + "version" not in arrays:
        raise InputError("this model cannot parse; train it on gold that has heads", path)
    if not _is_sound(arrays, ["version"]):
        raise InputError(_DAMAGED, path)
    if (version := int(arrays[PREFIX + "version"][0])) not in range(1, VERSION + 1):
        remedy = "upgrade costbuilder" if version > VERSION else "train it again"
        raise InputError(f"its parser has format {version}, not {VERSION}; {remedy}", path)
    if not _is_sound(arrays, _LAYOUT):
        raise InputError(_DAMAGED, path)
    own = {name: np.array(arrays[PREFIX + name], order="C") for name in _LAYOUT}
    known, vectors = own["known"], own["vectors"]
    if (
        len(own["conjunctions"]) > MAX_FEATURES
        or len(own["inputs"]) > MAX_INPUTS
        or max(own[name].max(initial=0) for name in ("conjunctions", "inputs")) >= len(ATOMS)
        or own["inputs"][:, 1:].any()
        or known.max(initial=0) >> INPUT_BITS
        or not len(known) + 1 == len(vectors) <= MAX_VECTORS
        or not np.isfinite(own["scales"]).all()
    ):
        raise InputError(_DAMAGED, path)
    rows = np.zeros(1 << INPUT_BITS, np.uint16)
    rows[known] = np.arange(1, len(vectors))
    wide, deep = own["scales"].tolist()
    shared = int(np.isin(own["inputs"], OF_DEPENDENT).all(axis=1).cumprod().sum())
    return Weights(
        own["conjunctions"], own["slots"], own["inputs"], shared, rows, vectors, wide, deep
    )


def _is_sound(arrays: Mapping[str, np.ndarray], names: Iterable[str]) -> bool:
    for name in names:
        array, (kind, shape) = arrays.get(PREFIX + name), _LAYOUT[name]
        if array is None or array.dtype != kind or array.ndim != len(shape):
            return False
        if any(size not in (None, found) for size, found in zip(shape, array.shape, strict=True)):
            return False
    return True
