from costbuilder.pipeline.binning import bin_counts
from costbuilder.pipeline.job import job

with job() as (plan, _):
    bin_counts(plan)
