from costbuilder.pipeline.job import job
from costbuilder.pipeline.results import export

with job() as (plan, _):
    export(plan)
