from pathlib import Path
from typing import Any

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.table import read_table, write_parquet, write_sqlite
from costbuilder.pipeline.export import begin_publishing, keep_former, write_summary
from costbuilder.pipeline.job import job
from costbuilder.pipeline.new_words import SheetState, publish_new_words

snakemake: Any

with job(snakemake) as out:
    table = read_table(snakemake.input.table)
    write_parquet(table, out.parquet)
    write_sqlite(table, out.sqlite, snakemake.input.words or None)
    if snakemake.input.new_words:
        publish_new_words(snakemake.input.new_words, SheetState(*snakemake.params.sheet), out)
    write_summary(table, CorpusManifest.read(Path(snakemake.input.manifest)), out.summary)
    begin_publishing(out.done, out.parquet, out.sqlite, out.summary)
    keep_former(table, Path(snakemake.output.sqlite), Path(snakemake.output.parquet))
