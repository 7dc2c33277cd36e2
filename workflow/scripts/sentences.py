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
    files, size = map(Path, part.stamps), snakemake.params.shard_size
    manifest = write_sentences(files, options, part.shards, size, out.sentences, out.headers)
    manifest.write(out.manifest)
    write_text(out.files, json.dumps(part))
