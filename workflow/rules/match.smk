MATCH = plan.key(
    "match", SENTENCES, settings.units, dictionary_version(), plan.user_dict.digest
)
# The parser's code has no part in this key, or `match` would rerun for a change to it.
PREPARE = plan.key("prepare", MATCH, with_imports=False)


rule prepare:
    """Compile the dictionary and the kernels once, while the corpus is being read."""
    input:
        user_dict=ancient(plan.user_dict.input),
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
        user_dict=tuple(plan.user_dict),
        # Snakemake does not watch a function of `output`. If it reran this rule for its own
        # sake, it would not look whether the rules after it are out of date.
        parser=lambda wildcards, output: (
            settings.annotate and (plan.model.path, plan.cases.path)
        ),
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
