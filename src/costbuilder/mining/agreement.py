"""The bunsetsu on which the three longest matches agree: the same span and the same entries."""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.atomic import write_text
from costbuilder.lattice.rows import MATCHES, Rows, found_in, positions_of, segments_of, select
from costbuilder.mining.row_files import read_results, rows_writer

if TYPE_CHECKING:
    from costbuilder.mining.corrections.apply import Corrector


class Comparison(NamedTuple):
    """Where the three matches of a batch agree and where they do not.

    `counts` has the bunsetsu of each method, and those that each pair and `all` share.
    """

    agreed: np.ndarray  # for each row of the forward match
    segments: list[np.ndarray]  # for each row of each match
    disputed: np.ndarray  # for each segment: whether the matches split it differently
    counts: dict[str, int]


def compare(results: Sequence[Rows]) -> Comparison:
    """Compare the forward, backward and corrected matches of the same sentences."""
    forward, backward, corrected = results
    with_backward, with_corrected = found_in(forward, backward), found_in(forward, corrected)
    agreed = with_backward & with_corrected

    segments = segments_of(results)
    settled = np.zeros(len(segments[0]), np.bool_)
    settled[segments[0][agreed]] = True
    cut = np.zeros(len(segments[0]), np.bool_)
    for numbers in segments:
        cut[numbers[1:][numbers[1:] == numbers[:-1]]] = True

    without_forward = found_in(select(backward, ~settled[segments[1]]), corrected)
    counts = {method: len(rows.start) for method, rows in zip(MATCHES, results, strict=True)}
    counts["forward backward"] = int(with_backward.sum())
    counts["forward corrected"] = int(with_corrected.sum())
    counts["backward corrected"] = int(agreed.sum() + without_forward.sum())
    counts["all"] = int(agreed.sum())
    counts["words differ"] = int((~agreed & ~cut[segments[0]]).sum())
    return Comparison(agreed, segments, cut, counts)


class AgreementFiles(NamedTuple):
    """The files that `agree_on_shard` writes."""

    agreed: Path
    disputed: Path  # each match's bunsetsu, where they split the text differently
    summary: Path


def agree_on_shard(
    matches: Path, out: AgreementFiles, repeats: np.ndarray | None, corrector: "Corrector | None"
) -> None:
    """Sort a shard's bunsetsu into agreed and disputed, applying a user's corrections.

    Sentences that `repeats` flags are left out.
    """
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
            for method, rows, numbers in zip(MATCHES, results, segments, strict=True):
                write_disputed(select(rows, disputed[numbers]), method)
    summary = {
        "agreement": counts,
        "places": corrector.counts if corrector else {},
        "contexts": corrector.contexts if corrector else {},
    }
    write_text(out.summary, json.dumps(summary))


def _coverage(rows: Rows, corrected_before: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Whether corrections cover some of each row, and whether all of it."""
    covered = np.diff(corrected_before[positions_of(rows)])
    return covered > 0, covered == rows.end - rows.start
