"""What the workflow's scripts have in common: a log file, and errors on one line."""

import logging
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from costbuilder.errors import InputError


@contextmanager
def short_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        sys.exit(f"costbuilder: {error}")


@contextmanager
def job() -> Iterator[list[str]]:
    """Give the script's arguments after the first, which names its log.

    Warnings and errors go to the terminal as well, where they will be seen.
    """
    _, log_path, *arguments = sys.argv
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    terminal.setFormatter(logging.Formatter("costbuilder: %(message)s"))
    file = logging.FileHandler(log_path, "w", "utf-8", errors="backslashreplace")
    logging.basicConfig(format="%(asctime)s %(message)s", handlers=[terminal, file])
    log = logging.getLogger("costbuilder")
    log.setLevel(logging.INFO)
    log.info("started: %s", " ".join(arguments))
    began = time.monotonic()
    try:
        yield arguments
    except Exception as error:
        log.error("%s", error, exc_info=not isinstance(error, InputError))
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    log.info("finished in %.1f s%s", time.monotonic() - began, _peak_memory())


def _peak_memory() -> str:
    """Linux only. getrusage would count the memory of the process that started this one."""
    status = Path("/proc/self/status")
    peak = re.search(rb"VmHWM:\s*(\d+) kB", status.read_bytes()) if status.exists() else None
    return f", peak memory {int(peak[1]) >> 10} MiB" if peak else ""
