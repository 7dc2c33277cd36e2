"""The geometry of the report's two charts, which the template draws as SVG."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from costbuilder.costs.table import CostTable

LEFT, RIGHT, TOP, BOTTOM = 62, 500, 14, 286

_POINTS = 300
_LABEL_HEIGHT = 11


class Tick(NamedTuple):
    """A labelled position along an axis."""

    at: float
    label: str


class Axis(NamedTuple):
    """An axis of a chart. `place` turns a value into a coordinate."""

    title: str
    place: Callable[[float], float]
    ticks: list[Tick]


class Chart(NamedTuple):
    """What the template needs to draw one chart. `line` has the points of its curve."""

    x: Axis
    y: Axis
    line: str
    rules: list[Tick]  # level lines across the chart
    dot: tuple[float, float] | None


def growth_chart(first_seen: np.ndarray, sentences: int, paper: tuple[int, int]) -> Chart:
    """Chart the patterns found against the sentences read.

    `paper` is its sentences and patterns. They are shown if they leave room for the curve.
    """
    xs = np.unique(np.linspace(0, sentences, _POINTS).round())
    ys = np.searchsorted(np.sort(first_seen), xs)
    near = paper[0] <= 10 * sentences
    x = _linear("sentences read", max(sentences, paper[0] * near), LEFT, RIGHT)
    y = _linear("patterns found", max(len(first_seen), paper[1] * near), BOTTOM, TOP)
    dot = (x.place(paper[0]), y.place(paper[1])) if near else None
    return Chart(x, y, _line(x, y, xs.tolist(), ys.tolist()), [], dot)


def rank_chart(table: CostTable) -> Chart:
    """Chart each pattern's frequency against its rank, with the thresholds of the levels."""
    frequencies = [count for count in table.frequencies if count]
    total = sum(frequencies)
    ranks = np.unique(np.geomspace(1, len(frequencies), _POINTS).round().astype(int)).tolist()
    x = _logarithmic("rank", len(frequencies), LEFT, RIGHT)
    y = _logarithmic("frequency", frequencies[0], BOTTOM, TOP)
    rules: list[Tick] = []
    labelled = -math.inf
    for level in table.level_definitions:
        least = (level.min_share or 0) * total
        if least >= 1 and (at := y.place(least)) >= TOP:
            has_room = at - labelled >= _LABEL_HEIGHT
            labelled = at if has_room else labelled
            rules.append(Tick(at, f"cost {level.cost}" * has_room))
    return Chart(x, y, _line(x, y, ranks, [frequencies[rank - 1] for rank in ranks]), rules, None)


def _linear(title: str, most: int, start: int, end: int) -> Axis:
    power = 10 ** max(math.floor(math.log10(max(most, 1) / 5)), 0)
    step = next(power * digit for digit in (1, 2, 5, 10) if power * digit * 5 >= most)
    top = max(math.ceil(most / step), 1) * step
    return _axis(title, lambda value: value / top, range(0, top + 1, step), start, end)


def _logarithmic(title: str, most: int, start: int, end: int) -> Axis:
    top = max(math.log10(most) * 1.03, 1)
    ticks = [10**power for power in range(int(top) + 1)]
    return _axis(title, lambda value: math.log10(value) / top, ticks, start, end)


def _axis(
    title: str, share: Callable[[float], float], ticks: Sequence[int], start: int, end: int
) -> Axis:
    def place(value: float) -> float:
        return round(start + (end - start) * share(value), 1)

    labels = (f"{tick / 1e6:g}M" if tick >= 1e6 else f"{tick:,}" for tick in ticks)
    return Axis(title, place, list(map(Tick, map(place, ticks), labels)))


def _line(x: Axis, y: Axis, xs: Sequence[float], ys: Sequence[float]) -> str:
    return " ".join(f"{x.place(a)},{y.place(b)}" for a, b in zip(xs, ys, strict=True))
