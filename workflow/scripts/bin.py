from pathlib import Path

from costbuilder.pipeline.binning import bin_counts
from costbuilder.pipeline.job import job

with job() as paths:
    bin_counts(*map(Path, paths))
