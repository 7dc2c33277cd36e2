ANNOTATE = plan.key(
    "annotate",
    SENTENCES,
    settings.units,
    dictionary_version(),
    shipped_digest(),
    [file.digest for file in (plan.user_dict, plan.model, plan.cases)],
    settings.drop_repeats and MANIFEST,
)
GATHER = plan.key("gather", MANIFEST, ANNOTATE)


rule annotate:
    """Parse every sentence of a shard."""
    input:
        sentences=plan.sentences_of,
        repeats=REPEATS,
        manifest=plan.work(MANIFEST, "manifest.json") if REPEATS else [],
        user_dict=ancient(plan.user_dict.input),
        model=ancient(plan.model.input),
        cases=ancient(plan.cases.input),
        prepared=ancient(plan.work(PREPARE, "done")),
    output:
        parses=plan.work(ANNOTATE, "{shard}.arrow"),
        counts=plan.work(ANNOTATE, "{shard}.counts"),
    log:
        plan.log("annotate.{shard}"),
    # The longest jobs of all.
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        units=settings.units,
        shard=lambda wildcards: wildcards.shard,
        user_dict=tuple(plan.user_dict),
        model=tuple(plan.model),
        cases=tuple(plan.cases),
    script:
        "../scripts/annotate.py"


rule gather:
    """Join the shards into the corpus's tables that no pattern rule bears on."""
    input:
        parses=plan.each_shard(ANNOTATE, ".arrow"),
        headers=expand(plan.work(SENTENCES, "{part}.headers.jsonl"), part=plan.parts),
        user_dict=ancient(plan.user_dict.input),
    output:
        documents=plan.work(GATHER, "documents.parquet"),
        sentences=plan.work(GATHER, "sentences.parquet"),
        words=plan.work(GATHER, "words.parquet"),
        vocabulary=plan.work(GATHER, "vocabulary.parquet"),
        first_documents=plan.work(GATHER, "first_documents.json"),
    log:
        plan.log("gather"),
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        shards=plan.shards,
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/gather.py"
