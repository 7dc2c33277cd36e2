"""Learns the base parser from gold, and from a teacher's labels."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from costbuilder.analyzer.count_index import CountIndex
from costbuilder.analyzer.engine import Engine
from costbuilder.dependency.parser import weights
from costbuilder.dependency.parser.context import ATOMS, MAX_CANDIDATES
from costbuilder.dependency.parser.simd import HIDDEN
from costbuilder.dependency.parser.vocabulary import DATA
from costbuilder.dependency.training.adagrad import Layer, Linear, update_layer, update_linear
from costbuilder.dependency.training.epochs import Epochs, count_slots
from costbuilder.dependency.training.examples import (
    GOLD,
    LABELS,
    OTHER_CONVENTION,
    Block,
    blocks_of,
)
from costbuilder.errors import InputError
from costbuilder.sentence import Sentence
from costbuilder.text.yaml_text import parse_yaml, suggestion


class Schedule(NamedTuple):
    """How one of the parser's two parts learns. They learn apart, and are averaged."""

    epochs: int
    rate: float
    kept: float  # the share of features that dropout keeps
    min_count: int  # how often a feature must occur


# For the linear part, and for the layer. Many labels need fewer passes and less dropout than gold.
_ON_GOLD = Schedule(5, 0.05, 0.6, 2), Schedule(30, 0.4, 0.6, 20)
_ON_LABELS = Schedule(3, 0.05, 0.7, 3), Schedule(8, 0.4, 0.8, 20)
_OUTPUT_WEIGHT = 0.25
_MAX_REPEATS = 4
# Weights are stored as whole numbers up to this. Fewer levels make a smaller file.
_LEVELS = 90


def train_heads(
    engine: Engine,
    gold: Iterable[Sentence],
    other: Iterable[Sentence] = (),
    labels: Iterable[Sentence] = (),
    seed: int = 0,
) -> dict[str, np.ndarray]:
    """Train the parser's arrays for a model file. `other` is gold in the other convention."""
    sources = {GOLD: gold, OTHER_CONVENTION: other, LABELS: labels}
    blocks = [one for source, trees in sources.items() for one in blocks_of(engine, trees, source)]
    return heads_from(blocks, engine.counts, seed) if blocks else {}


def heads_from(blocks: Sequence[Block], counts: CountIndex, seed: int) -> dict[str, np.ndarray]:
    """Train the parser's arrays on analyzed trees."""
    from tqdm import tqdm

    labelled = sum(len(block.answers) for block in blocks if block.source == LABELS)
    mostly_labels = 2 * labelled > sum(len(block.answers) for block in blocks)
    linear, layer = _ON_LABELS if mostly_labels else _ON_GOLD
    blocks, random = _with_gold_repeated(blocks), np.random.default_rng(seed)
    conjunctions, inputs = read_features()
    with tqdm(desc="heads", total=linear.epochs + layer.epochs, unit="pass", disable=None) as bar:
        slots, slot_scale = _train_linear(blocks, counts, conjunctions, linear, random, bar.update)
        known, vectors, vector_scale = _train_layer(
            blocks, counts, inputs, layer, random, bar.update
        )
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


def _with_gold_repeated(blocks: Sequence[Block]) -> list[Block]:
    """Where there is far more of the rest, the gold counts several times."""
    gold = [block for block in blocks if block.source == GOLD]
    rest = [block for block in blocks if block.source != GOLD]
    own, others = (sum(len(block.answers) for block in part) for part in (gold, rest))
    return gold * min(max(others // (2 * own + 1), 1), _MAX_REPEATS) + rest


def _train_linear(
    blocks: Sequence[Block],
    index: CountIndex,
    features: np.ndarray,
    schedule: Schedule,
    random: np.random.Generator,
    done: Callable[[], object],
) -> tuple[np.ndarray, float]:
    size = 1 << weights.SLOT_BITS
    common = count_slots(blocks, index, features, weights.SLOT_BITS) >= schedule.min_count
    epochs = Epochs(index, features, np.arange(size, dtype=np.uint32) * common)
    model = Linear(np.zeros(size, np.float32), np.full(size, 0.1, np.float32))
    for _ in range(schedule.epochs):
        for choices, steps in epochs.windows(blocks, schedule.kept, schedule.rate, random):
            update_linear(model, choices, steps, np.empty(MAX_CANDIDATES))
        done()
    return _quantized(model.weights * schedule.kept)


def _train_layer(
    blocks: Sequence[Block],
    index: CountIndex,
    features: np.ndarray,
    schedule: Schedule,
    random: np.random.Generator,
    done: Callable[[], object],
) -> tuple[np.ndarray, np.ndarray, float]:
    counts = count_slots(blocks, index, features, weights.INPUT_BITS)
    commonest = np.argsort(-counts, kind="stable")[: weights.MAX_VECTORS - 1]
    known = np.sort(commonest[counts[commonest] >= schedule.min_count]).astype(np.uint32)
    rows = np.zeros(len(counts), np.uint16)
    rows[known] = np.arange(1, len(known) + 1)
    # A rare input would never be rid of the noise that it starts with, so it gets little.
    spread = 0.05 * np.sqrt(np.minimum(np.append(0, counts[known]) / 1000, 1))
    model = Layer(
        (random.standard_normal((len(spread), HIDDEN)) * spread[:, None]).astype(np.float32),
        np.ones(len(spread), np.float32),
        np.repeat(np.array([_OUTPUT_WEIGHT, -_OUTPUT_WEIGHT], np.float32), HIDDEN // 2),
        np.empty((MAX_CANDIDATES, HIDDEN), np.float32),
    )
    epochs = Epochs(index, features, rows)
    for _ in range(schedule.epochs):
        for choices, steps in epochs.windows(blocks, schedule.kept, schedule.rate, random):
            update_layer(model, choices, steps, np.empty(MAX_CANDIDATES))
        done()
    return known, *_quantized(model.vectors * schedule.kept * _OUTPUT_WEIGHT)


def _quantized(values: np.ndarray) -> tuple[np.ndarray, float]:
    scale = float(np.abs(values).max()) / _LEVELS or 1.0
    return np.rint(values / scale).astype(np.int8), scale
