"""What `analyze` and `parse` say of their input: how it was read, and what was left out."""

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from costbuilder.corpus.documents import NO_JAPANESE, NO_TEXT
from costbuilder.corpus.readers.plain import PROSE
from costbuilder.corpus.sources import Skip
from costbuilder.errors import InputError
from costbuilder.text.cells import printable

_MAX_NAMED = 3  # files that were skipped for one reason
_PLAIN = "--plain reads a text file as it stands"

_log = logging.getLogger(__name__)
_log.setLevel(logging.INFO)


class Notices:
    """Speaks once of a kind of file, since an archive may have thousands."""

    def __init__(self) -> None:
        self._layouts = {PROSE}
        self._reasons: Counter[str] = Counter()
        # Held to the end, since one of them is the error if there is no text.
        self._held: list[Skip] = []

    def read_as(self, name: str, layout: str) -> None:
        """Say that a table or a layout was recognized, unless that was said of another file."""
        if layout not in self._layouts:
            self._layouts.add(layout)
            _log.info(printable(f"{name}, and any file like it: read as {layout}; {_PLAIN}"))

    def skipped(self, skip: Skip) -> None:
        """Note that something was left out."""
        self._reasons[skip.reason] += 1
        if self._reasons[skip.reason] <= _MAX_NAMED:
            self._held.append(skip)

    def finish(self, has_text: bool) -> None:
        """Say what was left out. If that is all there was, and not just empty, it is an error."""
        faults = [skip for skip in self._held if skip.reason != NO_TEXT]
        fault = None if has_text else max(faults, key=lambda skip: skip.level, default=None)
        for skip in self._held:
            if skip is not fault:
                _log.log(skip.level, printable(f"{skip.name}: skipped: {_explained(skip)}"))
        for reason, count in self._reasons.items():
            if count > _MAX_NAMED:
                _log.warning(printable(f"{count - _MAX_NAMED:,} more were skipped: {reason}"))
        if fault:
            raise InputError(printable(_explained(fault)), printable(fault.name))


def is_guess(skip: Skip) -> bool:
    """Whether a file was left out only because it was taken for a table or a layout."""
    return skip.reason.startswith((NO_JAPANESE, f"{NO_TEXT} "))


def _explained(skip: Skip) -> str:
    return f"{skip.reason}; {_PLAIN}" if is_guess(skip) else skip.reason


@contextmanager
def warning_once() -> Iterator[None]:
    """Give no warning twice within this context, in which the start of a file is read twice."""
    log, seen = logging.getLogger("costbuilder"), set()

    def is_new(record: logging.LogRecord) -> bool:
        new = record.getMessage() not in seen
        seen.add(record.getMessage())
        return new

    log.addFilter(is_new)
    try:
        yield
    finally:
        log.removeFilter(is_new)
