import json
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.shard_names import shard_files
from costbuilder.mining.corrections.queue import gather_queue
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    sentences = shard_files(snakemake.input.sentences, snakemake.params.shards)
    shards = list(zip(map(Path, snakemake.input.disagreements), sentences, strict=True))
    write_text(out.queue, json.dumps(gather_queue(shards, out.queue.parent), ensure_ascii=False))
