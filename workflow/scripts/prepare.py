from costbuilder.lexicon.store import load_lexicon
from costbuilder.mining.matches import prepare
from costbuilder.pipeline.inputs import user_words
from costbuilder.pipeline.job import job

with job() as (plan, _):
    prepare(load_lexicon(plan.units, user_words(plan)))
