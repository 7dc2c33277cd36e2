rule bin:
    """Give each pattern the level that its frequency earns, or that its correction needs."""
    input:
        plan.counts,
        plan.totals,
        ancient(plan.manifest),
    output:
        plan.table,
        plan.verdicts,
    log:
        "logs/bin.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        "{SCRIPTS}/bin.py {log}"
