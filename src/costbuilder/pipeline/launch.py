"""Running the workflow from any folder, with no checkout."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from costbuilder.costs.rules import rules_path
from costbuilder.pipeline.plan import Plan
from costbuilder.pipeline.settings import Settings, workflow_root


def run_workflow(settings: Settings, cores: int | None) -> int:
    """Give Snakemake's exit status. Bad input is refused before it starts."""
    Plan(settings)
    settings = replace(settings, pattern_rules=str(rules_path(settings.pattern_rules).absolute()))
    # Snakemake leaves a folder of its own wherever it is started.
    with TemporaryDirectory() as folder:
        config = Path(folder, "config.json")
        config.write_text(settings.to_json(), "utf-8")
        command = [
            *(sys.executable, "-m", "snakemake", "--rerun-incomplete"),
            *("--snakefile", str(workflow_root() / "Snakefile")),
            *("--configfile", str(config)),
            *("--cores", str(cores or "all")),
            *("--quiet", "rules", "progress", "host"),
        ]
        with subprocess.Popen(command, cwd=folder) as snakemake:
            try:
                return snakemake.wait()
            except KeyboardInterrupt:
                # It was interrupted too, and needs time to stop its jobs and unlock the results.
                snakemake.wait()
                raise
