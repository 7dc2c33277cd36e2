"""Scoring the table, and the one that it replaced, on the user's gold files."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from costbuilder.analyzer.evaluation.scores import Score
from costbuilder.analyzer.evaluation.spans import evaluate
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.choices import SCORINGS
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold


def score_tables(
    table: str, previous: str, gold_files: list[str], user_dict: str | None
) -> list[dict[str, Any]]:
    """A row of figures for each gold file and scoring, with the gain over any `previous`."""
    engines = {}
    for scoring in SCORINGS:
        settings = Settings(db=table, scoring=scoring, user_dict=user_dict)
        engines[scoring] = [load_engine(settings)]
        with suppress(InputError):  # there is none, or it cannot be read
            former = replace(settings, db=previous)
            engines[scoring].append(load_engine(former))
    rows = []
    for name in gold_files:
        gold = list(read_gold(name))
        for scoring, pair in engines.items() if gold else ():
            spans = [evaluate(engine, gold).scores.spans for engine in pair]
            about = {"file": Path(name).name, "sentences": len(gold), "scoring": scoring}
            rows.append(about | _figures(*spans))
    return rows


def _figures(new: Score, old: Score | None = None) -> dict[str, Any]:
    figures = {name: getattr(new, name) for name in ("precision", "recall", "f1")}
    figures["interval"] = new.interval()
    if old is None:
        return figures
    return figures | {"previous": old.f1, "gain_interval": new.gain_interval(old)}
