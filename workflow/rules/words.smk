WORD_COUNTS = plan.key("word_counts", MANIFEST, ANNOTATE)


rule word_counts:
    """Add up the shards' counts of words and pairs, and leave out the rare."""
    input:
        counts=plan.each_shard(ANNOTATE, ".counts"),
    output:
        database=plan.work(WORD_COUNTS, "counts.sqlite"),
    log:
        plan.log("word_counts"),
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    script:
        "../scripts/word_counts.py"
