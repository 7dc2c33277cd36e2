from pathlib import Path

from costbuilder.corpus.shards import write_shards
from costbuilder.corpus.sources import find_files
from costbuilder.pipeline.job import job
from costbuilder.pipeline.settings import Settings

with job() as (settings_file, manifest):
    settings = Settings.from_json(Path(settings_file).read_text("utf-8"))
    files = find_files(settings.corpus, settings.results)
    write_shards(files, settings.shard_size, Path(manifest))
