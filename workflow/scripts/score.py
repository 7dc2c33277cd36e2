from costbuilder.pipeline.job import job
from costbuilder.pipeline.scoring import score_tables

with job() as (plan, _):
    score_tables(plan)
