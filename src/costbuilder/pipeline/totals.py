"""Adding up the shards."""

import json
from collections import Counter
from pathlib import Path

from costbuilder.atomic import write_text
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.mining.corrections.contexts import CorrectionContext, choose_contexts
from costbuilder.mining.counts import ShardCounts, count_patterns
from costbuilder.pipeline.inputs import repeats_of
from costbuilder.pipeline.plan import Plan, of_shard


def add_up(plan: Plan) -> None:
    shards = CorpusManifest.read(Path(plan.manifest)).shards
    counts = (
        ShardCounts(of_shard(plan.patterns, name), sentences, repeats_of(plan, name))
        for name, sentences, _ in shards
    )
    count_patterns(counts, Path(plan.counts))

    agreement: Counter[str] = Counter()
    places: Counter[str] = Counter()
    contexts: dict[str, list[CorrectionContext]] = {}
    for shard in shards:
        tally = json.loads(of_shard(plan.tallies, shard.name).read_bytes())
        agreement.update(tally["agreement"])
        places.update(tally["places"])
        for split, more in tally["contexts"].items():
            contexts[split] = choose_contexts([*contexts.get(split, []), *more])
    write_text(
        plan.totals, json.dumps({"agreement": agreement, "places": places, "contexts": contexts})
    )
