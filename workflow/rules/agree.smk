rule agree:
    """Keep the bunsetsu on which the three matches agree, and apply the user's corrections."""
    input:
        plan.matches,
    output:
        plan.agreed,
        plan.disputed,
        plan.tallies,
    log:
        "logs/agree.{shard}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    shell:
        "{SCRIPTS}/agree.py {log} {wildcards.shard}"
