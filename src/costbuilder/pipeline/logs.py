"""A run's log files. They grow as jobs run, so their first line stands in for a receipt."""

import logging
import re
from pathlib import Path

from costbuilder.atomic import write_text

# The second is how version 0.1.0 began a job's log.
_FIRST_LINE = re.compile(
    rb"costbuilder log: (?P<name>.*)\n|\d{4}-\d\d-\d\d [\d:,]{12} started: (?:[0-9a-f]{16})?\n"
)
_OLD_NAME = re.compile(r"[a-z]+(\.[0-9a-f]{16})?\.log")


def open_log(path: Path) -> logging.Handler:
    """Start a log anew, and give the handler that writes to it."""
    write_text(path, f"costbuilder log: {path.name}\n")
    logging.raiseExceptions = False  # a full disk is told once, by the job that meets it
    handler = logging.FileHandler(path, "a", "utf-8", errors="backslashreplace")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    return handler


def is_our_log(path: Path) -> bool:
    """Whether we started this log, and under this name."""
    if not path.is_file() or path.is_symlink():
        return False
    try:
        with path.open("rb") as file:
            found = _FIRST_LINE.fullmatch(file.readline(400))
    except OSError:
        return False
    if found and found["name"] is None:
        return bool(_OLD_NAME.fullmatch(path.name))
    return found is not None and found["name"] == path.name.encode()
