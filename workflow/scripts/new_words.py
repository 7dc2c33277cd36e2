from pathlib import Path
from typing import Any

from costbuilder.costs.new_words import add_new_words
from costbuilder.lexicon.store import load_lexicon, user_words
from costbuilder.mining.new_words.corpus import find_new_words
from costbuilder.mining.new_words.sheet import edited
from costbuilder.pipeline.job import job
from costbuilder.pipeline.new_words import SheetState

snakemake: Any

with job(snakemake) as out:
    given = snakemake.input
    lexicon = load_lexicon(snakemake.params.units, user_words(given.user_dict))
    mined = find_new_words(list(map(Path, given.stems)), list(map(Path, given.parses)), lexicon)
    add_new_words(edited(mined, SheetState(*snakemake.params.sheet).edits()), out.words)
