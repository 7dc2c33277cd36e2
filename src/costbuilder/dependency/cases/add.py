"""From gold sentences to cases: A links for their heads, B links for the rivals they reject."""

from collections.abc import Iterator, Sequence

import numpy as np

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.evaluation.spans import groups_of
from costbuilder.analyzer.settings import File
from costbuilder.dependency.cases.nodes import NodeReader, fingerprints_of
from costbuilder.dependency.cases.store import Arc, Case, check_units, open_store
from costbuilder.dependency.parser.features import units_of
from costbuilder.dependency.parser.parser import Parser
from costbuilder.dependency.parser.vocabulary import vocabulary_of
from costbuilder.dependency.training.examples import analyze_gold, has_heads
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.lattice.build import batch_of
from costbuilder.sentence import Sentence

MAX_BUNSETSU = 1000


def read_corrections(files: Sequence[File], encoding: str | None = None) -> list[Sentence]:
    gold = []
    for file in files:
        sentences = [one for one in read_gold(file, encoding) if has_heads(one)]
        if not sentences:
            raise InputError("has no heads, so it holds no cases", file)
        for one in sentences:
            if len(one.bunsetsu) > MAX_BUNSETSU:
                raise InputError(f"a case has at most {MAX_BUNSETSU:,} bunsetsu", file, one.line)
        gold += sentences
    return gold


def add_cases(path: File, parser: Parser, gold: Sequence[Sentence]) -> str:
    """Returns what was done, for the user."""
    cases, units = list(cases_of(parser, gold)), parser.engine.table.units
    with open_store(path, write=True, create_for=units) as store:
        check_units(store, units)
        replaced = store.add(cases)
        report = f"added {len(cases) - replaced:,}, replaced {replaced:,}; now {store.totals()}"
    if split := _count_split_otherwise(parser.engine, gold, cases):
        report += (
            f"\nwith units {units} the analyzer splits {split:,} of these {len(cases):,} otherwise;"
            " a case mends heads, not bunsetsu"
        )
    return report


def cases_of(parser: Parser, gold: Sequence[Sentence]) -> Iterator[Case]:
    reader = NodeReader(parser.engine.details)
    for group, result, gold_heads in analyze_gold(parser.engine, gold):
        parse = parser.parse(result, with_cases=False)
        prints = fingerprints_of(parse.units).view(np.int64).tolist()
        spans, firsts = result.analysis.bunsetsu.tolist(), parse.units.firsts.tolist()
        candidates, rivals = parse.candidates, parse.rivals()
        for number, sentence in enumerate(group):
            first, stop = firsts[number : number + 2]
            texts = [sentence.text[start:end] for start, end in spans[first:stop]]
            nodes = list(zip(texts, reader.spell(parse.units, number, sentence.text), strict=True))
            arcs = [
                arc
                for unit in range(first, stop)
                for arc in _arcs(
                    unit - first, int(gold_heads[unit]), candidates[unit], rivals[unit]
                )
            ]
            file = sentence.file and sentence.file.encode(errors="replace").decode()
            yield Case(sentence.text, prints[number], file, sentence.line, nodes, arcs)


def _arcs(unit: int, head: int, candidates: np.ndarray, rivals: np.ndarray) -> Iterator[Arc]:
    if head > unit:
        chances = {other: round(chance, 4) for other, *_, chance in candidates.tolist()}
        yield Arc(unit, head, "A", chances.get(head, 0.0))
        for other in candidates["unit"][rivals].tolist():
            if other != head:
                yield Arc(unit, other, "B", chances[other])


def _count_split_otherwise(engine: Engine, gold: Sequence[Sentence], cases: Sequence[Case]) -> int:
    vocabulary, prints = vocabulary_of(engine.details), []
    for group in groups_of(gold):
        result = engine.run(batch_of([sentence.text for sentence in group]))
        prints += (
            fingerprints_of(units_of(engine.details, vocabulary, result)).view(np.int64).tolist()
        )
    return sum(found != case.fingerprint for found, case in zip(prints, cases, strict=True))
