rule sentences:
    """Read some of the corpus's files, and cut them into shards of sentences."""
    output:
        PART,
    log:
        "logs/sentences.{part}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=240,
    shell:
        "{SCRIPTS}/sentences.py {log} {wildcards.part}"


checkpoint manifest:
    """List the shards, and mark repeated sentences if those are to be dropped."""
    input:
        ancient(expand(PART, part=plan.parts)),
    output:
        plan.manifest,
    log:
        "logs/manifest.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=120,
    shell:
        "{SCRIPTS}/manifest.py {log}"


def each_shard(template):
    """An input function: one file for every shard, once the shards are known."""

    def files(wildcards):
        checkpoints.manifest.get()
        return expand(template, shard=dict.fromkeys(plan.shards()))

    return files
