from typing import Any

from costbuilder.corpus.shard_text import ShardText
from costbuilder.lexicon.store import load_lexicon, user_words
from costbuilder.mining.matches import match_shard
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    lexicon = load_lexicon(snakemake.params.units, user_words(snakemake.input.user_dict))
    match_shard(ShardText(snakemake.input.sentences, snakemake.params.shard), out.matches, lexicon)
