from costbuilder.mining.agreement import AgreementFiles, agree_on_shard
from costbuilder.pipeline.inputs import repeats_of, text_of, user_words
from costbuilder.pipeline.job import job
from costbuilder.pipeline.plan import SENTENCES, of_shard

with job() as (plan, shard):
    corrector = None
    if plan.corrections:  # which alone need the lattice, and the second that it takes to load
        from costbuilder.corpus.shard_text import ShardText
        from costbuilder.lexicon.store import load_lexicon
        from costbuilder.mining.corrections.apply import Corrector
        from costbuilder.mining.corrections.file import parse_corrections

        corrector = Corrector(
            parse_corrections(text_of(plan.corrections), plan.corrections),
            load_lexicon(plan.units, user_words(plan)),
            ShardText(of_shard(SENTENCES, shard)),
        )
    out = AgreementFiles(
        *(of_shard(name, shard) for name in (plan.agreed, plan.disputed, plan.tallies))
    )
    agree_on_shard(of_shard(plan.matches, shard), out, repeats_of(plan, shard), corrector)
