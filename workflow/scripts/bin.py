import json
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.table import write_parquet
from costbuilder.errors import InputError
from costbuilder.lexicon.store import user_words
from costbuilder.mining.binning import bin_counts
from costbuilder.mining.rule_hits import check_rules
from costbuilder.pipeline.job import job
from costbuilder.text.decoding import read_text

snakemake: Any

with job(snakemake) as out:
    given, params = snakemake.input, snakemake.params
    table = bin_counts(
        Path(given.counts),
        CorpusManifest.read(Path(given.manifest)),
        params.units,
        read_text(given.rules),
        params.thresholds,
        user_words(given.user_dict),
    )
    if table is None:
        raise InputError(
            "the three matches agree on no bunsetsu of this corpus", ", ".join(params.corpus)
        )
    rule_hits = check_rules(table, given.rules, Path(given.totals), user_words(given.user_dict))
    write_text(out.rule_hits, json.dumps(rule_hits))
    verdicts: list[dict[str, Any]] = []
    if given.corrections:
        from costbuilder.mining.corrections.verdicts import correct_table

        table, verdicts = correct_table(
            table, given.corrections, Path(given.totals), given.user_dict or None, out.table.parent
        )
    write_text(out.verdicts, json.dumps(verdicts))
    write_parquet(table, out.table)
