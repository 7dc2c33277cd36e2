COUNT = plan.key("count", MANIFEST, PATTERNIZE)


rule count:
    """Add up each pattern's frequency over the shards."""
    input:
        counts=plan.each_shard(PATTERNIZE, ".parquet"),
        totals=plan.each_shard(AGREE, ".json") + plan.each_shard(PATTERNIZE, ".json"),
        manifest=plan.work(MANIFEST, "manifest.json"),
        repeats=REPEATS,
    output:
        counts=plan.work(COUNT, "counts.parquet"),
        totals=plan.work(COUNT, "totals.json"),
    log:
        plan.log("count"),
    priority: 1
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    script:
        "../scripts/count.py"
