"""The manifest of the whole corpus, which lists its shards."""

import json
from pathlib import Path

from costbuilder.corpus.manifest import CorpusManifest, note_skip
from costbuilder.corpus.sources import Skip
from costbuilder.errors import InputError
from costbuilder.pipeline.plan import PART, SHARDS, Plan


def write_manifest(plan: Plan) -> None:
    manifest = CorpusManifest()
    for skip in json.loads(Path(plan.skipped).read_bytes()):
        note_skip(Skip(*skip), manifest)
    manifest.extend(CorpusManifest.read(Path(PART.format(part=part))) for part in plan.parts)
    if not manifest.shards:
        raise InputError("the corpus has no text", ", ".join(plan.corpus))
    if plan.repeats:
        from costbuilder.corpus.repeats import mark_repeats

        mark_repeats(manifest, Path(SHARDS), plan.repeats)
    manifest.write(Path(plan.manifest))
