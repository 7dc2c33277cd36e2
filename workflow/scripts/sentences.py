import json
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.documents import ReadOptions
from costbuilder.corpus.shards import write_sentences
from costbuilder.pipeline.job import job
from costbuilder.pipeline.parts import Part

snakemake: Any

with job(snakemake) as out:
    part, options = Part(*snakemake.params.part), ReadOptions(*snakemake.params.options)
    files = map(Path, part.stamps)
    write_sentences(files, options, part.shards, snakemake.params.shard_size, out.sentences).write(
        out.manifest
    )
    write_text(out.files, json.dumps(part))
