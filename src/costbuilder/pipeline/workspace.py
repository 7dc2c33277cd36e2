"""The results folder between runs: who has it, and what a run that was killed left in it."""

import re
import shutil
from collections.abc import Container
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from costbuilder.errors import InputError

_KEYED_FILE = re.compile(r"[0-9a-f]{16}\.[\w.]+")
_KEYED_LOG = re.compile(r"[a-z]+\.([0-9a-f]{16})\.log")


class Workspace:
    """The system frees our lock when its holder dies. Snakemake's own stays until removed."""

    def __init__(self, results: Path) -> None:
        self._results = results
        self._lock = FileLock(results / "work" / "lock", blocking=False, thread_local=False)

    def take_over(self) -> bool:
        """If a run has been here and none is alive, hold the folder and clear what it left."""
        if not (self._results / "work").is_dir() or not self._acquire():
            return False
        # Every output is written atomically, so none that Snakemake calls incomplete is.
        for name in ("locks", "incomplete"):
            for path in self._results.glob(f".snakemake/{name}/*"):
                _remove(path)
        for folder in ("", "previous/", "downloads/*/", "work/", "work/*/"):
            for path in self._results.glob(f"{folder}.*.draft"):
                _remove(path)
        return True

    def hold(self) -> None:
        if not self._acquire():
            raise InputError("another run is writing to these results", self._results)

    def check_free(self) -> None:
        self.hold()
        self._lock.release(force=True)

    def prune(self, current: Container[Path], names: Container[str]) -> None:
        """Delete the keyed files that are not `current`, and the logs of other shards and parts."""
        for path in self._results.glob("work/*/*"):
            if path not in current and _KEYED_FILE.fullmatch(path.name):
                path.unlink()
        for path in self._results.glob("logs/*"):
            if (log := _KEYED_LOG.fullmatch(path.name)) and log[1] not in names:
                path.unlink()

    def _acquire(self) -> bool:
        try:
            self._lock.acquire()
        except Timeout:
            return False
        return True


def _remove(path: Path) -> None:
    with suppress(FileNotFoundError):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
