from pathlib import Path

from costbuilder.costs.counts import count_patterns
from costbuilder.pipeline.job import job

with job() as (counts, *shards):
    count_patterns([Path(shard) for shard in shards], Path(counts))
