AGREE = plan.key(
    "agree", MATCH, plan.corrections.digest, settings.drop_repeats and MANIFEST
)


rule agree:
    """Keep the bunsetsu on which the three matches agree, and apply the user's corrections."""
    input:
        matches=plan.work(MATCH, "{shard}.parquet"),
        sentences=plan.sentences_of,
        repeats=REPEATS,
        manifest=plan.work(MANIFEST, "manifest.json") if REPEATS else [],
        corrections=ancient(plan.corrections.input),
        user_dict=ancient(plan.user_dict.input),
    output:
        agreed=plan.work(AGREE, "{shard}.parquet"),
        disputed=plan.work(AGREE, "{shard}.disputed.parquet"),
        totals=plan.work(AGREE, "{shard}.json"),
    log:
        plan.log("agree.{shard}"),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        units=settings.units,
        shard=lambda wildcards: wildcards.shard,
        corrections=tuple(plan.corrections),
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/agree.py"
