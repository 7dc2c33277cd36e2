import json
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from costbuilder.atomic import write_text
from costbuilder.corpus.shard_text import ShardText
from costbuilder.costs.patterns import patterns_of
from costbuilder.costs.pieces import compile_pieces
from costbuilder.costs.rules import parse_rules
from costbuilder.lexicon.store import load_details, user_words
from costbuilder.mining.corrections.disagreements import write_disagreements
from costbuilder.mining.row_files import read_rows
from costbuilder.mining.shard_counts import count_shard
from costbuilder.pipeline.job import job
from costbuilder.text.decoding import read_text

snakemake: Any

with job(snakemake) as out:
    given = snakemake.input
    details = load_details(user_words(given.user_dict))
    rules = parse_rules(read_text(given.rules), given.rules, checked=True)
    patterns = partial(patterns_of, compile_pieces(rules, details), details.entries["role"])
    hits = np.zeros(len(rules.listed), np.int64)
    agreed = read_rows(Path(given.agreed))
    count_shard(agreed, partial(patterns, hits=hits), out.counts, out.places, out.uses)
    text = ShardText(given.sentences, snakemake.params.shard)
    write_disagreements(Path(given.disputed), text, patterns, out.disagreements)
    write_text(out.totals, json.dumps({"hits": dict(enumerate(hits.tolist()))}))
