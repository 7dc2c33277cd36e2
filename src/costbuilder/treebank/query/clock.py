"""Stopping a search that runs too long."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager

from costbuilder.errors import InputError
from costbuilder.treebank.store.bank import Bank

_STEPS_BETWEEN_CHECKS = 50_000


class Clock:
    """The time limit of a search, for both SQLite and regular expressions."""

    def __init__(self, bank: Bank, seconds: float) -> None:
        self._bank = bank
        self._seconds = seconds
        self._deadline: float | None = None

    def left(self) -> float:
        """The seconds that remain. Raises TimeoutError if none do."""
        left = self._seconds if self._deadline is None else self._deadline - time.monotonic()
        if left <= 0:
            raise TimeoutError
        return left

    @contextmanager
    def running(self) -> Iterator[None]:
        """Run a block under the time limit. A block inside another shares its time."""
        if self._deadline is not None:
            yield
            return
        deadline = self._deadline = time.monotonic() + self._seconds
        self._bank.set_progress_handler(lambda: time.monotonic() > deadline, _STEPS_BETWEEN_CHECKS)
        stopped = InputError(
            f"the search was stopped after {self._seconds:g} s; narrow it, or raise --timeout"
        )
        try:
            yield
        except TimeoutError:
            raise stopped from None
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_INTERRUPT:
                # sqlite3 swallows the KeyboardInterrupt that is raised inside its handler.
                raise (stopped if time.monotonic() > deadline else KeyboardInterrupt()) from None
            if any(words in str(error) for words in ("stack overflow", "too large", "Recursion")):
                raise InputError("this query is nested too deeply for SQLite") from None
            raise
        finally:
            self._deadline = None
            self._bank.set_progress_handler(None, 0)
