rule patternize:
    """Turn each agreed bunsetsu into its pattern, and each disputed stretch into its kind."""
    input:
        plan.agreed,
        plan.disputed,
    output:
        plan.patterns,
        plan.places,
        plan.stretches,
    log:
        "logs/patternize.{shard}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "{SCRIPTS}/patternize.py {log} {wildcards.shard}"
