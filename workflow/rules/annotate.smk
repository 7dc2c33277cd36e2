ANNOTATE = plan.key(
    "annotate",
    SENTENCES,
    settings.units,
    dictionary_version(),
    shipped_digest(),
    [file.digest for file in (plan.user_dict, plan.model, plan.cases)],
    settings.drop_repeats and MANIFEST,
)


rule annotate:
    """Parse every sentence of a shard."""
    input:
        sentences=plan.sentences_of,
        repeats=REPEATS,
        manifest=plan.work(MANIFEST, "manifest.json") if REPEATS else [],
        user_dict=ancient(plan.user_dict.input),
        model=ancient(plan.model.input),
        cases=ancient(plan.cases.input),
        prepared=ancient(plan.work(PREPARE, "done")),
    output:
        parses=plan.work(ANNOTATE, "{shard}.arrow"),
        counts=plan.work(ANNOTATE, "{shard}.counts"),
        stems=plan.work(ANNOTATE, "{shard}.stems"),
    log:
        plan.log("annotate.{shard}"),
    # The longest jobs of all.
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        units=settings.units,
        shard=lambda wildcards: wildcards.shard,
        user_dict=tuple(plan.user_dict),
        model=tuple(plan.model),
        cases=tuple(plan.cases),
    script:
        "../scripts/annotate.py"
