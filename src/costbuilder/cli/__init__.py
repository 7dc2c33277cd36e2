"""The `costbuilder` command.

Each command is a module here with `add_arguments(parser)` and `run(args)`, which may return an
exit status. program.py lists them, and imports only the chosen one.
"""

_INTERRUPTED = 130


def main(argv: list[str] | None = None) -> int:
    """Run a command. Without `argv`, the process is ours, and ends when this returns."""
    # Every import is in here, where Ctrl-C is caught.
    try:
        from costbuilder.cli.interrupts import run_interruptibly

        return run_interruptibly(lambda: _run(None)) if argv is None else _run(argv)
    except KeyboardInterrupt:
        return _INTERRUPTED


def _run(argv: list[str] | None) -> int:
    from costbuilder.cli.program import run_program

    return run_program(argv)
