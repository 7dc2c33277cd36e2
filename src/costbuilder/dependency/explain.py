"""Why each bunsetsu has its head: its rivals, and the case that decided."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from costbuilder.dependency.cases import arrays
from costbuilder.dependency.parser.parser import Parse
from costbuilder.formats.tree import label_of

Account = dict[str, Any]

_REASONS = {
    arrays.BASE: "base parser",
    arrays.SAME_SENTENCE: "same sentence",
    arrays.CLOSE_CASE: "close case",
    arrays.RULED_OUT: "rival ruled out",
    arrays.TIE: "cases tie, so base parser",
    arrays.FREQUENCY: "link frequencies",
}


def accounts_of(parse: Parse) -> Iterator[list[Account]]:
    """For each sentence, one for each bunsetsu."""
    rivals, heads = parse.rivals(), parse.heads.tolist()
    reasons = parse.advice.verdicts["reason"].tolist()
    for first, stop in pairwise(parse.units.firsts.tolist()):
        accounts = []
        for unit in range(first, stop):
            offered = parse.candidates[unit][rivals[unit]].tolist()
            account: Account = {
                "head": heads[unit],
                "decided_by": _REASONS[reasons[unit]],
                "offered": [
                    {"head": head, "chance": round(chance, 3)}
                    for head, *_, chance in sorted(offered, key=lambda row: -row[-1])
                ],
            }
            if reasons[unit] != arrays.BASE:
                account["case"] = _case(parse, slice(first, stop), unit)
            accounts.append(account)
        yield accounts


def _case(parse: Parse, sentence: slice, unit: int) -> Account:
    from costbuilder.dependency.cases.similarity import similarities

    book, verdict = parse.casebook, parse.advice.verdicts[unit]
    assert book
    cases, link, about = (
        book.network.cases,
        book.network.links[verdict["link"]],
        int(verdict["about"]),
    )
    nodes, alpha = parse.advice.nodes[sentence], book.constants.alpha
    *ends, g, h = np.round(
        similarities(nodes, unit - sentence.start, about, cases, link, alpha), 3
    ).tolist()
    first, stop = cases.firsts[link["case"] : link["case"] + 2]
    case = {
        "number": book.numbers[link["case"]],
        "text": "".join(book.texts[first:stop]),
        "link": [book.texts[link["dependent"]], book.texts[link["head"]]],
        "type": "A" if link["right"] else "B",
        "head": about,
        "F": ends,
        "G": g,
        "H": h,
    }
    if verdict["reason"] == arrays.FREQUENCY:
        tally = book.tallies.rows[verdict["tally"]]
        case["like_links"] = {"A": int(tally["right"]), "B": int(tally["wrong"])}
    return case


def describe(account: Account, texts: list[str], unit: int) -> list[str]:
    """Lines for people. `texts` are the sentence's bunsetsu."""

    def name(index: int) -> str:
        return f"{index} {label_of(texts[index])}"

    offered = ", ".join(f"{name(one['head'])} {one['chance']:.2f}" for one in account["offered"])
    lines = [
        f"{name(unit)} -> {name(account['head'])}: {account['decided_by']} (offered: {offered})"
    ]
    if case := account.get("case"):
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
