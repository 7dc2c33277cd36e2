from costbuilder.lexicon.store import load_lexicon
from costbuilder.mining.matches import match_shard
from costbuilder.pipeline.inputs import user_words
from costbuilder.pipeline.job import job
from costbuilder.pipeline.plan import SENTENCES, of_shard

with job() as (plan, shard):
    lexicon = load_lexicon(plan.units, user_words(plan))
    match_shard(of_shard(SENTENCES, shard), of_shard(plan.matches, shard), lexicon)
