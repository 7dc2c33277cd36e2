"""Gathering what a run has made, for its report."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from costbuilder.atomic import atomic_path, write_text
from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.table import read_table
from costbuilder.errors import InputError
from costbuilder.mining.columns import read_columns
from costbuilder.pipeline.plan import PREVIOUS, REPORT_FILES, Plan
from costbuilder.pipeline.results import forget
from costbuilder.report.findings import Findings
from costbuilder.report.page import render_page
from costbuilder.report.sheets import patterns_csv, review_tsv


def write_report(plan: Plan) -> None:
    previous = None
    with suppress(InputError):  # there is none, or it cannot be read
        previous = read_table(Path(PREVIOUS, "costs.parquet"))
    findings = Findings(
        corpus=plan.corpus,
        rules_name=plan.rules_name,
        table=read_table(plan.table),
        previous=previous,
        manifest=CorpusManifest.read(Path(plan.manifest)),
        first_seen=read_columns(Path(plan.counts), "first")[0],
        agreement=_load(plan.totals)["agreement"],
        examples=_load(plan.examples),
        queue=_load(plan.queue),
        verdicts=_load(plan.verdicts),
        scores=_load(plan.scores) if plan.scores else [],
    )
    forget(plan.reported)
    page, table, queue = map(atomic_path, REPORT_FILES)
    with page as page_draft, table as table_draft, queue as queue_draft:
        write_text(page_draft, render_page(findings))
        write_text(table_draft, patterns_csv(findings))
        write_text(queue_draft, review_tsv(findings.queue))
    write_text(plan.reported, "")


def _load(path: str) -> Any:
    return json.loads(Path(path).read_bytes())
