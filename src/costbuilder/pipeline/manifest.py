"""The ledger of the whole corpus, which lists its shards."""

import json
from pathlib import Path

from costbuilder.corpus.manifest import Ledger, note_skip
from costbuilder.corpus.sources import Skip
from costbuilder.errors import InputError
from costbuilder.pipeline.plan import PART, SHARDS, Plan


def write_manifest(plan: Plan) -> None:
    ledger = Ledger()
    for skip in json.loads(Path(plan.skipped).read_bytes()):
        note_skip(Skip(*skip), ledger)
    ledger.extend(Ledger.read(Path(PART.format(part=part))) for part in plan.parts)
    if not ledger.shards:
        raise InputError("the corpus has no text", ", ".join(plan.corpus))
    if plan.repeats:
        from costbuilder.corpus.repeats import mark_repeats

        mark_repeats(ledger, Path(SHARDS), plan.repeats)
    ledger.write(Path(plan.manifest))
