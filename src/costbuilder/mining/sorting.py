"""Sorting a shard's matches into what is counted and what is left for review."""

import json
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.atomic import write_text
from costbuilder.mining.agreement import compare
from costbuilder.mining.row_files import (
    METHODS,
    Rows,
    positions_of,
    read_results,
    rows_writer,
    select,
)

if TYPE_CHECKING:
    from costbuilder.mining.corrections.apply import Corrector


class Sorted(NamedTuple):
    """The files that `sort_matches` writes."""

    agreed: Path
    disputed: Path  # each match's bunsetsu, in the stretches that they split differently
    tally: Path


def sort_matches(
    matches: Path, out: Sorted, repeats: np.ndarray | None, corrector: "Corrector | None"
) -> None:
    counts: Counter[str] = Counter()
    with rows_writer(out.agreed) as write_agreed, rows_writer(out.disputed) as write_disputed:
        for results in read_results(matches):
            if repeats is not None:
                results = tuple(select(rows, ~repeats[rows.sentence]) for rows in results)
            agreed, segments, disputed, batch_counts = compare(results)
            counts.update(batch_counts)
            if corrector:
                corrected, before = corrector.apply(results)
                write_agreed(corrected, "correction")
                touched, whole = _coverage(results[0], before)
                still_open = np.zeros_like(disputed)
                still_open[segments[0][~whole]] = True
                agreed, disputed = agreed & ~touched, disputed & still_open
            write_agreed(select(results[0], agreed), "agreed")
            for method, rows, numbers in zip(METHODS, results, segments, strict=True):
                write_disputed(select(rows, disputed[numbers]), method)
    tally = {
        "agreement": counts,
        "places": corrector.counts if corrector else {},
        "trials": corrector.trials if corrector else {},
    }
    write_text(out.tally, json.dumps(tally))


def _coverage(rows: Rows, corrected_before: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Whether corrections cover some of each row, and whether all of it."""
    covered = np.diff(corrected_before[positions_of(rows)])
    return covered > 0, covered == rows.end - rows.start
