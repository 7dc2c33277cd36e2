"""From a run's counts to its table, with all that the table says about itself."""

import json
import logging
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.table import CostTable, build_table, write_parquet
from costbuilder.errors import InputError
from costbuilder.lexicon.store import dictionary_version
from costbuilder.mining.columns import read_columns
from costbuilder.mining.corrections.contexts import CorrectionContext
from costbuilder.mining.corrections.file import parse_corrections
from costbuilder.pipeline.inputs import text_of, user_words
from costbuilder.pipeline.plan import Plan

_log = logging.getLogger("costbuilder")


def bin_counts(plan: Plan) -> None:
    manifest = CorpusManifest.read(Path(plan.manifest))
    patterns, frequencies = read_columns(Path(plan.counts), "pattern", "frequency")
    counts = dict(zip(patterns, frequencies.tolist(), strict=True))
    if not counts:
        raise InputError(
            "the analyzers agree on no bunsetsu of this corpus", ", ".join(plan.corpus)
        )
    # Nothing here depends on how the text was stored, so the same text gives the same file.
    meta: dict[str, str | int] = {
        "sentences": manifest.sentences,
        "characters": manifest.characters,
        "agreed_bunsetsu": sum(counts.values()),
        "patterns": len(counts),
        "dictionary_version": dictionary_version(),
    }
    if user := user_words(plan):
        meta["user_dictionary"] = user.digest
    table = build_table(counts, plan.units, text_of(plan.rules), meta, plan.thresholds)
    verdicts: list[dict[str, Any]] = []
    if plan.corrections:
        table, verdicts = _corrected(table, plan, text_of(plan.corrections))
    write_text(plan.verdicts, json.dumps(verdicts))
    write_parquet(table, plan.table)


def _corrected(table: CostTable, plan: Plan, text: str) -> tuple[CostTable, list[dict[str, Any]]]:
    from costbuilder.mining.corrections.fit_levels import fit_levels

    totals = json.loads(Path(plan.totals).read_bytes())
    corrections = parse_corrections(text, str(plan.corrections_name))
    # One that is nowhere in the corpus is tried on its own text.
    contexts = [
        [CorrectionContext(*context) for context in totals["contexts"].get(one.split, [])]
        or [CorrectionContext(one.text, [0, *one.cuts, len(one.text)])]
        for one in corrections
    ]
    table, outcomes = fit_levels(table, contexts, plan.user_dict, Path(plan.table).parent)
    verdicts = []
    for one, outcome in zip(corrections, outcomes, strict=True):
        places = totals["places"].get(one.split, 0)
        problem = outcome.problem() or ("" if places else "is nowhere in the corpus")
        if problem:
            _log.warning("%s:%d: %s %s", plan.corrections_name, one.line, one.split, problem)
        verdict = {"line": one.line, "split": one.split, "places": places, "problem": problem}
        verdicts.append(verdict | outcome._asdict())
    return table, verdicts
