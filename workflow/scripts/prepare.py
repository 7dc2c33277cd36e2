from typing import Any

from costbuilder.lexicon.store import load_lexicon, user_words
from costbuilder.mining.matches import prepare
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    prepare(load_lexicon(snakemake.params.units, user_words(snakemake.input.user_dict)))
    out.done.touch()
