"""What every command shares: choosing it, its streams, and errors as one line."""

import argparse
import atexit
import gc
import io
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from costbuilder.errors import InputError, describe_error

PROGRAM = "costbuilder"
COMMANDS = {
    "build": "count the bunsetsu patterns of a raw corpus, and write a cost table and a report",
    "query": "ask a built corpus for the sentences and the counts of a pattern or a word",
    "explore": "serve the report to a browser, where every count leads to its sentences",
    "analyze": "split text into bunsetsu and words",
    "parse": "split text into bunsetsu, and find the one that each depends on",
    "cases": "keep sentences with corrected heads, for the parser to follow",
    "train": "learn a model from annotated (gold) files",
    "evaluate": "measure the analyzer's and the parser's accuracy on annotated (gold) files",
    "treebank": "search and edit treebanks",
    "patterns": "look up patterns in a cost table, with their frequencies and costs",
    "diff": "list the patterns that appeared, vanished or changed level between two cost tables",
}

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_FAILED = 1


def run_program(argv: Sequence[str] | None) -> int:
    """Run the command that `argv` names, or else the process's arguments. Returns its status."""
    if argv is None:
        # Importing Numba makes objects that never die, and the collector would keep visiting them.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
        _buffer_output()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    log, handler = logging.getLogger(PROGRAM), logging.StreamHandler()
    handler.setFormatter(_OneLine())
    log.addHandler(handler)
    try:
        try:
            status = _run(list(sys.argv[1:] if argv is None else argv))
        except SystemExit:  # as after --help
            sys.stdout.flush()
            raise
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        return 0
    except (InputError, OSError) as error:
        log.error("%s", describe_error(error))
        return _FAILED
    finally:
        log.removeHandler(handler)
        _settle_output()


def _run(argv: list[str]) -> int:
    if not argv or argv[0] not in COMMANDS:
        return _run_without_command(argv)
    name, *arguments = argv
    command = import_module(f"{__package__}.{name}")
    parser = argparse.ArgumentParser(
        prog=f"{PROGRAM} {name}", description=COMMANDS[name], allow_abbrev=False
    )
    command.add_arguments(parser)
    # Files may stand on both sides of an option, which argparse allows only without subcommands.
    # Its intermixed parsing also mishandles "--".
    plain = "--" in arguments or parser._subparsers is not None
    args = parser.parse_args(arguments) if plain else parser.parse_intermixed_args(arguments)
    return command.run(args) or 0


def _run_without_command(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog=PROGRAM,
        description="Mine bunsetsu pattern costs from Japanese text, and analyze text with them. "
        "A bunsetsu is a content word with its particles and endings, such as 政府は. Its pattern "
        "has a class in place of the content word: Nは. Commoner patterns have lower costs.",
        epilog=f"`{PROGRAM} COMMAND --help` lists a command's options.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    if not parser.parse_args(argv).version:
        parser.error(f"choose a command: {', '.join(COMMANDS)}")
    from importlib.metadata import version

    print(PROGRAM, version(PROGRAM))
    return 0


class _OneLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        message = " ".join(record.getMessage().splitlines())
        return f"{PROGRAM}: {record.levelname.lower()}: {message}"


def _buffer_output() -> None:
    """Under PYTHONUNBUFFERED, a write that a full disk cuts short would raise no error."""
    if isinstance(getattr(sys.stdout, "buffer", None), io.FileIO):
        sys.stdout = open(sys.stdout.fileno(), "w", 1, "utf-8", closefd=False)  # noqa: SIM115


def _settle_output() -> None:
    """Drop output that cannot be written, or Python would try again at exit and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
