"""Running the workflow from any folder, with no checkout."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from costbuilder.atomic import write_text
from costbuilder.costs.rules import rules_path
from costbuilder.errors import InputError
from costbuilder.pipeline.plan import Plan
from costbuilder.pipeline.settings import Settings, workflow_root

# Snakemake's own talk goes to a file. Its jobs keep the terminal, for warnings and progress bars.
_SNAKEMAKE = """
import sys
sys.stderr = open(sys.argv.pop(1), "w", 1, "utf-8", "backslashreplace")
from snakemake.cli import main
main()
"""


def run_workflow(settings: Settings, cores: int | None) -> None:
    """Bad input is refused before Snakemake starts."""
    Plan(settings)
    settings = replace(settings, pattern_rules=str(rules_path(settings.pattern_rules).absolute()))
    log = settings.results / "logs" / "snakemake.log"
    write_text(log, "")
    # Snakemake leaves a folder of its own wherever it is started.
    with TemporaryDirectory() as folder:
        config = Path(folder, "config.json")
        config.write_text(settings.to_json(), "utf-8")
        command = [
            *(sys.executable, "-c", _SNAKEMAKE, str(log), "--rerun-incomplete"),
            *("--snakefile", str(workflow_root() / "Snakefile")),
            *("--configfile", str(config)),
            *("--cores", str(cores or "all")),
        ]
        with subprocess.Popen(command, cwd=folder) as snakemake:
            try:
                if snakemake.wait() != 0:
                    raise InputError("the run failed; this log has the details", log)
            except KeyboardInterrupt:
                # It was interrupted too, and needs time to stop its jobs and unlock the results.
                snakemake.wait()
                raise
