rule agree:
    """Keep the bunsetsu on which the three matches agree."""
    input:
        plan.matches,
    output:
        plan.agreed,
    log:
        "logs/agree.{shard}.log",
    shell:
        "{SCRIPTS}/agree.py {log} {input} {output}"
