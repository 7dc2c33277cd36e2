from pathlib import Path

from costbuilder.costs.patternize import patternize_shard
from costbuilder.costs.rules import load_rules
from costbuilder.pipeline.job import job

with job() as (agreed, rules, patterns):
    patternize_shard(Path(agreed), load_rules(rules), Path(patterns))
