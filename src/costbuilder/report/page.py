"""report.html: one file, which loads nothing and runs no script but its own."""

import base64
import hashlib
import json
import math
import os
import re
import tomllib
from collections import defaultdict
from itertools import combinations
from operator import itemgetter
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from costbuilder.corpus.manifest import MAX_LISTED, CorpusManifest
from costbuilder.corpus.sources import is_url
from costbuilder.costs.changes import Change, compare_tables, rows_by_pattern
from costbuilder.costs.merges import find_merges
from costbuilder.costs.table import level_totals
from costbuilder.lattice.rows import MATCHES
from costbuilder.mining.found import Found
from costbuilder.mining.shard_counts import MAX_EXAMPLES
from costbuilder.report import biases, charts
from costbuilder.report.findings import Findings
from costbuilder.report.listing import MAX_TARGETS

# About 6 MB. costs.csv has every example.
MAX_EXAMPLES_IN_PAGE = 60_000

# Of the patterns that were found but never agreed on. The annotated corpus has them all.
MAX_ONLY_FOUND = 20_000
MAX_NEW_WORDS = 2000

_HERE = Path(__file__).parent
_COMMONEST = 6
_SURROGATE = re.compile("[\ud800-\udfff]")  # of a file's name that is not UTF-8


def render_page(findings: Findings) -> str:
    """Give the HTML of a run's report."""
    table, manifest = findings.table, findings.manifest
    paper = tomllib.loads((_HERE / "paper.toml").read_text("utf-8"))
    changes = compare_tables(findings.previous, table) if findings.previous else {}
    gaps = biases.large_gaps(findings)
    script = (_HERE / "table.js").read_text("utf-8")
    environment = Environment(
        loader=FileSystemLoader(_HERE), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters |= {"n": "{:,}".format, "share": _share, "short": _shortener(manifest)}
    page = environment.get_template("page.html").render(
        vars(findings),
        title=", ".join(_corpus_name(name) for name in findings.corpus),
        total=sum(table.frequencies),
        rows=rows_by_pattern(table),
        paper=paper,
        frame=charts,
        growth=charts.growth_chart(
            findings.first_seen, manifest.sentences, (paper["sentences"], paper["patterns"])
        ),
        ranks=charts.rank_chart(table),
        levels=_levels(findings),
        class_totals=_classes(findings),
        methods=MATCHES,
        pairs=list(combinations(MATCHES, 2)),
        changes=changes,
        merges=find_merges(findings.previous, table) if findings.previous else [],
        most_targets=MAX_TARGETS,
        most_new_words=MAX_NEW_WORDS,
        most_listed=MAX_LISTED,
        biases=biases,
        gaps=gaps,
        distortions=biases.distortions(findings),
        found_total=sum(one.frequency for one in (findings.found or {}).values()),
        class_key=findings.class_key(),
        data=_table_data(findings, changes, gaps),
        style=Markup((_HERE / "page.css").read_text("utf-8")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return _SURROGATE.sub("\ufffd", page)


def _share(part: float, whole: float = 1) -> str:
    return f"{part / whole:.2%}" if whole else "–"


def _corpus_name(name: str) -> str:
    return (
        name.partition("?")[0].rstrip("/").rpartition("/")[2] if is_url(name) else Path(name).name
    )


def _shortener(manifest: CorpusManifest) -> Any:
    """A report is passed around, so it leaves out the folders above the corpus."""
    names = [*(key.partition("\t")[0] for key in manifest.files), *manifest.skipped]
    above = os.path.commonpath([os.path.dirname(name) for name in names]).rstrip("/") + "/"
    return lambda text: text.removeprefix(above)


def _levels(findings: Findings) -> list[dict[str, Any]]:
    table, total = findings.table, sum(findings.table.frequencies)
    members = defaultdict(list)
    for pattern, level in zip(table.patterns[:-1], table.levels, strict=False):
        members[level].append(pattern)
    return [
        totals
        | {
            "least": None if share is None else max(math.ceil(round(share * total, 6)), 1),
            "commonest": members[level][:_COMMONEST],
        }
        for totals, (level, _, share) in zip(
            level_totals(table), table.level_definitions, strict=True
        )
    ]


def _classes(findings: Findings) -> list[dict[str, Any]]:
    members = defaultdict(list)
    for row, name in enumerate(findings.classes):
        members[name].append(row)
    table = findings.table
    totals = [
        {
            "name": name,
            "patterns": len(rows),
            "bunsetsu": sum(table.frequencies[row] for row in rows),
            "commonest": [table.patterns[row] for row in rows[:_COMMONEST]],
        }
        for name, rows in members.items()
    ]
    return sorted(totals, key=itemgetter("bunsetsu"), reverse=True)


def _table_data(
    findings: Findings, changes: dict[str, list[Change]], gaps: list[biases.Gap]
) -> Markup:
    """The columns that table.js shows. Every pattern gets an example before any gets a second."""
    table, found = findings.table, findings.found or {}
    others = sorted(found.keys() - table.patterns, key=lambda one: (-found[one].frequency, one))
    others = others[:MAX_ONLY_FOUND]
    patterns = table.patterns[:-1] + others
    examples: list[list[Any]] = [[] for _ in patterns]
    room = MAX_EXAMPLES_IN_PAGE
    for index in range(MAX_EXAMPLES):
        for pattern, shown in zip(patterns, examples, strict=True):
            if room and (more := findings.examples.get(pattern, [])[index : index + 1]):
                shown += more
                room -= 1
    data: dict[str, Any] = {
        "patterns": patterns,
        "frequencies": table.frequencies[:-1] + [0] * len(others),
        "levels": table.levels[:-1] + table.levels[-1:] * len(others),
        "costs": table.costs[:-1] + table.costs[-1:] * len(others),
        "classes": findings.classes + findings.classes_of(others),
        "gaps": [gap.pattern for gap in gaps],
        "examples": examples,
        "corrected": list(table.corrected.items()),
        "appeared": [change.pattern for change in changes.get("appeared", [])],
        "changed": [(c.pattern, c.old.level) for c in changes.get("changed", []) if c.old],
    }
    if found:
        rows = [found.get(pattern, Found(0, [])) for pattern in patterns]
        data |= {"found": [row.frequency for row in rows], "words": [row.words for row in rows]}
    # With no < in it, no text of the corpus can end the script element.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c"))
