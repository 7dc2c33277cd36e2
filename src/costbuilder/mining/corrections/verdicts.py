"""Fitting a table to a user's corrections, with a verdict on each."""

import json
import logging
from pathlib import Path
from typing import Any

from costbuilder.costs.table import CostTable
from costbuilder.mining.corrections.contexts import CorrectionContext
from costbuilder.mining.corrections.file import read_corrections
from costbuilder.mining.corrections.fit_levels import fit_levels

_NO_OTHER = "widens to nothing: under these pattern rules, no other disagreement is of its kind"

_log = logging.getLogger("costbuilder")


def correct_table(
    table: CostTable, name: str, totals_file: Path, user_dict: str | None, scratch: Path
) -> tuple[CostTable, list[dict[str, Any]]]:
    """Apply the corrections in the file `name`, and warn of each that has no effect."""
    totals = json.loads(totals_file.read_bytes())
    corrections = read_corrections(name)
    # One that is nowhere in the corpus is tried on its own text.
    contexts = [
        [CorrectionContext(*context) for context in totals["contexts"].get(one.split, [])]
        or [CorrectionContext(one.text, [0, *one.cuts, len(one.text)])]
        for one in corrections
    ]
    table, outcomes = fit_levels(table, contexts, user_dict, scratch)
    verdicts = []
    for one, outcome in zip(corrections, outcomes, strict=True):
        others = totals["places_of_kinds"].get(one.split, 0)
        places = totals["places"].get(one.split, 0) + others
        problem = outcome.problem() or ("" if places else "is nowhere in the corpus")
        if one.kinds and not others:
            problem = " and ".join(filter(None, [problem, _NO_OTHER]))
        if problem:
            _log.warning("%s:%d: %s %s", name, one.line, one.split, problem)
        verdict = {"line": one.line, "split": one.split, "places": places, "problem": problem}
        verdicts.append(verdict | {"others": others} | outcome._asdict())
    return table, verdicts
