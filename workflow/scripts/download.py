from typing import Any

from costbuilder.corpus.downloads import fetch
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    fetch(snakemake.params.url, out.file)
