NEW_WORDS = plan.key("new_words", MANIFEST, ANNOTATE, plan.sheet[1:])
REPARSE = plan.key("reparse", NEW_WORDS)


rule new_words:
    """Find the words that the dictionary lacks, and apply the user's edits of new_words.csv."""
    input:
        stems=plan.each_shard(ANNOTATE, ".stems"),
        parses=plan.each_shard(ANNOTATE, ".arrow"),
        user_dict=ancient(plan.user_dict.input),
    output:
        words=plan.work(NEW_WORDS, "words.sqlite"),
    log:
        plan.log("new_words"),
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    params:
        units=settings.units,
        sheet=lambda wildcards: tuple(plan.sheet),
        user_dict=tuple(plan.user_dict),
    script:
        "../scripts/new_words.py"


rule reparse:
    """Parse again the sentences of a shard that hold a new word."""
    input:
        parses=plan.work(ANNOTATE, "{shard}.arrow"),
        new_words=plan.work(NEW_WORDS, "words.sqlite"),
        user_dict=ancient(plan.user_dict.input),
        model=ancient(plan.model.input),
        cases=ancient(plan.cases.input),
    output:
        parses=plan.work(REPARSE, "{shard}.arrow"),
    log:
        plan.log("reparse.{shard}"),
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        units=settings.units,
        user_dict=tuple(plan.user_dict),
        model=tuple(plan.model),
        cases=tuple(plan.cases),
    script:
        "../scripts/reparse.py"
