EXPORT = plan.key("export", BIN, settings.annotate and [WORD_COUNTS, NEW_WORDS])


rule export:
    """Publish the table, and keep the one that it replaces in previous/."""
    input:
        table=plan.work(BIN, "costs.parquet"),
        words=plan.work(WORD_COUNTS, "counts.sqlite") if settings.annotate else [],
        new_words=plan.work(NEW_WORDS, "words.sqlite") if settings.annotate else [],
        manifest=plan.work(MANIFEST, "manifest.json"),
    output:
        **{key: update(plan.path(name)) for key, name in plan.sheet_files.items()},
        sqlite=update(plan.path("costs.sqlite")),
        parquet=update(plan.path("costs.parquet")),
        summary=update(plan.path("summary.json")),
        done=plan.work(EXPORT, "done"),
    log:
        plan.log("export"),
    priority: 1
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        sheet=lambda wildcards: plan.sheet and tuple(plan.sheet),
    script:
        "../scripts/export.py"
