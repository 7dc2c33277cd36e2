"""A corpus's manifest: what was read, what was skipped, and the shards that were written."""

import json
import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import NamedTuple

from costbuilder.atomic import write_text
from costbuilder.corpus.sources import Skip

# Totals are exact. The lists of names stop here, so that a million files cost no more.
MAX_LISTED = 1000

_log = logging.getLogger("costbuilder")


class Shard(NamedTuple):
    """A shard's name, which is a digest of its sentences, and its size."""

    name: str
    sentences: int
    characters: int
    repeats: int = 0  # which the other two leave out


@dataclass
class CorpusManifest:
    """What was read from a whole corpus, or from the files of one job.

    Blank sentences are in no total. `layouts` and `files` hold [documents, characters], under keys
    whose parts are joined by tabs: the layout and the encoding, and in `files` the file before
    them.
    """

    shards: list[Shard] = field(default_factory=list)
    layouts: dict[str, list[int]] = field(default_factory=dict)
    files: dict[str, list[int]] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    reasons: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    repeats: int = 0

    @property
    def documents(self) -> int:
        """The number of documents read."""
        return sum(documents for documents, _ in self.layouts.values())

    @property
    def sentences(self) -> int:
        """The number of sentences in the shards."""
        return sum(shard.sentences for shard in self.shards)

    @property
    def characters(self) -> int:
        """The number of characters in the shards."""
        return sum(shard.characters for shard in self.shards)

    def note_read(self, file: str, layout: str, documents: int, characters: int) -> None:
        """Add a block of text to the totals of its file and its layout."""
        _add(self.layouts, layout, [documents, characters])
        _add(self.files, f"{file}\t{layout}", [documents, characters])

    def extend(self, others: Iterable["CorpusManifest"]) -> None:
        """Add the manifests of other jobs to this one."""
        for other in others:
            self.shards += other.shards
            for ours, theirs in ((self.layouts, other.layouts), (self.files, other.files)):
                for key, amounts in theirs.items():
                    _add(ours, key, amounts)
            self.skipped = dict([*self.skipped.items(), *other.skipped.items()][:MAX_LISTED])
            self.reasons += other.reasons
            self.warnings = [*self.warnings, *other.warnings][:MAX_LISTED]

    def write(self, path: Path) -> None:
        """Save the manifest as JSON, atomically."""
        write_text(path, json.dumps(vars(self)))

    @classmethod
    def read(cls, path: Path) -> "CorpusManifest":
        """Load a manifest that `write` saved."""
        stored = json.loads(path.read_bytes())
        manifest = cls(**{item.name: stored[item.name] for item in fields(cls)})
        manifest.shards = [Shard(*shard) for shard in manifest.shards]
        manifest.reasons = Counter(manifest.reasons)
        return manifest


def joined_manifest(
    parts: Iterable[Path], skipped: Iterable[tuple[str, str, int]]
) -> CorpusManifest:
    """The whole corpus's manifest, from those of its parts and the files that none of them has."""
    manifest = CorpusManifest()
    for skip in skipped:
        note_skip(Skip(*skip), manifest)
    manifest.extend(map(CorpusManifest.read, parts))
    return manifest


def note_skip(skip: Skip, manifest: CorpusManifest) -> None:
    """Log that something was left out of the corpus, and record it in the manifest."""
    _log.log(skip.level, "%s: skipped: %s", skip.name, skip.reason, extra={"noted": True})
    manifest.reasons[skip.reason] += 1
    if len(manifest.skipped) < MAX_LISTED:
        manifest.skipped[skip.name] = skip.reason


@contextmanager
def noting_warnings(manifest: CorpusManifest) -> Iterator[None]:
    """Record in the manifest the warnings that are logged within this context."""

    def note(record: logging.LogRecord) -> bool:
        if not hasattr(record, "noted") and len(manifest.warnings) < MAX_LISTED:
            manifest.warnings.append(record.getMessage())
        return True

    _log.addFilter(note)
    try:
        yield
    finally:
        _log.removeFilter(note)


def _add(table: dict[str, list[int]], key: str, amounts: list[int]) -> None:
    if key in table:
        table[key] = [a + b for a, b in zip(table[key], amounts, strict=True)]
    elif len(table) < MAX_LISTED:
        table[key] = amounts
