import json
from typing import Any

from costbuilder.analyzer.evaluation.tables import score_tables
from costbuilder.atomic import write_text
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given = snakemake.input
    scores = score_tables(
        given.table, snakemake.params.previous, snakemake.params.gold, given.user_dict or None
    )
    write_text(out.scores, json.dumps(scores))
