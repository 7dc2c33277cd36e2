from pathlib import Path

from costbuilder.mining.agreement import agree_shard
from costbuilder.pipeline.job import job

with job() as (matches, agreed):
    agree_shard(Path(matches), Path(agreed))
