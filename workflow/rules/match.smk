MATCH = plan.key(
    "match", SENTENCES, settings.units, dictionary_version(), plan.user_dict.digest
)
# Named by the matches alone: under a new name, `match` would rerun for a change to the parser.
PREPARE = MATCH.replace("match", "prepare")


rule prepare:
    """Compile the dictionary and the kernels once, while the corpus is being read."""
    input:
        user_dict=ancient(plan.user_dict.input),
        model=ancient(plan.model.input),
        cases=ancient(plan.cases.input),
    output:
        done=plan.work(PREPARE, "done"),
    log:
        plan.log("prepare"),
    priority: 3
    threads: 1
    resources:
        mem_mb=3000,
        runtime=30,
    params:
        units=settings.units,
        annotate=settings.annotate and plan.key("annotate", shipped_digest()),
        user_dict=tuple(plan.user_dict),
        model=tuple(plan.model),
        cases=tuple(plan.cases),
    script:
        "../scripts/prepare.py"


rule match:
    """Run the three longest matches over a shard."""
    input:
        sentences=plan.sentences_of,
        user_dict=ancient(plan.user_dict.input),
        prepared=ancient(plan.work(PREPARE, "done")),
    output:
        matches=plan.work(MATCH, "{shard}.parquet"),
    log:
        plan.log("match.{shard}"),
    # The longest jobs go first, so that short ones fill the cores at the end.
    priority: 1
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        units=settings.units,
        shard=lambda wildcards: wildcards.shard,
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/match.py"
