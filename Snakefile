# Mine a table of bunsetsu pattern costs from raw Japanese text. See docs/workflow.md.

from costbuilder.corpus.tables import FOLDER, TABLES
from costbuilder.digests import shipped_digest
from costbuilder.lexicon.store import dictionary_version
from costbuilder.pipeline.launch import plan_for
from costbuilder.pipeline.parts import declarable
from costbuilder.pipeline.session import attach

# The keys of config.yaml, checked, and the corpus's files in parts and shards.
plan = plan_for(workflow, config)
settings = plan.settings


wildcard_constraints:
    part="[0-9a-f]{16}",
    shard=r"[0-9a-f]{16}-\d+of\d+",


rule all:
    input:
        plan.path("costs.parquet"),
        plan.path("costs.sqlite"),
        plan.path("report.html"),
        [plan.path(f"{FOLDER}/{name}") for name in TABLES if settings.annotate],
        [plan.path(name) for name in plan.sheet_files.values()],
        [plan.path(f"downloads/{name}") for name in plan.downloads],


include: "workflow/rules/sentences.smk"
include: "workflow/rules/match.smk"
include: "workflow/rules/agree.smk"
include: "workflow/rules/patternize.smk"
include: "workflow/rules/count.smk"
include: "workflow/rules/bin.smk"


if settings.annotate:

    include: "workflow/rules/annotate.smk"
    include: "workflow/rules/words.smk"
    include: "workflow/rules/new_words.smk"


include: "workflow/rules/export.smk"


LAST = []
if settings.annotate:

    include: "workflow/rules/corpus.smk"

    LAST.append(CORPUS)


include: "workflow/rules/report.smk"


attach(
    workflow,
    plan,
    plan.work(MANIFEST, "manifest.json"),
    [plan.work(key, "done") for key in (*LAST, REPORT)],
)
