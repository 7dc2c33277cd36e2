rule prepare:
    """Compile the dictionary and the kernels once, while the corpus is being read."""
    output:
        touch(plan.prepared),
    log:
        "logs/prepare.log",
    shell:
        "{SCRIPTS}/prepare.py {log} {settings.units}"


rule match:
    """Run the three longest matches over a shard."""
    input:
        # A shard is named by its content, so its time says nothing.
        sentences=ancient(plan.sentences),
        prepared=ancient(plan.prepared),
    output:
        plan.matches,
    log:
        "logs/match.{shard}.log",
    # The longest jobs go first, so that short ones fill the cores at the end.
    priority: 1
    shell:
        "{SCRIPTS}/match.py {log} {input.sentences} {settings.units} {output}"
