# Mine a table of bunsetsu pattern costs from raw Japanese text. See docs/workflow.md.

import shlex
import sys
from pathlib import Path

from costbuilder.pipeline.job import short_errors
from costbuilder.pipeline.plan import Plan
from costbuilder.pipeline.settings import load_settings

# In place of `configfile:` and `validate`, which answer a mistake with a page of text.
with short_errors():
    settings = load_settings(Path(workflow.basedir, "config.yaml"), config)
    plan = Plan(settings)

# Plain scripts under this interpreter start sooner than `script:`, and need nothing on PATH.
SCRIPTS = shlex.join([sys.executable, str(plan.scripts)])


workdir: settings.results


wildcard_constraints:
    shard="[0-9a-f]+",


rule all:
    input:
        "costs.parquet",
        "costs.sqlite",
        "summary.json",
        plan.prepared,
        plan.table,


include: "workflow/rules/sentences.smk"
include: "workflow/rules/match.smk"
include: "workflow/rules/agree.smk"
include: "workflow/rules/patternize.smk"
include: "workflow/rules/count.smk"
include: "workflow/rules/bin.smk"
include: "workflow/rules/export.smk"


onstart:
    with short_errors():
        plan.start()


onsuccess:
    plan.prune()
