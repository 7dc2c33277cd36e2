EXAMPLES = plan.key("examples", MANIFEST, PATTERNIZE)
REVIEW = plan.key("review", BIN)
SCORE = plan.key("score", EXPORT, plan.gold, plan.gold and shipped_digest())
REPORT = plan.key(
    "report",
    EXPORT,
    EXAMPLES,
    REVIEW,
    SCORE,
    settings.annotate and CORPUS,
    plan.rules_name,
    plan.review,
)


rule examples:
    """Choose a few examples of each pattern, and count its uses in repeated sentences."""
    input:
        places=plan.each_shard(PATTERNIZE, ".places.parquet"),
        counts=plan.each_shard(PATTERNIZE, ".parquet"),
        uses=plan.each_shard(PATTERNIZE, ".uses.parquet"),
        sentences=expand(plan.work(SENTENCES, "{part}.parquet"), part=plan.parts),
    output:
        examples=plan.work(EXAMPLES, "examples.json"),
        repeats=plan.work(EXAMPLES, "repeats.json"),
    log:
        plan.log("examples"),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        shards=plan.shards,
        drop_repeats=settings.drop_repeats,
    script:
        "../scripts/examples.py"


rule review:
    """Rank the places where the matches disagree, and try each one's splits on the table."""
    input:
        disagreements=plan.each_shard(PATTERNIZE, ".disagreements.parquet"),
        sentences=expand(plan.work(SENTENCES, "{part}.parquet"), part=plan.parts),
        table=plan.work(BIN, "costs.parquet"),
        user_dict=ancient(plan.user_dict.input),
    output:
        queue=plan.work(REVIEW, "queue.json"),
    log:
        plan.log("review"),
    priority: 1
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        shards=plan.shards,
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/review.py"


rule score:
    """Score this table and the previous one on the gold files."""
    input:
        table=plan.work(BIN, "costs.parquet"),
        exported=plan.work(EXPORT, "done"),
        gold=ancient([declarable(file) for file in plan.gold]),
        user_dict=ancient(plan.user_dict.input),
    output:
        scores=plan.work(SCORE, "scores.json"),
    log:
        plan.log("score"),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        gold=tuple(plan.gold),
        previous=plan.path("previous/costs.parquet"),
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/score.py"


rule report:
    """Publish the report, the table as a sheet, and the review queue."""
    input:
        exported=plan.work(EXPORT, "done"),
        table=plan.work(BIN, "costs.parquet"),
        verdicts=plan.work(BIN, "verdicts.json"),
        rule_hits=plan.work(BIN, "rule_hits.json"),
        counts=plan.work(COUNT, "counts.parquet"),
        totals=plan.work(COUNT, "totals.json"),
        examples=plan.work(EXAMPLES, "examples.json"),
        repeats=plan.work(EXAMPLES, "repeats.json"),
        found=plan.work(CORPUS, "found.json") if settings.annotate else [],
        new_words=plan.work(NEW_WORDS, "words.sqlite") if settings.annotate else [],
        queue=plan.work(REVIEW, "queue.json"),
        scores=plan.work(SCORE, "scores.json") if plan.gold else [],
        manifest=plan.work(MANIFEST, "manifest.json"),
    output:
        page=update(report(plan.path("report.html"))),
        sheet=update(plan.path("costs.csv")),
        review=update(plan.path(plan.review)),
        done=plan.work(REPORT, "done"),
    log:
        plan.log("report"),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        corpus=tuple(settings.corpus),
        rules_name=lambda wildcards: plan.rules_name,
        previous=plan.path("previous/costs.parquet"),
    script:
        "../scripts/report.py"
