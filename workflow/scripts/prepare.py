from typing import Any

from costbuilder.lexicon.store import load_lexicon, user_words
from costbuilder.mining.matches import prepare
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given, units = snakemake.input, snakemake.params.units
    prepare(load_lexicon(units, user_words(given.user_dict)))
    if snakemake.params.parser:
        from costbuilder.mining import annotate

        files = (file or None for file in (given.user_dict, *snakemake.params.parser))
        annotate.prepare(annotate.open_annotator(units, *files), out.done.parent)
    out.done.touch()
