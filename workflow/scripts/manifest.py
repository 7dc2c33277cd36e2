from costbuilder.pipeline.job import job
from costbuilder.pipeline.manifest import write_manifest

with job() as (plan, _):
    write_manifest(plan)
