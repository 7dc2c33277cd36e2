import json
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.shard_names import shard_files
from costbuilder.mining.examples import gather_examples
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    sentences = shard_files(snakemake.input.sentences, snakemake.params.shards)
    shards = list(zip(map(Path, snakemake.input.places), sentences, strict=True))
    write_text(out.examples, json.dumps(gather_examples(shards), ensure_ascii=False))
