rule bin:
    """Give each pattern the level that its frequency earns."""
    input:
        counts=plan.counts,
        manifest=ancient(plan.manifest),
    output:
        plan.table,
    log:
        "logs/bin.log",
    shell:
        "{SCRIPTS}/bin.py {log} {input} {plan.settings_file} {plan.rules} {output}"
