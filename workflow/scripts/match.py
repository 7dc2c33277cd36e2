from pathlib import Path

from costbuilder.mining.shards import match_shard
from costbuilder.pipeline.job import job

with job() as (sentences, units, matches):
    match_shard(Path(sentences), Path(matches), units)
