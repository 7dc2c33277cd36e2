from costbuilder.mining.shards import prepare
from costbuilder.pipeline.job import job

with job() as (units,):
    prepare(units)
