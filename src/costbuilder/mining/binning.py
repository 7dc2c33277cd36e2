"""From a run's counts to its table, with all that the table says about itself."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from costbuilder.corpus.manifest import CorpusManifest
from costbuilder.costs.table import CostTable, build_table
from costbuilder.lexicon.store import dictionary_version
from costbuilder.mining.columns import read_columns

if TYPE_CHECKING:
    from costbuilder.lexicon.user_words import UserDictionary


def bin_counts(
    counts_file: Path,
    manifest: CorpusManifest,
    units: str,
    rules: str,
    thresholds: Sequence[float],
    user: "UserDictionary | None",
) -> CostTable | None:
    """Give each counted pattern its level. There is no table if nothing was counted."""
    patterns, frequencies = read_columns(counts_file, "pattern", "frequency")
    counts = dict(zip(patterns, frequencies.tolist(), strict=True))
    if not counts:
        return None
    # Nothing here depends on how the text was stored, so the same text gives the same file.
    meta: dict[str, str | int] = {
        "sentences": manifest.sentences,
        "characters": manifest.characters,
        "agreed_bunsetsu": sum(counts.values()),
        "patterns": len(counts),
        "dictionary_version": dictionary_version(),
    }
    if user:
        meta["user_dictionary"] = user.digest
    return build_table(counts, units, rules, meta, thresholds)
