"""Measure how far `parse --format conllu` agrees with UD Japanese GSD, from raw text.

    python benchmarks/universal.py DATA_FOLDER [--errors]

A word counts if both have it, with the same span. A head is scored twice: by its whole span, and
by its start alone, since JUMAN's 降った is GSD's 降っ and た. Relations are compared with their
subtypes. The rules were fitted to the odd sentences of gsd-dev; the even ones were kept aside.
The shipped model learned its bunsetsu and their heads from all of them.
"""

import argparse
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import conllu

PARSE = [sys.executable, "-m", "costbuilder", "parse", "--lines", "--format", "conllu"]
Span = tuple[int, int]


class Word(NamedTuple):
    form: str
    upos: str
    relation: str
    head: Span | None


def words_of(sentence: conllu.TokenList) -> dict[Span, Word]:
    """By their spans in the text without its white space."""
    spans: dict[int, Span] = {}
    end = 0
    for token in sentence:
        start, end = end, end + len("".join(token["form"].split()))
        spans[token["id"]] = start, end
    return {
        spans[one["id"]]: Word(one["form"], one["upos"], one["deprel"], spans.get(one["head"]))
        for one in sentence
    }


def shared(
    gold: list[conllu.TokenList], ours: list[conllu.TokenList]
) -> Iterator[tuple[Word, Word]]:
    for right, found in zip(map(words_of, gold), map(words_of, ours), strict=True):
        yield from ((right[span], found[span]) for span in right if span in found)


def report(name: str, pairs: list[tuple[Word, Word]]) -> None:
    agreed = {
        "UPOS": sum(a.upos == b.upos for a, b in pairs),
        "relation": sum(a.relation == b.relation for a, b in pairs),
        "head by start": sum((a.head and a.head[0]) == (b.head and b.head[0]) for a, b in pairs),
        "head by span": sum(a.head == b.head for a, b in pairs),
    }
    figures = ", ".join(f"{key} {100 * count / len(pairs):.1f}" for key, count in agreed.items())
    print(f"{name}, {len(pairs):,} words: {figures}")


def report_errors(pairs: list[tuple[Word, Word]]) -> None:
    for field in ("upos", "relation"):
        wrong = [(getattr(a, field), getattr(b, field), a.form) for a, b in pairs]
        counts = Counter((right, found) for right, found, _ in wrong if right != found)
        for kind, count in counts.most_common(20):
            forms = [form for *labels, form in wrong if tuple(labels) == kind]
            print(count, f"{kind[0]} as {kind[1]}:", *forms[:16])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--errors", action="store_true", help="list those of the fitted half")
    args = parser.parse_args()
    gold = conllu.parse((args.data / "gold" / "gsd-dev.conllu").read_text("utf-8"))
    text = "".join(f"{sentence.metadata['text']}\n" for sentence in gold)
    output = subprocess.run(PARSE, input=text.encode(), stdout=subprocess.PIPE, check=True).stdout
    ours = conllu.parse(output.decode())
    fitted, aside = (list(shared(gold[half::2], ours[half::2])) for half in (0, 1))
    report("fitted half", fitted)
    if args.errors:
        report_errors(fitted)
        return
    report("half kept aside", aside)
    report("all", fitted + aside)


if __name__ == "__main__":
    main()
