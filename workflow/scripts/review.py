import json
from pathlib import Path

from costbuilder.atomic import write_text
from costbuilder.mining.corrections.queue import gather_queue
from costbuilder.pipeline.job import job
from costbuilder.pipeline.plan import SENTENCES, of_shard

with job() as (plan, _):
    shards = [(of_shard(plan.stretches, name), of_shard(SENTENCES, name)) for name in plan.shards()]
    queue = gather_queue(shards, Path(plan.queue).parent)
    write_text(plan.queue, json.dumps(queue, ensure_ascii=False))
