import json
from functools import partial
from itertools import chain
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
from costbuilder.mining.corrections.file import read_corrections
from costbuilder.mining.corrections.kinds import KindCorrector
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
    text, agreed = ShardText(given.sentences, snakemake.params.shard), Path(given.agreed)
    corrections = read_corrections(given.corrections) if given.corrections else []
    kinds = KindCorrector(corrections, text, read_rows(agreed))
    write_disagreements(Path(given.disputed), text, patterns, kinds, out.disagreements)
    hits = np.zeros(len(rules.listed), np.int64)
    counted = chain(read_rows(agreed), kinds.rows)
    count_shard(counted, partial(patterns, hits=hits), out.counts, out.places, out.uses)
    totals = {
        "hits": dict(enumerate(hits.tolist())),
        "places_of_kinds": kinds.counts,
        "contexts": kinds.contexts,
    }
    write_text(out.totals, json.dumps(totals))
