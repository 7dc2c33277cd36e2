"""Count backward matching's errors on gold: the commonest kinds, and those behind each correction.

python benchmarks/corrections.py DATA_FOLDER
"""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from costbuilder.formats.gold import read_gold
from costbuilder.lattice.arrays import GAP
from costbuilder.lattice.build import batch_of, build_lattice
from costbuilder.lattice.longest_match import longest_match
from costbuilder.lattice.reference import bunsetsu_owners
from costbuilder.lexicon.entries import Entry, collect_entries
from costbuilder.lexicon.grammar import Grammar
from costbuilder.lexicon.jumandic import read_connection_costs
from costbuilder.lexicon.labels import holds
from costbuilder.lexicon.store import load_lexicon

GOLD = {"kyoto": ["wac-train.knp.gz"], "long": ["gsd-dev.conllu", "pud-wiki.conllu"]}


class Decision(NamedTuple):
    left: int
    right: int
    space: bool
    split: bool
    wrong: bool


def decisions(path: Path, units: str) -> Iterator[Decision]:
    """What backward matching did between each two words."""
    gold, lexicon = list(read_gold(path)), load_lexicon(units)
    lattice = build_lattice(lexicon, batch_of([sentence.text for sentence in gold]))
    owner = bunsetsu_owners(lattice, gold)
    links = lattice.links[longest_match(lexicon, lattice, "backward").links]
    left, right = lattice.nodes[links["left"]], lattice.nodes[links["right"]]
    inner = (left["start"] < left["end"]) & (right["start"] < right["end"])
    space = lattice.chars["before"][right["start"]] & GAP > 0
    wrong = links["boundary"] != (owner[right["start"] - 1] != owner[right["start"]])
    columns = (left["entry"], right["entry"], space, links["boundary"], wrong)
    return map(Decision, *(column[inner].tolist() for column in columns))


def overturns(rule: dict[str, Any], decision: Decision, entries: list[Entry]) -> bool:
    return (
        rule.get("split" if decision.split else "join") == "marked"
        and rule.get("space", decision.space) == decision.space
        and holds(rule["left"], entries[decision.left].labels)
        and holds(rule["right"], entries[decision.right].labels)
    )


def main(data: Path) -> None:
    grammar = Grammar.read()
    models, spelled = collect_entries(grammar, read_connection_costs())
    entries = [*models, *spelled]
    made = {
        units: Counter(one for name in names for one in decisions(data / "gold" / name, units))
        for units, names in GOLD.items()
    }
    kinds: Counter[str] = Counter()
    for decision, count in made["kyoto"].items():
        tags = (" ".join(entries[side].parts[-1].tag[:2]) for side in decision[:2])
        kinds[(" | " if decision.split else " + ").join(tags)] += count * decision.wrong
    print(f"{kinds.total()} wrong joins (+) and splits (|) in wac-train")
    for kind, count in kinds.most_common(20):
        print(f"{count:6} {kind}")
    print("\nwrong / places, example")
    for rule in grammar.match_rules["rules"]:
        counts = made[rule.get("units", "kyoto")]
        met = [one for one in counts if overturns(rule, one, entries)]
        wrong = sum(counts[one] for one in met if one.wrong)
        print(f"{wrong:5} / {sum(counts[one] for one in met):<5} {rule['example']}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
