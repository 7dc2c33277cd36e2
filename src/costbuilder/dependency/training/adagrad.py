"""Gradient descent on the likelihood of the right head among a bunsetsu's candidates."""

from typing import NamedTuple

import numpy as np

from costbuilder.dependency.parser.weights import slot_of
from costbuilder.kernels import inline, kernel

_MIN_ERROR = 1e-3


class Choices(NamedTuple):
    """`Examples`, with each candidate's features looked up."""

    features: np.ndarray
    targets: np.ndarray
    firsts: np.ndarray


class Steps(NamedTuple):
    """One pass over some choices."""

    order: np.ndarray  # the choices to learn from
    kept: np.ndarray  # dropout: for each of them, the features that it may see
    rate: float


class Linear(NamedTuple):
    """The conjunctions' weights during training."""

    weights: np.ndarray
    squares: np.ndarray  # AdaGrad's sums of gradients


class Layer(NamedTuple):
    """The hidden layer during training."""

    vectors: np.ndarray
    squares: np.ndarray
    output: np.ndarray  # fixed: the vectors' scale can stand in for any other
    hidden: np.ndarray  # room for each candidate


@kernel
def find_slots(features: np.ndarray, atoms: np.ndarray, bits: int, out: np.ndarray) -> None:
    """Fill `out` with the slot of each feature, for each candidate's row of atoms."""
    for row in range(len(atoms)):
        for index in range(len(features)):
            out[row, index] = slot_of(features, index, atoms[row], bits)


@kernel
def update_linear(model: Linear, choices: Choices, steps: Steps, errors: np.ndarray) -> None:
    """Take steps of AdaGrad on the conjunctions' weights. `errors` is a buffer."""
    for turn in range(len(steps.order)):
        choice = steps.order[turn]
        first, kept = choices.firsts[choice], steps.kept[turn]
        rows = choices.features[first : choices.firsts[choice + 1]]
        for rank in range(len(rows)):
            total = 0.0
            for index in range(len(kept)):
                total += model.weights[rows[rank, index]] * kept[index]
            errors[rank] = total
        _to_errors(errors[: len(rows)], choices.targets[first:])
        for rank in range(len(rows)):
            error = errors[rank]
            if abs(error) > _MIN_ERROR:
                for index in range(len(kept)):
                    slot = rows[rank, index]
                    if kept[index] and slot:
                        model.squares[slot] += error * error
                        model.weights[slot] -= steps.rate * error / np.sqrt(model.squares[slot])


@kernel
def update_layer(model: Layer, choices: Choices, steps: Steps, errors: np.ndarray) -> None:
    """Take steps of AdaGrad on the hidden layer. `errors` is a buffer."""
    for turn in range(len(steps.order)):
        choice = steps.order[turn]
        first, kept = choices.firsts[choice], steps.kept[turn]
        rows = choices.features[first : choices.firsts[choice + 1]]
        for rank in range(len(rows)):
            errors[rank] = _forward(model, rows[rank], kept, model.hidden[rank])
        _to_errors(errors[: len(rows)], choices.targets[first:])
        for rank in range(len(rows)):
            if abs(errors[rank]) > _MIN_ERROR:
                _backward(model, rows[rank], kept, model.hidden[rank], errors[rank], steps.rate)


@inline
def _forward(model: Layer, row: np.ndarray, kept: np.ndarray, hidden: np.ndarray) -> float:
    for cell in range(len(hidden)):
        hidden[cell] = 0
    for index in range(len(row)):
        if kept[index]:
            vector = model.vectors[row[index]]
            for cell in range(len(hidden)):
                hidden[cell] += vector[cell]
    total = 0.0
    for cell in range(len(hidden)):
        total += max(hidden[cell], 0) * model.output[cell]
    return total


@inline
def _backward(
    model: Layer, row: np.ndarray, kept: np.ndarray, hidden: np.ndarray, error: float, rate: float
) -> None:
    for cell in range(len(hidden)):
        hidden[cell] = model.output[cell] * (hidden[cell] > 0)
    for index in range(len(row)):
        if kept[index] and row[index]:
            model.squares[row[index]] += error * error
            stride = np.float32(rate * error / np.sqrt(model.squares[row[index]]))
            vector = model.vectors[row[index]]
            for cell in range(len(hidden)):
                vector[cell] -= stride * hidden[cell]


@inline
def _to_errors(scores: np.ndarray, targets: np.ndarray) -> None:
    """Replace each score by its softmax probability, less its target."""
    highest, total = scores[0], 0.0
    for rank in range(len(scores)):
        highest = max(highest, scores[rank])
    for rank in range(len(scores)):
        scores[rank] = np.exp(scores[rank] - highest)
        total += scores[rank]
    for rank in range(len(scores)):
        scores[rank] = scores[rank] / total - targets[rank]
