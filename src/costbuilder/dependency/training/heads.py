"""Learns the base parser from gold."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np

from costbuilder.analyzer.engine import Engine
from costbuilder.dependency.parser import weights
from costbuilder.dependency.parser.context import ATOMS, MAX_CANDIDATES
from costbuilder.dependency.parser.simd import HIDDEN
from costbuilder.dependency.parser.vocabulary import DATA
from costbuilder.dependency.training.adagrad import (
    Choices,
    Epoch,
    Layer,
    Linear,
    find_slots,
    update_layer,
    update_linear,
)
from costbuilder.dependency.training.examples import Examples, examples_of, has_arcs
from costbuilder.errors import InputError
from costbuilder.sentence import Sentence
from costbuilder.text.yaml_text import parse_yaml, suggestion

# The two parts learn apart and are averaged. Each has its number of epochs, its learning rate,
# the share of features that dropout keeps, and how often a feature must occur.
_LINEAR_EPOCHS, _LINEAR_RATE, _LINEAR_KEPT, _LINEAR_MIN_COUNT = 5, 0.05, 0.6, 2
_LAYER_EPOCHS, _LAYER_RATE, _LAYER_KEPT, _LAYER_MIN_COUNT = 30, 0.4, 0.6, 20
_OUTPUT_WEIGHT = 0.25
# A small gold file is gone through more often.
_MIN_STEPS = 2000


def train_heads(
    engine: Engine, gold: Sequence[Sentence], other: Sequence[Sentence] = (), seed: int = 0
) -> dict[str, np.ndarray]:
    """Train the parser's arrays for a model file. `other` is gold in the other convention."""
    from tqdm import tqdm

    if not has_arcs((*gold, *other)):
        return {}
    examples, random = examples_of(engine, gold, other), np.random.default_rng(seed)
    conjunctions, inputs = read_features()
    with tqdm(desc="heads", total=_LINEAR_EPOCHS + _LAYER_EPOCHS, unit="pass", disable=None) as bar:
        slots, slot_scale = _train_linear(examples, conjunctions, random, bar.update)
        known, vectors, vector_scale = _train_layer(examples, inputs, random, bar.update)
    arrays = {
        "version": np.array([weights.VERSION], np.int32),
        "conjunctions": conjunctions,
        "slots": slots,
        "inputs": inputs,
        "known": known,
        "vectors": vectors,
        "scales": np.array([slot_scale / 2, vector_scale / 2], np.float32),
    }
    return {weights.PREFIX + name: array for name, array in arrays.items()}


def read_features() -> list[np.ndarray]:
    """Read data/features.yaml as two tables of atom numbers: conjunctions, and inputs."""
    path = DATA / "features.yaml"
    parsed, tables = parse_yaml(path.read_text("utf-8"), path), []
    for key, most in (("conjunctions", weights.ARITY), ("inputs", 1)):
        rows = []
        for number, line in enumerate(parsed.data[key]):
            place = (path, parsed.line_of((key, number)))
            for names in product(*(term.split("|") for term in line.split())):
                if len(names) > most:
                    raise InputError(f"too many atoms: {key} have at most {most}", *place)
                for name in set(names).difference(ATOMS):
                    raise InputError(f"no atom is named {name}; {suggestion(name, ATOMS)}", *place)
                rows.append([ATOMS.index(name) for name in (*names, "", "", "")[: weights.ARITY]])
        tables.append(np.array(rows, np.uint16))
    return tables


def _train_linear(
    examples: Examples,
    features: np.ndarray,
    random: np.random.Generator,
    done: Callable[[], object],
) -> tuple[np.ndarray, float]:
    size = 1 << weights.SLOT_BITS
    slots, counts = _slots_of(examples, features, weights.SLOT_BITS)
    slots[(counts < _LINEAR_MIN_COUNT)[slots]] = 0
    choices = Choices(slots, examples.firsts, examples.answers)
    model = Linear(np.zeros(size, np.float32), np.full(size, 0.1, np.float32))
    for epoch in _epochs(choices, random, _LINEAR_EPOCHS, _LINEAR_KEPT, _LINEAR_RATE):
        update_linear(model, choices, epoch, np.empty(MAX_CANDIDATES))
        done()
    return _quantized(model.weights * _LINEAR_KEPT)


def _train_layer(
    examples: Examples,
    features: np.ndarray,
    random: np.random.Generator,
    done: Callable[[], object],
) -> tuple[np.ndarray, np.ndarray, float]:
    slots, counts = _slots_of(examples, features, weights.INPUT_BITS)
    commonest = np.argsort(-counts, kind="stable")[: weights.MAX_VECTORS - 1]
    known = np.sort(commonest[counts[commonest] >= _LAYER_MIN_COUNT]).astype(np.uint32)
    rows = np.zeros(len(counts), np.uint32)
    rows[known] = np.arange(1, len(known) + 1)
    # A rare input would never be rid of the noise that it starts with, so it gets little.
    spread = 0.05 * np.sqrt(np.minimum(np.append(0, counts[known]) / 1000, 1))
    model = Layer(
        (random.standard_normal((len(spread), HIDDEN)) * spread[:, None]).astype(np.float32),
        np.ones(len(spread), np.float32),
        np.repeat(np.array([_OUTPUT_WEIGHT, -_OUTPUT_WEIGHT], np.float32), HIDDEN // 2),
        np.empty((MAX_CANDIDATES, HIDDEN), np.float32),
    )
    choices = Choices(rows[slots], examples.firsts, examples.answers)
    for epoch in _epochs(choices, random, _LAYER_EPOCHS, _LAYER_KEPT, _LAYER_RATE):
        update_layer(model, choices, epoch, np.empty(MAX_CANDIDATES))
        done()
    return known, *_quantized(model.vectors * _LAYER_KEPT * _OUTPUT_WEIGHT)


def _slots_of(examples: Examples, features: np.ndarray, bits: int) -> tuple[np.ndarray, np.ndarray]:
    slots = np.empty((len(examples.atoms), len(features)), np.uint32)
    find_slots(features, examples.atoms, bits, slots)
    return slots, np.bincount(slots.ravel(), minlength=1 << bits)


def _epochs(
    choices: Choices, random: np.random.Generator, count: int, kept: float, rate: float
) -> Iterator[Epoch]:
    size = len(choices.answers)
    for _ in range(count):
        order = random.permutation(max(size, _MIN_STEPS) if size else 0) % max(size, 1)
        draws = random.random((len(order), choices.features.shape[1]), np.float32)
        yield Epoch(order, draws < kept, rate)


def _quantized(values: np.ndarray) -> tuple[np.ndarray, float]:
    scale = float(np.abs(values).max()) / 127 or 1.0
    return np.rint(values / scale).astype(np.int8), scale
