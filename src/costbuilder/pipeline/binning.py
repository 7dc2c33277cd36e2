"""From a run's counts to its table, with all that the table says about itself."""

import json
from pathlib import Path

from costbuilder.costs.counts import read_counts
from costbuilder.costs.table import build_table, write_parquet
from costbuilder.errors import InputError
from costbuilder.lexicon.store import dictionary_version
from costbuilder.pipeline.settings import Settings


def bin_counts(
    counts_path: Path, manifest_path: Path, settings_path: Path, rules_path: Path, out_path: Path
) -> None:
    settings = Settings.from_json(settings_path.read_text("utf-8"))
    manifest = json.loads(manifest_path.read_bytes())
    counts = read_counts(counts_path)
    if not counts:
        corpus = ", ".join(map(str, settings.corpus))
        raise InputError("the analyzers agree on no bunsetsu of this corpus", corpus)
    # Nothing here depends on how the text was stored, so the same text gives the same file.
    meta = {
        "sentences": manifest["sentences"],
        "characters": manifest["characters"],
        "agreed_bunsetsu": sum(counts.values()),
        "patterns": len(counts),
        "dictionary_version": dictionary_version(),
    }
    rules = rules_path.read_text("utf-8")
    write_parquet(build_table(counts, settings.units, rules, meta, settings.thresholds), out_path)
