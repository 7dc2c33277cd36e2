from pathlib import Path

from costbuilder.pipeline.job import job
from costbuilder.pipeline.results import export

with job() as paths:
    export(*map(Path, paths))
