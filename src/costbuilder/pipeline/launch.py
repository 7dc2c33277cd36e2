"""Running the workflow from any folder, with no checkout."""

import subprocess
import sys
from dataclasses import replace

from costbuilder.atomic import write_text
from costbuilder.costs.rules import rules_path
from costbuilder.errors import InputError
from costbuilder.pipeline.run import Run
from costbuilder.pipeline.settings import Settings, workflow_root
from costbuilder.pipeline.workspace import Workspace

# Snakemake's own talk goes to a file. Its jobs keep the terminal, for warnings and progress bars.
_SNAKEMAKE = """
import sys
sys.stderr = open(sys.argv.pop(1), "w", 1, "utf-8", "backslashreplace")
from snakemake.cli import main
main()
"""


def run_workflow(settings: Settings, cores: int | None) -> None:
    """Bad input is refused before Snakemake starts."""
    Run(settings)
    results = settings.results
    Workspace(results).check_free()
    settings = replace(settings, pattern_rules=str(rules_path(settings.pattern_rules).absolute()))
    log, config = results / "logs" / "snakemake.log", results / "work" / "config.json"
    write_text(log, "")
    write_text(config, settings.to_json())
    command = [
        *(sys.executable, "-P", "-c", _SNAKEMAKE, str(log)),
        *("--snakefile", str(workflow_root() / "Snakefile")),
        *("--configfile", str(config)),
        *("--cores", str(cores or "all")),
    ]
    # Snakemake leaves a folder of its own wherever it is started.
    with subprocess.Popen(command, cwd=results) as snakemake:
        try:
            if snakemake.wait() != 0:
                raise InputError("the run failed; this log has the details", log)
        except KeyboardInterrupt:
            # It was interrupted too, and needs time to stop its jobs.
            snakemake.wait()
            raise
