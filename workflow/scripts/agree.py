from pathlib import Path
from typing import Any

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.corpus.repeats import repeats_of
from costbuilder.lexicon.store import user_words
from costbuilder.mining.agreement import AgreementFiles, agree_on_shard
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given, shard = snakemake.input, snakemake.params.shard
    corrector = repeats = None
    if given.corrections:  # which alone need the lattice, and the second that it takes to load
        from costbuilder.corpus.shard_text import ShardText
        from costbuilder.lexicon.store import load_lexicon
        from costbuilder.mining.corrections.apply import Corrector
        from costbuilder.mining.corrections.file import read_corrections

        corrector = Corrector(
            read_corrections(given.corrections),
            load_lexicon(snakemake.params.units, user_words(given.user_dict)),
            ShardText(given.sentences, shard),
        )
    if given.repeats:
        repeats = repeats_of(CorpusManifest.read(Path(given.manifest)), shard, given.repeats)
    files = AgreementFiles(out.agreed, out.disputed, out.totals)
    agree_on_shard(Path(given.matches), files, repeats, corrector)
