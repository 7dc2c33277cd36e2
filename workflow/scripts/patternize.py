from functools import partial

from costbuilder.corpus.shard_text import ShardText
from costbuilder.costs.patterns import patterns_of
from costbuilder.costs.pieces import compile_pieces
from costbuilder.costs.rules import parse_rules
from costbuilder.lexicon.store import load_details
from costbuilder.mining.corrections.disagreements import write_disagreements
from costbuilder.mining.shard_counts import count_shard
from costbuilder.pipeline.inputs import text_of, user_words
from costbuilder.pipeline.job import job
from costbuilder.pipeline.plan import SENTENCES, of_shard

with job() as (plan, shard):
    path = partial(of_shard, shard=shard)
    details = load_details(user_words(plan))
    pieces = compile_pieces(parse_rules(text_of(plan.rules), plan.rules, checked=True), details)
    patterns = partial(patterns_of, pieces, details.entries["role"])
    count_shard(path(plan.agreed), patterns, path(plan.patterns), path(plan.places))
    write_disagreements(
        path(plan.disputed), ShardText(path(SENTENCES)), patterns, path(plan.stretches)
    )
