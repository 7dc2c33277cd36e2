"""A run's progress as a person reads it: a bar on a terminal, and a line a job in a log."""

import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

from costbuilder.lexicon.store import is_compiled

# Rough seconds that a job takes. Only their proportions matter.
_START, _FIRST_COMPILE = 0.7, 30.0
_PER_MILLION_CHARACTERS = {
    "sentences": 0.4,
    "match": 0.5,
    "agree": 0.1,
    "patternize": 0.2,
    "annotate": 1.3,
    "reparse": 0.5,
    "gather": 0.1,
    "corpus": 0.2,
}
_TICK_SECONDS = 0.2
_BAR = "{desc:<24}{percentage:3.0f}%|{bar}| {elapsed} gone{postfix}"


@contextmanager
def showing_progress(workflow: Any, shard_size: int) -> Iterator[None]:
    """Show the jobs' progress in place of Snakemake's account, which its own log keeps.

    A user who asked Snakemake for more, or for less, gets that instead.
    """
    settings = workflow.output_settings
    jobs = [job for job in workflow.dag.needrun_jobs() if not job.is_norun]
    terminals = [one for one in logger.handlers if one.name == "DefaultStreamHandler"]
    on_terminal = sys.stderr.isatty()
    asked = settings.verbose or settings.printshellcmds or settings.quiet
    if asked or not jobs or not (terminals or on_terminal):
        yield
        return
    seconds = {job.jobid: _estimate(job, shard_size) for job in jobs}
    progress = _Progress(seconds, workflow.cores if workflow.local_exec else len(jobs), on_terminal)
    for handler in terminals:
        handler.addFilter(_is_serious)
    logger.addHandler(progress)
    try:
        yield
    finally:
        logger.removeHandler(progress)
        progress.close()


def _is_serious(record: logging.LogRecord) -> bool:
    return record.levelno >= logging.WARNING


def _estimate(job: Any, shard_size: int) -> float:
    stage = Path(str(job.rule.script)).stem
    if stage == "prepare" and not is_compiled():
        return _FIRST_COMPILE
    size = shard_size
    if stage == "sentences":
        size *= job.params.part[1]
    elif stage in ("gather", "corpus"):
        size *= len(job.input.parses)
    return _START + _PER_MILLION_CHARACTERS.get(stage, 0) * size / 1e6


class _Progress(logging.Handler):
    def __init__(self, seconds: dict[int, float], cores: int, on_terminal: bool) -> None:
        super().__init__()
        self._seconds, self._cores = seconds, cores
        self._running: dict[int, tuple[str, float]] = {}
        self._finished = 0
        self._expected = self._taken = 0.0  # by the finished jobs
        self._closed = threading.Event()
        self._ticker = threading.Thread(target=self._draw, daemon=True) if on_terminal else None
        if self._ticker:
            self._ticker.start()

    def emit(self, record: logging.LogRecord) -> None:
        event = vars(record)
        if event.get("event") == LogEvent.JOB_INFO and event["jobid"] in self._seconds:
            self._running[event["jobid"]] = event["rule_name"], time.monotonic()
        elif event.get("event") == LogEvent.JOB_FINISHED and event["job_id"] in self._running:
            rule, began = self._running.pop(event["job_id"])
            self._finished += 1
            self._expected += self._seconds[event["job_id"]]
            self._taken += time.monotonic() - began
            if not self._ticker:
                sys.stderr.write(f"rule {rule}: done, {self._finished} of {len(self._seconds)}\n")

    def close(self) -> None:
        self._closed.set()
        if self._ticker:
            self._ticker.join()
        super().close()

    def _draw(self) -> None:
        total = sum(self._seconds.values())
        # A terminal that does not know its size would get no bar at all.
        columns = min(os.get_terminal_size(sys.stderr.fileno()).columns or 80, 100)
        with tqdm(total=total, bar_format=_BAR, leave=False, ncols=columns, nrows=24) as bar:
            while not self._closed.wait(_TICK_SECONDS):
                pace = (self._taken + 10) / (self._expected + 10)  # this machine's, against ours
                running, now = dict(self._running), time.monotonic()
                left = {
                    job: max(self._seconds[job] - (now - began) / pace, self._seconds[job] / 10)
                    for job, (_, began) in running.items()
                }
                done = self._expected + sum(self._seconds[job] - left[job] for job in left)
                longest = max(left.values(), default=0)
                remaining = pace * (longest + max(total - done - longest, 0) / self._cores)
                bar.n = min(max(bar.n, done), total)
                bar.set_postfix_str(f"{tqdm.format_interval(remaining + 1)} left", refresh=False)
                bar.set_description_str(self._stages(running))

    def _stages(self, running: dict[int, tuple[str, float]]) -> str:
        if any(self._seconds[job] == _FIRST_COMPILE for job in running):
            return "prepare (compiling once)"
        return ", ".join(dict.fromkeys(rule for rule, _ in running.values()))[:23]
