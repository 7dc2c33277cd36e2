rule examples:
    """Choose a few examples of each pattern."""
    input:
        each_shard(plan.places),
    output:
        plan.examples,
    log:
        "logs/examples.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{SCRIPTS}/examples.py {log}"


rule review:
    """Rank the stretches on which the matches disagree."""
    input:
        each_shard(plan.stretches),
    output:
        plan.queue,
    log:
        "logs/review.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{SCRIPTS}/review.py {log}"


if plan.scores:

    rule score:
        """Score this table and the previous one on the gold files."""
        input:
            plan.table,
            plan.exported,
        output:
            plan.scores,
        log:
            "logs/score.log",
        threads: 1
        resources:
            mem_mb=2000,
            runtime=60,
        shell:
            "{SCRIPTS}/score.py {log}"


rule report:
    """Publish report.html, costs.csv and review.tsv."""
    input:
        plan.exported,
        plan.table,
        plan.verdicts,
        plan.counts,
        plan.totals,
        plan.examples,
        plan.queue,
        plan.scores or [],
        ancient(plan.manifest),
    output:
        plan.reported,
    log:
        "logs/report.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    shell:
        "{SCRIPTS}/report.py {log}"
