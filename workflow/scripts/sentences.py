from pathlib import Path

from costbuilder.corpus.shards import write_shards
from costbuilder.pipeline.job import job
from costbuilder.pipeline.parts import Part
from costbuilder.pipeline.plan import PART, PART_FILES, SHARDS

with job() as (_, name):
    part = Part.read(Path(PART_FILES.format(part=name)))
    manifest = write_shards(map(Path, part.stamps), part.options, part.shard_size, Path(SHARDS))
    manifest.write(Path(PART.format(part=name)))
