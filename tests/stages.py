"""The workflow's scripts, run in this process. test_workflow.py runs them under Snakemake."""

import csv
import json
import runpy
import sys
from contextlib import chdir
from pathlib import Path
from unittest.mock import patch

import pyarrow.parquet as pq

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.pipeline.plan import PART, SENTENCES
from costbuilder.pipeline.run import SCRIPTS_FOLDER, Run
from costbuilder.pipeline.settings import load_settings

SAMPLE = Path(__file__).parents[1] / "sample" / "news.txt"


def mine(corpus, results, until="report", **config):
    """Make whatever is missing. Returns the plan, and the jobs that ran as (stage, wildcard)."""
    corpus = [str(name) for name in corpus] if isinstance(corpus, list) else str(corpus)
    config = {key: str(one) if isinstance(one, Path) else one for key, one in config.items()}
    run = Run(load_settings(None, {"corpus": corpus, "results": str(results), **config}))
    run.resume()
    run.start()
    plan, ran = run.plan, []
    outputs = {
        "sentences": PART,
        "manifest": plan.manifest,
        "match": plan.matches,
        "agree": plan.agreed,
        "patternize": plan.patterns,
        "count": plan.counts,
        "bin": plan.table,
        "export": plan.exported,
        "examples": plan.examples,
        "review": plan.queue,
        "score": plan.scores,
        "report": plan.reported,
    }
    with chdir(results):
        for stage, output in outputs.items():
            names = plan.parts if output == PART else plan.shards() if "{" in str(output) else [""]
            for name in names:
                if output and not Path(output.format(part=name, shard=name)).exists():
                    with patch.object(sys, "argv", [stage, "work/test.log", name]):
                        runpy.run_path(str(SCRIPTS_FOLDER / f"{stage}.py"))
                    ran.append((stage, name))
            if stage == until:
                break
    run.prune()
    return plan, ran


def read(corpus, results, **config):
    """The corpus's manifest, and the sentences of all its shards in order."""
    plan, _ = mine(corpus, results, "manifest", **config)
    manifest = CorpusManifest.read(results / plan.manifest)
    files = [results / SENTENCES.format(shard=shard.name) for shard in manifest.shards]
    return manifest, [text for file in files for text in pq.read_table(file)["text"].to_pylist()]


def sheet(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t" if path.suffix == ".tsv" else ","))


def summary(results):
    return json.loads((results / "summary.json").read_bytes())
