checkpoint sentences:
    """Read the corpus and cut it into shards of sentences, which the manifest lists."""
    output:
        plan.manifest,
    log:
        "logs/sentences.log",
    shell:
        "{SCRIPTS}/sentences.py {log} {plan.settings_file} {output}"


def each_shard(template):
    """An input function: one file for every shard, once the shards are known."""

    def files(wildcards):
        checkpoints.sentences.get()
        return expand(template, shard=plan.shards())

    return files
