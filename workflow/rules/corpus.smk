CORPUS = plan.key("corpus", GATHER, EXPORT)


rule corpus:
    """Give each parsed bunsetsu its pattern and cost, and publish the corpus's tables together."""
    input:
        parses=plan.each_shard(ANNOTATE, ".arrow"),
        documents=plan.work(GATHER, "documents.parquet"),
        sentences=plan.work(GATHER, "sentences.parquet"),
        words=plan.work(GATHER, "words.parquet"),
        vocabulary=plan.work(GATHER, "vocabulary.parquet"),
        first_documents=plan.work(GATHER, "first_documents.json"),
        table=plan.work(BIN, "costs.parquet"),
        exported=plan.work(EXPORT, "done"),
        user_dict=ancient(plan.user_dict.input),
    output:
        documents=update(plan.path("corpus/documents.parquet")),
        sentences=update(plan.path("corpus/sentences.parquet")),
        bunsetsu=update(plan.path("corpus/bunsetsu.parquet")),
        words=update(plan.path("corpus/words.parquet")),
        vocabulary=update(plan.path("corpus/vocabulary.parquet")),
        done=plan.work(CORPUS, "done"),
    log:
        plan.log("corpus"),
    priority: 1
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/corpus.py"
