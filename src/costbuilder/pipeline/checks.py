"""Mistakes that are found before any work. A job's error would be buried in Snakemake's report."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from costbuilder.corpus.documents import NO_TEXT, ReadOptions, read_corpus
from costbuilder.corpus.sources import Skip, find_files
from costbuilder.costs.rules import BUNDLED_RULES, PatternRules
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.pipeline.published import (
    PREVIOUS,
    REPORT,
    SHEET,
    TABLE_FILES,
    corpus_tables,
    is_unedited,
    review_name,
    without_corpus_tables,
)
from costbuilder.pipeline.settings import Settings


def check_results(settings: Settings) -> None:
    """Refuse a results folder that cannot be written, or in which an input would be replaced."""
    results = settings.results
    if os.path.realpath(results) in map(os.path.realpath, settings.corpus):
        raise InputError("the results need a folder other than the corpus", results)
    nearest = next(path for path in (results, *results.parents) if os.path.lexists(path))
    if not (os.path.isdir(nearest) and os.access(nearest, os.W_OK | os.X_OK)):
        raise InputError("not a folder that the results can be written to", nearest)
    names = (*TABLE_FILES, REPORT, SHEET, review_name(results), PREVIOUS)
    written = [results.resolve() / name for name in names]
    tables = corpus_tables(results)  # without `annotate`, those that are ours are deleted
    written += [path.resolve() for path in tables if settings.annotate or is_unedited(path)]
    files = settings.corrections, settings.user_dict, settings.model, settings.cases
    for name in filter(None, (*settings.corpus, *files)):
        if any(map(Path(name).resolve().is_relative_to, written)):
            raise InputError("the run would overwrite this; copy it out of the results", name)


def check_rewrites(rules: PatternRules) -> None:
    """Refuse a regex that is too slow or too greedy. That shows only on the compiled lexicon."""
    if Path(rules.name).parent != BUNDLED_RULES and any(rule.regex for rule in rules.rewrites):
        from costbuilder.costs.pieces import compile_pieces
        from costbuilder.lexicon.store import load_details

        compile_pieces(rules, load_details())


def check_parser(units: str, model: str | None, cases: str | None) -> None:
    """Refuse a model or cases that cannot parse text in this convention."""
    if model:
        from costbuilder.analyzer.model_file import read_model
        from costbuilder.dependency.parser.weights import PREFIX, weights_of

        found = read_model(model, PREFIX)
        if found.units != units:
            raise InputError(f"this model is for units {found.units}, not {units}", model)
        weights_of(found.arrays, model)
    if cases:
        from costbuilder.dependency.cases.store import check_convention, open_store

        with open_store(cases) as store:
            check_convention(store, units)


def checked_gold(names: list[str], results: Path) -> list[Path]:
    """Find the gold files, and read the first sentence of each."""
    found = without_corpus_tables(find_files(names, results), names)
    files = [file for file in found if isinstance(file, Path)]
    if names and not files:
        raise InputError("no gold file is here", names[0])
    with _no_warnings():
        for file in files:
            next(read_gold(file), None)
    return files


def check_for_text(found: list[Path | Skip], options: ReadOptions, corpus: list[str]) -> None:
    """Refuse a corpus with no text. This reads up to its first sentence."""
    skipped = [item for item in found if isinstance(item, Skip)][:1]
    with _no_warnings():
        for item in read_corpus((file for file in found if isinstance(file, Path)), options):
            if isinstance(item, Skip):
                skipped = skipped or [item]
            elif item.text.strip():
                return
    why = "".join(f" (skipped {s.name}: {s.reason})" for s in skipped if s.reason != NO_TEXT)
    raise InputError(f"the corpus has no text{why}", ", ".join(corpus))


@contextmanager
def _no_warnings() -> Iterator[None]:
    """The job that reads the file will give them."""
    log = logging.getLogger("costbuilder")
    log.disabled = True
    try:
        yield
    finally:
        log.disabled = False
