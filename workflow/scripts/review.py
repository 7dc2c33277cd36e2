import json
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.shard_names import shard_files
from costbuilder.costs.table import read_table
from costbuilder.lexicon.store import load_details, load_lexicon, user_words
from costbuilder.mining.corrections.forecast import add_forecasts
from costbuilder.mining.corrections.queue import gather_queue
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    sentences = shard_files(snakemake.input.sentences, snakemake.params.shards)
    shards = list(zip(map(Path, snakemake.input.disagreements), sentences, strict=True))
    queue = gather_queue(shards, out.queue.parent)
    table, user = read_table(snakemake.input.table), user_words(snakemake.input.user_dict)
    add_forecasts(queue, table, load_lexicon(table.units, user), load_details(user))
    write_text(out.queue, json.dumps(queue, ensure_ascii=False))
