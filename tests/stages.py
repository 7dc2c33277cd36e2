"""The workflow under Snakemake, but with its scripts run in this process, which is quicker."""

import csv
import json
import runpy
import sys
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import pyarrow.parquet as pq
from snakemake.script import PythonScript
from snakemake.settings.types import DAGSettings
from snakemake_interface_common.exceptions import WorkflowError

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.table import read_table
from costbuilder.digests import SHIPPED
from costbuilder.errors import InputError
from costbuilder.pipeline.launch import run_workflow
from costbuilder.pipeline.settings import load_settings

SAMPLE = Path(__file__).parents[1] / "sample" / "news.txt"


@contextmanager
def scripts_in_process():
    """Gives the list of the jobs that have run, and raises their errors."""
    ran, errors = [], []

    def execute(script, file, edit=False):
        try:
            with patch.object(sys, "path", sys.path.copy()):
                ran.append(runpy.run_path(file)["snakemake"])
        except BaseException as error:
            errors.append(error.__cause__ or error)
            raise WorkflowError("the script failed") from None

    try:
        with patch.object(PythonScript, "execute_script", execute):
            yield ran
    except (InputError, SystemExit) as error:
        raise (errors[0] if errors else error.__cause__ or error) from None


def mine(corpus, results, until=None, **config):
    """Make whatever is missing. Returns the jobs that ran, as (rule, wildcard)."""
    corpus = [str(name) for name in corpus] if isinstance(corpus, list) else str(corpus)
    config = {key: str(one) if isinstance(one, Path) else one for key, one in config.items()}
    settings = load_settings(
        None, {"corpus": corpus, "results": str(results), "annotate": False, **config}
    )
    with scripts_in_process() as ran:
        assert run_workflow(settings, 1, dag_settings=DAGSettings(until={until} - {None}))
    return [(job.rule, "".join(job.wildcards)) for job in ran]


def shipped_rules(folder):
    """A file of the rules that `parse` applies, which may be older than the bundled ones."""
    (path := folder / "shipped.yaml").write_text(
        read_table(SHIPPED / "long.costs.parquet").rules, "utf-8"
    )
    return path


def newest(results, pattern):
    return max(results.glob(f"work/{pattern}"), key=lambda path: path.stat().st_mtime_ns)


def read(corpus, results, **config):
    """The corpus's manifest, and all its sentences in order."""
    mine(corpus, results, "manifest", **config)
    manifest = CorpusManifest.read(newest(results, "manifest/*/manifest.json"))
    parts = dict.fromkeys(shard.name.partition("-")[0] for shard in manifest.shards)
    files = [newest(results, f"sentences/*/{part}.parquet") for part in parts]
    return manifest, [text for file in files for text in pq.read_table(file)["text"].to_pylist()]


def sheet(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t" if path.suffix == ".tsv" else ","))


def summary(results):
    return json.loads((results / "summary.json").read_bytes())
