rule count:
    """Add up each pattern's frequency over the shards."""
    input:
        each_shard(plan.patterns),
        each_shard(plan.tallies),
    output:
        plan.counts,
        plan.totals,
    log:
        "logs/count.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{SCRIPTS}/count.py {log}"
