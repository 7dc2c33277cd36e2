from pathlib import Path
from typing import Any

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.corpus.repeats import repeats_of
from costbuilder.corpus.shard_text import ShardText
from costbuilder.mining.annotate import annotate_shard, open_annotator
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given, shard, repeats = snakemake.input, snakemake.params.shard, None
    if given.repeats:
        repeats = repeats_of(CorpusManifest.read(Path(given.manifest)), shard, given.repeats)
    annotator = open_annotator(
        snakemake.params.units, given.user_dict or None, given.model or None, given.cases or None
    )
    annotate_shard(
        annotator, ShardText(given.sentences, shard), repeats, out.parses, out.counts, out.stems
    )
