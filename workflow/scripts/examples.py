import json
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.shard_names import shard_files
from costbuilder.mining.examples import gather_examples
from costbuilder.mining.repeated_patterns import CountedShard, Repeats, count_repeats
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    sentences = shard_files(snakemake.input.sentences, snakemake.params.shards)
    shards = list(zip(map(Path, snakemake.input.places), sentences, strict=True))
    write_text(out.examples, json.dumps(gather_examples(shards), ensure_ascii=False))
    repeats = Repeats(sentences=0, patterns={})
    if not snakemake.params.drop_repeats:
        files = map(Path, snakemake.input.counts), map(Path, snakemake.input.uses)
        repeats = count_repeats(list(map(CountedShard, sentences, *files)), out.repeats.parent)
    write_text(out.repeats, json.dumps(repeats, ensure_ascii=False))
