"""Where the table's frequencies would mislead a reader, and by how much."""

from typing import NamedTuple

from costbuilder.report.findings import Findings

# A gap is large if one count is this many times the other, and is at least MIN_COUNT.
MIN_GAP_RATIO = 2
MIN_COUNT = 10
# Repeats distort one of the TOP_PATTERNS if, without them, it would lose this much of its share.
TOP_PATTERNS = 100
MIN_LOST_SHARE = 0.2


class Gap(NamedTuple):
    """A pattern that the parse finds far more or less often than the matches agree on it."""

    pattern: str
    agreed: int
    found: int


class Distortion(NamedTuple):
    """A frequent pattern that owes much of its frequency to repeated sentences."""

    pattern: str
    frequency: int
    without_repeats: int


def large_gaps(findings: Findings) -> list[Gap]:
    """The patterns with a large gap, the widest first. None without an annotated corpus."""
    if findings.found is None:
        return []
    agreed = dict(zip(findings.table.patterns, findings.table.frequencies, strict=True))
    found = {pattern: one.frequency for pattern, one in findings.found.items()}
    gaps = (Gap(one, agreed.get(one, 0), found.get(one, 0)) for one in agreed.keys() | found.keys())
    large = (gap for gap in gaps if max(gap[1:]) >= max(MIN_GAP_RATIO * min(gap[1:]), MIN_COUNT))
    return sorted(large, key=lambda gap: (-abs(gap.found - gap.agreed), gap.pattern))


def distortions(findings: Findings) -> list[Distortion]:
    """The patterns at the top of the table that repeated sentences lift, in the table's order."""
    table, repeated = findings.table, findings.repeats["patterns"]
    kept_share = 1 - sum(repeated.values()) / sum(table.frequencies)
    return [
        Distortion(pattern, frequency, frequency - repeated[pattern])
        for pattern, frequency in zip(
            table.patterns[:TOP_PATTERNS], table.frequencies, strict=False
        )
        if repeated.get(pattern, 0) >= MIN_COUNT
        and frequency - repeated[pattern] <= (1 - MIN_LOST_SHARE) * kept_share * frequency
    ]
