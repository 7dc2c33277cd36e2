from pathlib import Path
from typing import Any

from costbuilder.analyzer.settings import Settings
from costbuilder.mining.new_words.reparse import open_reparser, reparse_shard
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given = snakemake.input
    settings = Settings(
        units=snakemake.params.units, user_dict=given.user_dict or None, model=given.model or None
    )
    annotator = open_reparser(settings, given.cases or None, given.new_words)
    reparse_shard(annotator, Path(given.parses), out.parses)
