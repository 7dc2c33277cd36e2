rule count:
    """Add up each pattern's frequency over the shards."""
    input:
        each_shard(plan.patterns),
    output:
        plan.counts,
    log:
        "logs/count.log",
    shell:
        "{SCRIPTS}/count.py {log} {output} {input}"
