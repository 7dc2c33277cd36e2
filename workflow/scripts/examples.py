import json

from costbuilder.atomic import write_text
from costbuilder.mining.examples import gather_examples
from costbuilder.pipeline.job import job
from costbuilder.pipeline.plan import SENTENCES, of_shard

with job() as (plan, _):
    shards = [(of_shard(plan.places, name), of_shard(SENTENCES, name)) for name in plan.shards()]
    write_text(plan.examples, json.dumps(gather_examples(shards), ensure_ascii=False))
