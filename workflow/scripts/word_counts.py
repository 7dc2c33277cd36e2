from pathlib import Path
from typing import Any

from costbuilder.costs.word_counts import write_sqlite_counts
from costbuilder.mining.word_counts.files import sum_counts
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    write_sqlite_counts(sum_counts(list(map(Path, snakemake.input.counts))), out.database)
