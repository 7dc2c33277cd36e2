GATHER = plan.key("gather", MANIFEST, REPARSE)
CORPUS = plan.key("corpus", GATHER, EXPORT)


rule gather:
    """Join the shards into the corpus's tables that no pattern rule bears on."""
    input:
        parses=plan.each_shard(REPARSE, ".arrow"),
        new_words=plan.work(NEW_WORDS, "words.sqlite"),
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


rule corpus:
    """Give each parsed bunsetsu its pattern and cost, and publish the corpus's tables together."""
    input:
        parses=plan.each_shard(REPARSE, ".arrow"),
        new_words=plan.work(NEW_WORDS, "words.sqlite"),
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
        found=plan.work(CORPUS, "found.json"),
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
