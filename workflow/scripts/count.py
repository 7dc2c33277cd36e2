from pathlib import Path
from typing import Any

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.corpus.repeats import repeats_of
from costbuilder.mining.counts import ShardCounts, add_totals, count_patterns
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given = snakemake.input
    manifest = CorpusManifest.read(Path(given.manifest))
    shards = (
        ShardCounts(
            Path(counts),
            shard.sentences,
            repeats_of(manifest, shard.name, given.repeats) if given.repeats else None,
        )
        for counts, shard in zip(given.counts, manifest.shards, strict=True)
    )
    count_patterns(shards, out.counts)
    add_totals(map(Path, given.totals), out.totals)
