"""The same words, annotated in different ways."""

from collections.abc import Iterator
from itertools import groupby
from typing import IO, NamedTuple

from costbuilder.treebank.query.output import escaped, json_line, place_of
from costbuilder.treebank.store.bank import BRACKETS, Bank, count_sentences
from costbuilder.treebank.store.sentences import Nodes, load_nodes, load_record

# Runs of up to this many bunsetsu are compared, and so are whole sentences.
MAX_RUN = 3
_PLACES_SHOWN = 3


class Span(NamedTuple):
    """One occurrence of some words, with their annotation."""

    text: str
    annotation: str
    first: int  # nodes
    last: int


class Variant(NamedTuple):
    """One way of annotating some words, and where it is used."""

    annotation: str
    sentences: list[int]  # one entry for each occurrence


class Variation(NamedTuple):
    """Words that are annotated in more than one way."""

    text: str
    variants: list[Variant]  # the most frequent first


def find_variations(bank: Bank) -> Iterator[Variation]:
    """Find words that the bank annotates in more than one way.

    The longest first: the more context two places share, the likelier that one is wrong.

    Words are left out when their rarer variants all lie within words that were listed before.
    """
    bank.execute("CREATE TEMP TABLE span (text, annotation, first, last, sentence, bracketed)")
    for number in range(1, count_sentences(bank) + 1):
        record = load_record(bank, number)
        bracketed = record.format == BRACKETS
        spans = (_phrases if bracketed else _runs)(load_nodes(bank, record))
        rows = ((*span, number, bracketed) for span in spans)
        bank.executemany("INSERT INTO span VALUES (?, ?, ?, ?, ?, ?)", rows)
    # Let go of the bank, so that it can be edited while this list is open in a pager.
    bank.commit()
    found = bank.execute(
        "SELECT text, bracketed, annotation, sentence, first, last FROM span"
        " WHERE (text, bracketed) IN (SELECT text, bracketed FROM span GROUP BY 1, 2"
        " HAVING min(annotation) != max(annotation))"
        " ORDER BY length(text) DESC, text, bracketed, annotation, sentence"
    )
    listed: dict[int, list[tuple[int, int]]] = {}
    for (text, _), group in groupby(found, key=lambda row: row[:2]):
        ways = [(way, [row[3:] for row in same]) for way, same in groupby(group, lambda r: r[2])]
        ways.sort(key=lambda way: -len(way[1]))
        if all(
            any(start <= first and last <= end for start, end in listed.get(sentence, ()))
            for _, places in ways[1:]
            for sentence, first, last in places
        ):
            continue
        for _, places in ways:
            for sentence, first, last in places:
                listed.setdefault(sentence, []).append((first, last))
        yield Variation(
            text, [Variant(way, [place[0] for place in places]) for way, places in ways]
        )
    bank.execute("DROP TABLE span")


def write_variation(out: IO[str], bank: Bank, variation: Variation, form: str) -> None:
    """Write a variation as JSON Lines, or as text with a few places for each variant."""
    if form == "jsonl":
        variants = [variant._asdict() for variant in variation.variants]
        out.write(json_line({"text": variation.text, "variants": variants}))
        return
    out.write(escaped(variation.text) + "\n")
    for annotation, sentences in variation.variants:
        places = [place_of(load_record(bank, number)) for number in sentences[:_PLACES_SHOWN]]
        places += ["..."] * (len(sentences) > _PLACES_SHOWN)
        out.write(f"{len(sentences):>6}  {escaped(annotation)}\n        {', '.join(places)}\n")
    out.write("\n")


def _phrases(nodes: Nodes) -> Iterator[Span]:
    """The lowest phrase over each run of two words or more.

    What stands above the lowest, like a single word's tag or an empty category, depends on context.
    """
    children: list[list[str]] = [[] for _ in nodes.labels]
    for node in reversed(range(len(nodes.labels))):
        label, inside = nodes.labels[node], children[node][::-1]
        if not (inside or nodes.pieces[node]):
            continue
        annotation = f"({label} {' '.join(inside)})" if inside else label
        if node:
            children[nodes.parents[node]].append(annotation)
        if len(inside) > 1:
            yield Span(nodes.words_of(node), annotation, node, nodes.lasts[node])


def _runs(nodes: Nodes) -> Iterator[Span]:
    """Like `雨/名詞+が/助詞→2 | 降る/動詞`, with only the arcs that stay inside the run."""
    tops = [node for node, parent in enumerate(nodes.parents) if parent == 0]
    texts, words = [nodes.text_of(top) for top in tops], [_words(nodes, top) for top in tops]
    sizes = {*range(1, MAX_RUN + 1), len(tops)} - {0}
    for size in sizes:
        for start in range(len(tops) - size + 1):
            run = tops[start : start + size]
            arrows = {top + 1: f"→{place}" for place, top in enumerate(run, 1)}
            parts = [
                words[at] + arrows.get(nodes.heads[top], "") for at, top in enumerate(run, start)
            ]
            text = "".join(texts[start : start + size])
            yield Span(text, " | ".join(parts), run[0], nodes.lasts[run[-1]])


def _words(nodes: Nodes, top: int) -> str:
    tags = range(top + 1, nodes.lasts[top], 2)
    return "+".join(f"{nodes.labels[n + 1]}/{nodes.labels[n]}" for n in tags) or nodes.text_of(top)
