# Mine a table of bunsetsu pattern costs from raw Japanese text. See docs/workflow.md.

import shlex
import sys
from pathlib import Path

from costbuilder.pipeline.job import short_errors
from costbuilder.pipeline.plan import PART, SENTENCES, Plan
from costbuilder.pipeline.run import SCRIPTS_FOLDER, Run
from costbuilder.pipeline.settings import load_settings

# In place of `configfile:` and `validate`, which answer a mistake with a page of text.
with short_errors():
    settings = load_settings(Path(workflow.basedir, "config.yaml"), config)
    if workflow.is_main_process:
        this_run = Run(settings)
        this_run.resume()
        plan = this_run.plan
    else:  # a job on a cluster
        plan = Plan.load(settings.results)

# Plain scripts under this interpreter start sooner than `script:`, and need nothing on PATH.
SCRIPTS = shlex.join([sys.executable, str(SCRIPTS_FOLDER)])


workdir: settings.results


wildcard_constraints:
    shard="[0-9a-f]+",
    part="[0-9a-f]+",


# Markers stand for the published files, which Snakemake would delete before remaking them.
rule all:
    input:
        plan.prepared,
        plan.exported,
        plan.reported,


include: "workflow/rules/sentences.smk"
include: "workflow/rules/match.smk"
include: "workflow/rules/agree.smk"
include: "workflow/rules/patternize.smk"
include: "workflow/rules/count.smk"
include: "workflow/rules/bin.smk"
include: "workflow/rules/export.smk"
include: "workflow/rules/report.smk"


onstart:
    with short_errors():
        this_run.start()


onsuccess:
    this_run.prune()
