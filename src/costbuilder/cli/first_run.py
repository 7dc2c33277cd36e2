"""The first run after an install, which compiles the dictionary and the kernels side by side."""

import logging
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from threading import Event, Thread
from typing import TYPE_CHECKING

from costbuilder.choices import METHODS, SCORINGS
from costbuilder.lexicon import store

if TYPE_CHECKING:
    from subprocess import Popen

    from costbuilder.analyzer.settings import Settings

_ERASE_LINE = "\r\x1b[K"
_REFRESH_SECONDS = 0.5


@contextmanager
def compiling_ahead(command: str, settings: "Settings") -> Iterator[None]:
    """Load the dictionary within this context. If it is not compiled yet, the kernels are too."""
    if store.is_compiled():
        yield
        return
    from costbuilder.text.sentences import code_points, split_sentences

    with ExitStack() as stack:
        usual = (settings.scoring, settings.method) == (SCORINGS[0], METHODS[0])
        compiler = _start_compiler(command) if usual and _cores() > 1 else None
        if compiler:
            stack.callback(compiler.wait)
            stack.callback(compiler.kill)
        if sys.stderr and sys.stderr.isatty():
            stack.enter_context(_progress())
        yield
        if compiler:
            split_sentences(code_points(""))
            compiler.wait()


def _cores() -> int:
    has_affinity = hasattr(os, "sched_getaffinity")
    return len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1


def _start_compiler(command: str) -> "Popen[bytes] | None":
    """It says nothing. Whatever it fails to compile, this process will, and report any fault."""
    from subprocess import DEVNULL, Popen

    # -P keeps the user's folder off the module path.
    arguments = [sys.executable, "-P", "-m", "costbuilder.dependency.warm_up", command]
    with suppress(OSError):
        return Popen(arguments, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)
    return None


@contextmanager
def _progress() -> Iterator[None]:
    done, began, log = Event(), time.monotonic(), logging.getLogger(store.__name__)

    def show() -> None:
        while True:
            step = "2/2, the analyzer" if store.is_compiled() else "1/2, the dictionary"
            line = f"costbuilder: compiling, this once: {step} ({time.monotonic() - began:.0f} s)"
            # The cursor goes back, so that a warning starts at the margin.
            print(f"{_ERASE_LINE}{line}", end="\r", file=sys.stderr, flush=True)
            if done.wait(_REFRESH_SECONDS):
                print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
                return

    (thread := Thread(target=show, daemon=True)).start()
    log.disabled = True  # it would say the same
    try:
        yield
    finally:
        log.disabled = False
        done.set()
        thread.join()
