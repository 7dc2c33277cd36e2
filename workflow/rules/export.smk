rule export:
    """Publish costs.parquet, costs.sqlite and summary.json, keeping the former table."""
    input:
        plan.table,
        ancient(plan.manifest),
    output:
        plan.exported,
    log:
        "logs/export.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        "{SCRIPTS}/export.py {log}"
