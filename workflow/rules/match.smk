rule prepare:
    """Compile the dictionary and the kernels once, while the corpus is being read."""
    output:
        touch(plan.prepared),
    log:
        "logs/prepare.log",
    threads: 1
    resources:
        mem_mb=3000,
        runtime=30,
    shell:
        "{SCRIPTS}/prepare.py {log}"


rule match:
    """Run the three longest matches over a shard."""
    input:
        # A shard is named by its content, so its time says nothing.
        ancient(SENTENCES),
        ancient(plan.prepared),
    output:
        plan.matches,
    log:
        "logs/match.{shard}.log",
    # The longest jobs go first, so that short ones fill the cores at the end.
    priority: 1
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    shell:
        "{SCRIPTS}/match.py {log} {wildcards.shard}"
