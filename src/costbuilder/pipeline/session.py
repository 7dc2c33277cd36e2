"""Fitting Snakemake's run to the promises that a results folder makes.

Hooks cannot do this: they are skipped by `--no-hooks` and in a `module`, and `onstart` comes after
Snakemake has refused a killed run. So this is the one module that reaches into Snakemake, and
pyproject.toml admits only the releases that we have tested.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from snakemake.io import is_flagged
from snakemake.settings.enums import Quietness, RerunTrigger

from costbuilder.pipeline import checks, folder
from costbuilder.pipeline.job import RUN_VARIABLE, short_errors
from costbuilder.pipeline.plan import Plan
from costbuilder.pipeline.progress import showing_progress
from costbuilder.pipeline.settings import workflow_root
from costbuilder.pipeline.summary import describe


def attach(workflow: Any, plan: Plan, manifest: str, done: list[str]) -> None:
    """Call this from the Snakefile. `done` are the files that are made last."""
    prepare_dag, alone = workflow._prepare_dag, workflow.modifier.is_main_snakefile()

    def prepare(*arguments: Any, **options: Any) -> None:
        prepare_dag(*arguments, **options)
        _publish_in_place(workflow)
        if alone:
            # No output gets its name before it is whole, and our own lock keeps other runs out.
            workflow.dag.ignore_incomplete = True
            workflow.persistence.lock = nullcontext
            # Keys say what has changed. Were `prepare` to rerun for a param alone, Snakemake would
            # not look at the rules after it.
            workflow.dag_settings.rerun_triggers = frozenset([RerunTrigger.MTIME])
        if workflow.is_main_process:
            lock = workflow.persistence.lock
            workflow.persistence.lock = lambda: _running(workflow, plan, lock, manifest, done)

    workflow._prepare_dag = prepare


def _is_our_rule(rule: Any) -> bool:
    return Path(str(rule.basedir)).resolve() == workflow_root() / "workflow" / "rules"


def _publish_in_place(workflow: Any) -> None:
    """Our scripts replace a published file only with a whole one.

    So Snakemake need not copy it first. It would copy it back after a failure, and on a full disk
    that would cut the last good table short.
    """
    published = set()
    for rule in filter(_is_our_rule, workflow.rules):
        if updated := [Path(file) for file in rule.output if is_flagged(file, "update")]:
            published.update(updated)
            # A published file's name says nothing of its settings. That of the other output does.
            if not all(map(os.path.exists, rule.output)):
                workflow.dag.forcerules.add(rule)
    store = workflow.persistence
    back_up, restore = store.backup_output, store.restore_output
    store.backup_output = lambda path: None if path in published else back_up(path)
    store.restore_output = lambda path: path in published or restore(path)


@contextmanager
def _running(
    workflow: Any, plan: Plan, lock: Any, manifest: str, done: list[str]
) -> Iterator[None]:
    """Entered once the jobs are known, and left when they have run."""
    results = plan.settings.results
    jobs = [job for job in workflow.dag.jobs if _is_our_rule(job.rule)]
    logs = {Path(os.path.abspath(file)) for job in jobs for file in job.log}
    outputs = (file for job in jobs for file in job.output if not is_flagged(file, "update"))
    work = {Path(os.path.abspath(file)) for file in outputs}
    with ExitStack() as stack:
        with short_errors():
            folder.check_work(work, logs)
            if not workflow.dryrun:
                checks.check_rewrites(plan.rules)
                stack.enter_context(folder.holding(results))
                folder.take_over(results)
        stack.enter_context(lock())
        if workflow.dryrun:
            yield
            return
        if workflow.local_exec:
            os.environ[RUN_VARIABLE] = str(os.getpid())
            stack.callback(os.environ.pop, RUN_VARIABLE, None)
        with showing_progress(workflow, plan.shard_size):
            yield
        published = (file for job in jobs for file in job.output if is_flagged(file, "update"))
        if not plan.settings.annotate and any(published):
            with short_errors():
                folder.withdraw_corpus(results)
        if all(Path(os.path.abspath(file)) in work and os.path.exists(file) for file in done):
            with short_errors():
                folder.prune(results, work | logs)
                if Quietness.ALL not in (workflow.output_settings.quiet or ()):
                    text = describe(results, Path(manifest), plan)
                    print(text, file=sys.stdout, flush=True)
