PATTERNIZE = plan.key("patternize", AGREE, plan.rules_file.digest)


rule patternize:
    """Turn each agreed bunsetsu into its pattern, and each disagreement into its kind."""
    input:
        agreed=plan.work(AGREE, "{shard}.parquet"),
        disputed=plan.work(AGREE, "{shard}.disputed.parquet"),
        sentences=plan.sentences_of,
        rules=ancient(plan.rules_file.input),
        corrections=ancient(plan.corrections.input),
        user_dict=ancient(plan.user_dict.input),
    output:
        counts=plan.work(PATTERNIZE, "{shard}.parquet"),
        places=plan.work(PATTERNIZE, "{shard}.places.parquet"),
        uses=plan.work(PATTERNIZE, "{shard}.uses.parquet"),
        disagreements=plan.work(PATTERNIZE, "{shard}.disagreements.parquet"),
        totals=plan.work(PATTERNIZE, "{shard}.json"),
    log:
        plan.log("patternize.{shard}"),
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        shard=lambda wildcards: wildcards.shard,
        rules=tuple(plan.rules_file),
        corrections=tuple(plan.corrections),
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/patternize.py"
