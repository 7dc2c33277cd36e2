BIN = plan.key("bin", COUNT, settings.thresholds)


rule bin:
    """Give each pattern the level that its frequency earns, or that its correction needs."""
    input:
        counts=plan.work(COUNT, "counts.parquet"),
        totals=plan.work(COUNT, "totals.json"),
        manifest=plan.work(MANIFEST, "manifest.json"),
        rules=ancient(plan.rules_file.input),
        corrections=ancient(plan.corrections.input),
        user_dict=ancient(plan.user_dict.input),
    output:
        table=plan.work(BIN, "costs.parquet"),
        verdicts=plan.work(BIN, "verdicts.json"),
        rule_hits=plan.work(BIN, "rule_hits.json"),
    log:
        plan.log("bin"),
    priority: 1
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        corpus=tuple(settings.corpus),
        units=settings.units,
        thresholds=settings.thresholds,
        rules=tuple(plan.rules_file),
        corrections=tuple(plan.corrections),
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/bin.py"
