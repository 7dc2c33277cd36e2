from costbuilder.pipeline.job import job
from costbuilder.pipeline.totals import add_up

with job() as (plan, _):
    add_up(plan)
