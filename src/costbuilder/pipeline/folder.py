"""The results folder during a run: who has it, and what is cleared from it before and after."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from costbuilder.corpus.tables import FOLDER
from costbuilder.errors import InputError
from costbuilder.pipeline.adoption import is_as_written, old_work_files
from costbuilder.pipeline.logs import is_our_log
from costbuilder.pipeline.published import PREVIOUS, corpus_tables, in_the_way
from costbuilder.pipeline.receipts import adopt, is_ours, remove_drafts, remove_ours

RUN_LOG = "logs/snakemake.log"

_LOCK = "work/costbuilder.lock"
_held: set[str] = set()


@contextmanager
def holding(results: Path) -> Iterator[None]:
    """Keep other runs out. The system frees this lock when its holder dies; Snakemake's stays."""
    path = results / _LOCK
    if (name := os.path.realpath(path)) in _held:  # `build` takes it before Snakemake starts
        yield
        return
    if os.path.lexists(path) and (not path.is_file() or path.stat().st_size):
        raise in_the_way(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError("another run is writing to these results", results) from None
    _held.add(name)
    try:
        yield
    finally:
        _held.remove(name)
        lock.release()


def check_work(outputs: Collection[Path], logs: Collection[Path]) -> None:
    """Refuse to start if a file that is not ours has the name of an intermediate file or a log.

    Snakemake would take it for a result, or delete it.
    """
    for paths, is_own in ((outputs, is_ours), (logs, is_our_log)):
        for path in paths:
            if os.path.lexists(path) and not is_own(path):
                raise in_the_way(path)


def take_over(results: Path) -> None:
    """Clear the drafts of a killed run, and give receipts to our files that have none."""
    folders = ("*/", "work/*/", "work/*/*/", "downloads/*/")
    remove_drafts([results, *(folder for some in folders for folder in results.glob(some))])
    published = [*results.iterdir(), *results.glob(f"{PREVIOUS}/*"), *corpus_tables(results)]
    for path in [*filter(is_as_written, published), *old_work_files(results)]:
        adopt(path)


def withdraw_corpus(results: Path) -> None:
    """Delete the annotated corpus of an earlier run, which would pass for that of this one."""
    remove_ours(results / FOLDER)


def prune(results: Path, current: Collection[Path]) -> None:
    """Delete the intermediate files and logs that earlier settings and corpora left behind."""
    for pattern in ("work/*/*/", "work/*/", "work/"):
        for folder in list(results.glob(pattern)):
            if not folder.is_symlink():
                remove_ours(folder, current)
    for path in results.glob("logs/*.log"):
        if path not in current and path != results / RUN_LOG and is_our_log(path):
            path.unlink()
