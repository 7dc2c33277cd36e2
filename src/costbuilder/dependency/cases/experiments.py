"""The paper's three experiments: how well cases alone settle the base parser's ambiguities."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from costbuilder.dependency.cases.arrays import NOTHING, REACH, RULED_OUT, Cases
from costbuilder.dependency.cases.nodes import fingerprints_of
from costbuilder.dependency.cases.selection import Method, apply_cases
from costbuilder.dependency.parser.parser import Parse, Parser
from costbuilder.dependency.training.projection import analyze_gold
from costbuilder.sentence import Sentence

EXPERIMENTS = {
    "1 same surface": Method(same_words=True, by_sentence=False),
    "2 F": Method(by_sentence=False),
    "3 F with H": Method(),
}
# The paper's own figures, with its 67 cases and then with 133.
_PAPER = (
    "the paper, of 95: 1 selected 20 and 24, 81.8% and 87.7% right;",
    "  3 selected 61 and 66, 80.4% and 79.4% right; B links 32% to 50%",
)


def run_experiments(parser: Parser, gold: Sequence[Sentence]) -> dict[str, Counter[str]]:
    """Count how each of the paper's methods settles the ambiguities in the gold.

    An ambiguity is a gold bunsetsu with a head, for which the base parser offers several.
    """
    counts: dict[str, Counter[str]] = {name: Counter() for name in EXPERIMENTS}
    for _, result, answers in analyze_gold(parser.engine, gold):
        base, with_cases = parser.parse(result, with_cases=False), parser.parse(result)
        case_base, firsts = with_cases.case_base, base.bunsetsu.firsts
        assert case_base
        offered = _offered(base) * (answers > 0)
        ambiguous = (offered & (offered - 1)) != 0
        batch, texts = Cases(with_cases.constraints.nodes, firsts), fingerprints_of(base.bunsetsu)
        for name, method in EXPERIMENTS.items():
            decisions = apply_cases(
                case_base.network, case_base.constants, method, batch, texts, offered
            )
            decided = decisions["head"] != NOTHING
            flags = {
                "ambiguities": ambiguous,
                "selected": decisions["link"] != NOTHING,
                "decided": decided,
                "right": decided & (decisions["head"] == answers),
                "by B": decided & (decisions["reason"] == RULED_OUT),
                "base right": decided & (base.heads == answers),
                "base right of all": ambiguous & (base.heads == answers),
                "both right of all": ambiguous & (with_cases.heads == answers),
            }
            counts[name].update({key: int(flag.sum()) for key, flag in flags.items()})
    return counts


def describe_experiments(counts: dict[str, Counter[str]]) -> list[str]:
    """The experiments' counts as lines of a table, with the paper's own figures."""

    def share(row: Counter[str], part: str, whole: str) -> str:
        return f"{row[part] / row[whole]:.1%}" if row[whole] else "-"

    any_row = next(iter(counts.values()))
    lines = [
        f"ambiguities: {any_row['ambiguities']:,};"
        f" the base parser gets {share(any_row, 'base right of all', 'ambiguities')} right,"
        f" and {share(any_row, 'both right of all', 'ambiguities')} with the cases",
        f"{'experiment':16}selected  decided   right  B links  base parser on the same",
    ]
    for name, row in counts.items():
        right, by_b, base = (share(row, key, "decided") for key in ("right", "by B", "base right"))
        lines.append(
            f"{name:16}{row['selected']:8,}{row['decided']:9,}{right:>8}{by_b:>9}{base:>13}"
        )
    return [*lines, *_PAPER]


def _offered(parse: Parse) -> np.ndarray:
    firsts = parse.bunsetsu.firsts
    positions = np.arange(firsts[-1]) - np.repeat(firsts[:-1], np.diff(firsts))
    distances = parse.candidates["head"].astype(np.int64) - positions[:, None]
    wanted = parse.alternatives() & (distances <= REACH)
    return (wanted.astype(np.int64) << (distances * wanted)).sum(axis=1)
