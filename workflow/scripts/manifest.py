from pathlib import Path
from typing import Any

from costbuilder.corpus.manifest import joined_manifest
from costbuilder.errors import InputError
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    manifest = joined_manifest(map(Path, snakemake.input.parts), snakemake.params.skipped)
    if not manifest.sentences:
        raise InputError("the corpus has no text", ", ".join(snakemake.params.corpus))
    out.repeats.touch()
    if snakemake.params.drop_repeats:
        from costbuilder.corpus.repeats import flag_repeats

        flag_repeats(manifest, snakemake.input.sentences, out.repeats)
    manifest.write(out.manifest)
