"""Frequent patterns that mining miscounts, because one of the three matches keeps erring.

    python benchmarks/agreement.py SENTENCES.txt [--units kyoto]

A pattern's *agreed* count is of the bunsetsu that all three matches give, as in a mined table. Its
*found* count is of those that the shipped analyzer gives. Of the 1,000 patterns that are most
frequent by either count, this lists those whose counts differ by more than twice, and how often
each match gives them.
"""

import argparse
from collections import Counter, defaultdict
from pathlib import Path

from costbuilder.analyzer.blocks import BATCH_CHARACTERS
from costbuilder.analyzer.output.objects import result_patterns
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.choices import CONVENTIONS
from costbuilder.lattice.analysis import analysis_of
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.longest_match import longest_match
from costbuilder.lattice.rows import MATCHES, agreed_mask
from costbuilder.text.batches import batched

TOP, MAX_RATIO = 1000, 2


def count_patterns(sentences: list[str], units: str) -> dict[str, Counter[str]]:
    """Count the patterns that are `found`, `agreed`, and given by each match."""
    engine = load_engine(Settings(units=units))
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for batch in map(batch_of, batched(sentences, len, BATCH_CHARACTERS)):
        result = engine.run(batch)
        counts["found"].update(result_patterns(engine, result))
        lattice = build_lattice(engine.lexicon, batch)
        analyses = [
            analysis_of(lattice, longest_match(engine.lexicon, lattice, m)) for m in MATCHES
        ]
        patterns = [result_patterns(engine, result._replace(analysis=each)) for each in analyses]
        for method, given in zip(MATCHES, patterns, strict=True):
            counts[method].update(given)
        agreed = zip(patterns[0], agreed_mask(*analyses), strict=True)
        counts["agreed"].update(pattern for pattern, kept in agreed if kept)
    return counts


def miscounted(counts: dict[str, Counter[str]]) -> list[str]:
    """List the frequent patterns whose two counts are far apart."""
    found, agreed = counts["found"], counts["agreed"]
    return [
        pattern
        for pattern, larger in (found | agreed).most_common(TOP)
        if larger > MAX_RATIO * min(found[pattern], agreed[pattern])
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="List frequent patterns that mining miscounts.")
    parser.add_argument("sentences", type=Path, help="UTF-8 text, a sentence a line")
    parser.add_argument("--units", choices=CONVENTIONS, default="long")
    arguments = parser.parse_args()
    counts = count_patterns(arguments.sentences.read_text("utf-8").split("\n"), arguments.units)
    columns, patterns = ("found", "agreed", *MATCHES), miscounted(counts)
    print(*columns, "pattern", sep="\t")
    for pattern in patterns:
        print(*(counts[column][pattern] for column in columns), pattern, sep="\t")
    print(f"{len(patterns)} of the {TOP:,} most frequent patterns are off by more than twice")


if __name__ == "__main__":
    main()
