"""What the workflow's scripts have in common: whole outputs, a log, and errors on one line."""

import gc
import logging
import os
import re
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from costbuilder.atomic import draft_of
from costbuilder.digests import digest
from costbuilder.errors import InputError, describe_error
from costbuilder.pipeline.logs import open_log
from costbuilder.pipeline.receipts import commit
from costbuilder.text.cells import printable

# The process whose end is to end its jobs. A cluster's jobs have none.
RUN_VARIABLE = "COSTBUILDER_RUN"
# The exit status of a job that has told the user why it failed.
EXPLAINED = 3

_INTERRUPTED = 130
_USER_FILES = ("rules", "user_dict", "corrections", "model", "cases")
_log = logging.getLogger("costbuilder")


@contextmanager
def short_errors() -> Iterator[None]:
    """End the process with one line, where Snakemake would answer with a page."""
    try:
        yield
    except (InputError, OSError) as error:
        raise SystemExit(f"costbuilder: error: {printable(describe_error(error))}") from error


@contextmanager
def job(snakemake: Any) -> Iterator[SimpleNamespace]:
    """Run a script's work. Gives a draft for each named output, to be put in place at the end.

    Warnings and errors go to the terminal as well as the log, since there they will be seen.
    """
    outputs = {name: Path(path) for name, path in snakemake.output.items()}
    drafts = {name: draft_of(path) for name, path in outputs.items()}
    handlers: list[logging.Handler] = [_Terminal(logging.WARNING)]
    _log.addHandler(handlers[0])
    _log.setLevel(logging.INFO)
    _end_with_the_run()
    gc.set_threshold(100_000)  # jobs make many small objects and few cycles
    began = time.monotonic()
    try:
        handlers.append(open_log(Path(snakemake.log[0])))
        _log.addHandler(handlers[1])
        files = _user_files(snakemake)
        for name, (file, _) in files.items():
            setattr(snakemake.input, name, file)
        yield SimpleNamespace(**drafts)
        for file, expected in files.values():  # by which the outputs are named
            if file_digest(file) != expected:
                raise InputError("changed during the run; run again", file)
        for name, path in outputs.items():
            commit(drafts[name], path)
        _log.info("finished in %.1f s%s", time.monotonic() - began, _peak_memory())
    except (InputError, OSError) as error:
        _log.error("%s", describe_error(error))
        raise SystemExit(EXPLAINED) from error
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception:
        _log.info("failed", exc_info=True)
        raise
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
        for handler in handlers:
            _log.removeHandler(handler)
            with suppress(OSError):
                handler.close()


def file_digest(path: str | Path) -> str:
    """Stands for a user's small file in the names of what is made from it."""
    return digest(Path(path).read_bytes())


def _user_files(snakemake: Any) -> dict[str, tuple[str, str]]:
    """The user's files among the inputs. A param of the same name has the path and digest.

    The input may be only its folder, since Snakemake cannot declare every name.
    """
    given = {name: snakemake.params.get(name) for name in _USER_FILES}
    return {name: file for name, file in given.items() if file and file[0]}


def _end_with_the_run() -> None:
    def watch(process: int) -> None:
        with suppress(OSError):
            while True:
                os.kill(process, 0)
                time.sleep(0.1)
        os._exit(_INTERRUPTED)

    run = os.environ.get(RUN_VARIABLE, "")
    if os.name == "posix" and run.isdecimal() and int(run) != os.getpid():
        threading.Thread(target=watch, args=[int(run)], daemon=True).start()


class _Terminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        over_the_bar = "\r\x1b[K" if sys.stderr.isatty() else ""
        message = printable(" ".join(record.getMessage().splitlines()))
        sys.stderr.write(f"{over_the_bar}costbuilder: {record.levelname.lower()}: {message}\n")


def _peak_memory() -> str:
    """Linux only. getrusage would count the memory of the process that started this one."""
    status = Path("/proc/self/status")
    peak = re.search(rb"VmHWM:\s*(\d+) kB", status.read_bytes()) if status.exists() else None
    return f", peak memory {int(peak[1]) >> 10} MiB" if peak else ""
