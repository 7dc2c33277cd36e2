import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from costbuilder.atomic import write_text
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.hits import RuleHits
from costbuilder.costs.new_words import read_new_words
from costbuilder.costs.table import read_table
from costbuilder.errors import InputError
from costbuilder.mining.columns import read_columns
from costbuilder.mining.found import Found
from costbuilder.pipeline.export import begin_publishing
from costbuilder.pipeline.job import job
from costbuilder.report.findings import Findings
from costbuilder.report.page import render_page
from costbuilder.report.sheets import patterns_csv, review_tsv


def load(path: str) -> Any:
    return json.loads(Path(path).read_bytes())


snakemake: Any

with job(snakemake) as out:
    given, previous = snakemake.input, None
    with suppress(InputError):  # there is none, or it cannot be read
        previous = read_table(snakemake.params.previous)
    findings = Findings(
        corpus=list(snakemake.params.corpus),
        rules_name=snakemake.params.rules_name,
        table=read_table(given.table),
        previous=previous,
        manifest=CorpusManifest.read(Path(given.manifest)),
        first_seen=read_columns(Path(given.counts), "first")[0],
        agreement=load(given.totals)["agreement"],
        examples=load(given.examples),
        found={p: Found(*one) for p, one in load(given.found).items()} if given.found else None,
        new_words=read_new_words(given.new_words) if given.new_words else [],
        repeats=load(given.repeats),
        queue=load(given.queue),
        verdicts=load(given.verdicts),
        rule_hits=[RuleHits(*rule) for rule in load(given.rule_hits)],
        scores=load(given.scores) if given.scores else [],
    )
    write_text(out.page, render_page(findings))
    write_text(out.sheet, patterns_csv(findings))
    write_text(out.review, review_tsv(findings.queue))
    begin_publishing(out.done, out.page, out.sheet, out.review)
