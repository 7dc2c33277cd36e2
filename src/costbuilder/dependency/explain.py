"""Why each bunsetsu has its head: the alternative heads, and the case that decided."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from costbuilder.analyzer.output.counted_pairs import CountedPair, counted
from costbuilder.costs.word_counts import PAIRS
from costbuilder.dependency.cases import arrays
from costbuilder.dependency.parser.parser import Parse, Parser
from costbuilder.formats.tree import label_of

Explanation = dict[str, Any]

_REASONS = {
    arrays.BASE: "base parser",
    arrays.SAME_SENTENCE: "same sentence",
    arrays.CLOSE_CASE: "close case",
    arrays.RULED_OUT: "rival ruled out",
    arrays.TIE: "cases tie, so base parser",
    arrays.FREQUENCY: "link frequencies",
}


def explain_heads(parse: Parse) -> Iterator[list[Explanation]]:
    """For each sentence, say why each of its bunsetsu has its head, as JSON values."""
    alternatives, heads = parse.alternatives(), parse.heads.tolist()
    reasons = parse.constraints.decisions["reason"].tolist()
    for first, stop in pairwise(parse.bunsetsu.firsts.tolist()):
        explanations = []
        for row in range(first, stop):
            offered = parse.candidates[row][alternatives[row]].tolist()
            explanation: Explanation = {
                "head": heads[row],
                "decided_by": _REASONS[reasons[row]],
                "offered": [
                    {"head": head, "chance": round(probability, 3)}
                    for head, *_, probability in sorted(offered, key=lambda one: -one[-1])
                ],
            }
            if reasons[row] != arrays.BASE:
                explanation["case"] = _case(parse, slice(first, stop), row)
            explanations.append(explanation)
        yield explanations


def add_counts(
    parser: Parser, parse: Parse, sentence: int, text: str, explanations: list[Explanation]
) -> None:
    """Add to a sentence's explanations what the word counts say of each head on offer."""
    nodes = list(parser.node_reader.spell(parse.bunsetsu, sentence, text))
    first = parse.bunsetsu.firsts[sentence]
    for row, (own, explanation) in enumerate(zip(nodes, explanations[:-1], strict=False), first):
        counts, particles = [], own.relation if parse.bunsetsu.spans[row]["relation_end"] else ""
        for head in (one["head"] for one in explanation["offered"]):
            label = f"{own.word}{particles}→{nodes[head].word}"
            pairs = counted(parser.counts, label, PAIRS, own.word, own.relation, nodes[head].word)
            counts += [{"head": head, **pair.as_json()} for pair in pairs]
        if counts:
            explanation["counts"] = counts


def _case(parse: Parse, sentence: slice, row: int) -> Explanation:
    from costbuilder.dependency.cases.similarity import similarities

    case_base, decision = parse.case_base, parse.constraints.decisions[row]
    assert case_base
    cases, link, about = (
        case_base.network.cases,
        case_base.network.links[decision["link"]],
        int(decision["about"]),
    )
    nodes, alpha = parse.constraints.nodes[sentence], case_base.constants.alpha
    *ends, g, h = np.round(
        similarities(nodes, row - sentence.start, about, cases, link, alpha), 3
    ).tolist()
    first, stop = cases.firsts[link["case"] : link["case"] + 2]
    case = {
        "number": case_base.numbers[link["case"]],
        "text": "".join(case_base.texts[first:stop]),
        "link": [case_base.texts[link["dependent"]], case_base.texts[link["head"]]],
        "type": "A" if link["right"] else "B",
        "head": about,
        "F": ends,
        "G": g,
        "H": h,
    }
    if decision["reason"] == arrays.FREQUENCY:
        counts = case_base.link_counts.rows[decision["count_row"]]
        case["like_links"] = {"A": int(counts["right"]), "B": int(counts["wrong"])}
    return case


def describe(explanation: Explanation, texts: list[str], dependent: int) -> list[str]:
    """One bunsetsu's explanation as lines of text. `texts` are the sentence's bunsetsu."""

    def name(index: int) -> str:
        return f"{index} {label_of(texts[index])}"

    offered = ", ".join(
        f"{name(one['head'])} {one['chance']:.2f}" for one in explanation["offered"]
    )
    arc = f"{name(dependent)} -> {name(explanation['head'])}"
    lines = [f"{arc}: {explanation['decided_by']} (offered: {offered})"]
    for pair in explanation.get("counts", ()):
        lines.append(f"  {CountedPair(*map(pair.get, CountedPair._fields)).as_text()}")
    if case := explanation.get("case"):
        link = " -> ".join(map(label_of, case["link"]))
        counts = (
            "; like links: {A} A, {B} B".format(**case["like_links"])
            if "like_links" in case
            else ""
        )
        lines += [
            f"  case {case['number']}: {label_of(case['text'])}",
            f"  {case['type']} link {link}, {'for' if case['type'] == 'A' else 'against'}"
            f" {name(case['head'])}: F {case['F'][0]:.2f} and {case['F'][1]:.2f},"
            f" G {case['G']:.2f}, H {case['H']:.2f}{counts}",
        ]
    return lines
