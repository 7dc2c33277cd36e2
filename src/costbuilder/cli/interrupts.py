"""Ctrl-C at any moment: the command cleans up and ends, with no traceback."""

import _thread
import os
import signal
import sys
import time
from collections.abc import Callable
from types import FrameType

# C code that calls these prints an exception and goes on, or reports another in its place.
_FRAGILE_MODULES = ("importlib._bootstrap", "llvmlite.")
_RETRY_SECONDS = 0.01
_MAX_DELAY_SECONDS = 2


def run_interruptibly(work: Callable[[], int]) -> int:
    """Do all of a process's work. After Ctrl-C, whatever it raises is a KeyboardInterrupt."""
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return work()  # as in a background job, which ignores it
    pressed: float | None = None
    report = sys.unraisablehook

    def interrupt(_: int, frame: FrameType | None) -> None:
        nonlocal pressed
        pressed = pressed or time.monotonic()
        if time.monotonic() > pressed + _MAX_DELAY_SECONDS or not _is_fragile(frame):
            raise KeyboardInterrupt
        _thread.start_new_thread(_interrupt_soon, ())

    # Python cannot raise from a finalizer or a weak reference's callback.
    def recover(lost: "sys.UnraisableHookArgs") -> None:
        if lost.exc_type is KeyboardInterrupt:
            _thread.start_new_thread(_interrupt_soon, ())
        elif not pressed:  # or else it is about an object that was left half made
            report(lost)

    sys.unraisablehook = recover
    signal.signal(signal.SIGINT, interrupt)
    try:
        return work()
    finally:
        # Nothing is left to clean up, and no code of ours could catch it during Python's exit.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if pressed:
            raise KeyboardInterrupt


def _is_fragile(frame: FrameType | None) -> bool:
    while frame and not str(frame.f_globals.get("__name__")).startswith(_FRAGILE_MODULES):
        frame = frame.f_back
    return frame is not None


def _interrupt_soon() -> None:
    time.sleep(_RETRY_SECONDS)
    os.kill(os.getpid(), signal.SIGINT)
