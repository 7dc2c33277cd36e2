"""What a run will make, and where. Every job reads this from the results folder, where it runs.

Each file under work/ has in its name a key: a digest of the settings, code and data that went into
it. So a stage reruns just when its file is missing, and no file can be stale.
"""

import json
from dataclasses import dataclass
from pathlib import Path

PLAN_FILE = "work/plan.json"
PART = "work/parts/{part}.json"
PART_FILES = "work/inputs/{part}.json"
SHARDS = "work/sentences"
SENTENCES = f"{SHARDS}/{{shard}}.parquet"

TABLE_FILES = ("costs.parquet", "costs.sqlite", "summary.json")
REPORT_FILES = ("report.html", "costs.csv", "review.tsv")
PREVIOUS = "previous"


@dataclass(frozen=True)
class Plan:
    corpus: list[str]
    units: str
    thresholds: list[float]
    gold: list[str]
    rules_name: str
    corrections_name: str | None

    # Copies, so that editing a file during the run does not reach its jobs.
    rules: str
    user_dict: str | None
    corrections: str | None
    skipped: str

    parts: list[str]  # the groups of files that one job each reads
    prepared: str
    manifest: str

    # One for each shard.
    repeats: str | None
    matches: str
    agreed: str
    disputed: str
    tallies: str
    patterns: str
    places: str
    stretches: str

    counts: str
    totals: str
    examples: str
    queue: str
    table: str
    verdicts: str
    exported: str
    scores: str | None
    reported: str

    @classmethod
    def load(cls, results: Path = Path()) -> "Plan":
        return cls(**json.loads((results / PLAN_FILE).read_bytes()))

    def shards(self, results: Path = Path()) -> list[str]:
        """In the corpus's order, once it has been read. The same text twice is one name twice."""
        path = results / self.manifest
        return (
            [name for name, *_ in json.loads(path.read_bytes())["shards"]] if path.exists() else []
        )


def of_shard(template: str, shard: str) -> Path:
    return Path(template.format(shard=shard))
