"""Starting the workflow: from `costbuilder build`, in any folder, or from its Snakefile."""

import asyncio
import logging
import os
import re
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import ContextVar
from importlib import import_module
from pathlib import Path
from typing import Any

from snakemake.api import SnakemakeApi
from snakemake.logging import logger
from snakemake.scheduling.greedy import SchedulerSettings as GreedySettings
from snakemake.settings.types import OutputSettings, ResourceSettings, SchedulingSettings
from snakemake_interface_common.exceptions import WorkflowError
from snakemake_interface_logger_plugins.common import LogEvent

from costbuilder.errors import InputError
from costbuilder.pipeline.adoption import is_old_run_log
from costbuilder.pipeline.checks import check_rewrites
from costbuilder.pipeline.folder import RUN_LOG, check_work, holding
from costbuilder.pipeline.job import EXPLAINED, short_errors
from costbuilder.pipeline.logs import open_log
from costbuilder.pipeline.parts import SPECIAL
from costbuilder.pipeline.plan import Plan
from costbuilder.pipeline.settings import Settings, load_settings, workflow_root

# `build` hands its plan to the Snakefile here, where no other run can reach it.
_launched: ContextVar[Plan | None] = ContextVar("launched", default=None)


def plan_for(workflow: Any, config: dict[str, Any]) -> Plan:
    """The Snakefile's plan. This stands in for `configfile:` and `validate`."""
    if plan := _launched.get():
        return plan
    own, ours = Path("config.yaml"), workflow_root() / "config.yaml"
    elsewhere = workflow.overwrite_workdir and workflow.modifier.is_main_snakefile()
    with short_errors():
        plan = Plan(load_settings(own if elsewhere and own.is_file() else ours, config))
    if SPECIAL.search(plan.path("")):  # which the rules' paths then leave out
        workflow.workdir(plan.settings.results)
    return plan


def run_workflow(settings: Settings, cores: int | None, **dag_options: Any) -> bool:
    """Run the Snakefile in this process. Returns False if it failed, and a job has said why."""
    if _has_event_loop():  # as a notebook has, and Snakemake needs one of its own
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(run_workflow, settings, cores, **dag_options).result()
    plan, log = Plan(settings), settings.results / RUN_LOG
    check_rewrites(plan.rules)
    check_work([], [] if is_old_run_log(log) else [log])
    with holding(settings.results), SnakemakeApi(OutputSettings(stdout=False)) as api:
        # Snakemake's own account goes to a file. Its jobs keep the terminal, for their warnings.
        failures, token = _Failures(), _launched.set(plan)
        logger.handlers[:] = [open_log(log), failures]
        logger.handlers[0].setFormatter(_Account())
        # Jobs write to the process's output, not to whatever stream Snakemake met on import.
        vars(import_module("snakemake.shell"))["STDOUT"] = None
        try:
            workflow = api.workflow(
                resource_settings=ResourceSettings(cores=cores or _all_cores()),
                snakefile=workflow_root() / "Snakefile",
                workdir=settings.results,
            )
            workflow.dag(**dag_options).execute_workflow(
                scheduling_settings=SchedulingSettings(scheduler="greedy"),
                scheduler_settings=GreedySettings(),
            )
        except WorkflowError as error:
            if failures.interrupted:
                raise KeyboardInterrupt from None
            if not failures.explained:
                cause = failures.cause or str(error).strip().splitlines()[-1]
                raise InputError(f"{cause}; the details are in {log}") from None
            return False
        finally:
            _launched.reset(token)
    return True


def _has_event_loop() -> bool:
    with suppress(RuntimeError):
        return bool(asyncio.get_running_loop())
    return False


def _all_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


class _Account(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        event = vars(record)
        if event.get("event") == LogEvent.JOB_INFO:
            return f"rule {event['rule_name']}: {' '.join(event['output'])}\n    {event['reason']}"
        return record.getMessage()


class _Failures(logging.Handler):
    """Learns from Snakemake's account why a run failed."""

    def __init__(self) -> None:
        super().__init__()
        self.explained = self.interrupted = False
        self.cause = ""

    def emit(self, record: logging.LogRecord) -> None:
        message, event = record.getMessage(), vars(record)
        if event.get("event") == LogEvent.RUN_INFO:
            # Snakemake has just said that it would go on until its jobs end.
            with suppress(ValueError):  # in a thread
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
        self.interrupted |= message.startswith("Terminating processes on user request")
        if record.levelno >= logging.ERROR:
            self.explained |= f"exit status {EXPLAINED}." in message
            if killed := re.search(r"died with <Signals\.(\w+)|exit status (137)", message):
                self.cause = f"a job was killed ({killed[1] or 'SIGKILL'}), perhaps for its memory"
            elif found := re.search(r"\[Errno \d+\] ([^:\n]+)", message):
                self.cause = found[1]
            elif event.get("event") == LogEvent.JOB_ERROR:
                self.cause = self.cause or f"the rule {event['rule_name']} failed"
