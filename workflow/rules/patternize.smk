rule patternize:
    """Turn each agreed bunsetsu into its pattern."""
    input:
        plan.agreed,
    output:
        plan.patterns,
    log:
        "logs/patternize.{shard}.log",
    shell:
        "{SCRIPTS}/patternize.py {log} {input} {plan.rules} {output}"
