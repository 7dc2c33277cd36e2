rule export:
    """Publish the table. Without `update`, Snakemake would first delete the former one."""
    input:
        table=plan.table,
        manifest=ancient(plan.manifest),
    output:
        update("costs.parquet"),
        update("costs.sqlite"),
        update("summary.json"),
    log:
        "logs/export.log",
    shell:
        "{SCRIPTS}/export.py {log} {input} {output}"
