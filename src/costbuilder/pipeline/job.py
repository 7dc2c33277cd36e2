"""What the workflow's scripts have in common: a log file, and errors on one line."""

import gc
import logging
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from costbuilder.errors import InputError
from costbuilder.pipeline.plan import Plan


@contextmanager
def short_errors() -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"costbuilder: {error}")


@contextmanager
def job() -> Iterator[tuple[Plan, str]]:
    """Give the plan, and the part or shard named after the log in the script's arguments.

    Warnings and errors go to the terminal as well, where they will be seen.
    """
    _, log_path, *arguments = sys.argv
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    terminal.setFormatter(logging.Formatter("costbuilder: %(message)s"))
    with short_errors():
        file = logging.FileHandler(log_path, "w", "utf-8", errors="backslashreplace")
    logging.raiseExceptions = False  # a full disk is told once, by the job that meets it
    logging.basicConfig(format="%(asctime)s %(message)s", handlers=[terminal, file])
    log = logging.getLogger("costbuilder")
    log.setLevel(logging.INFO)
    log.info("started: %s", " ".join(arguments))
    # Jobs make many small objects and few cycles.
    gc.set_threshold(100_000)
    began = time.monotonic()
    try:
        yield Plan.load(), "".join(arguments)
    except Exception as error:
        log.error("%s", error, exc_info=not isinstance(error, InputError | OSError))
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    log.info("finished in %.1f s%s", time.monotonic() - began, _peak_memory())


def _peak_memory() -> str:
    """Linux only. getrusage would count the memory of the process that started this one."""
    status = Path("/proc/self/status")
    peak = re.search(rb"VmHWM:\s*(\d+) kB", status.read_bytes()) if status.exists() else None
    return f", peak memory {int(peak[1]) >> 10} MiB" if peak else ""
