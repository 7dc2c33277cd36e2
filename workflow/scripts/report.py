from costbuilder.pipeline.job import job
from costbuilder.pipeline.publishing import write_report

with job() as (plan, _):
    write_report(plan)
