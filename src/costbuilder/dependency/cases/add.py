"""From gold sentences to cases: A links for their heads, B links for the alternatives."""

from collections.abc import Iterator, Sequence

import numpy as np

from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.evaluation.spans import groups_of
from costbuilder.analyzer.settings import File
from costbuilder.dependency.cases.nodes import NodeReader, fingerprints_of
from costbuilder.dependency.cases.store import Arc, Case, check_convention, open_store
from costbuilder.dependency.parser.features import features_of
from costbuilder.dependency.parser.parser import Parser
from costbuilder.dependency.parser.vocabulary import vocabulary_of
from costbuilder.dependency.training.projection import analyze_gold, has_heads
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.lattice.build import batch_of
from costbuilder.sentence import Sentence

MAX_BUNSETSU = 1000


def read_gold_trees(files: Sequence[File], encoding: str | None = None) -> list[Sentence]:
    """Read the sentences that have heads from gold files, to be added as cases."""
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
    """Add gold sentences to a file of cases, made if need be. Returns a report for the user."""
    cases, convention = list(cases_of(parser, gold)), parser.engine.table.units
    with open_store(path, write=True, create_for=convention) as store:
        check_convention(store, convention)
        replaced = store.add(cases)
        report = f"added {len(cases) - replaced:,}, replaced {replaced:,}; now {store.totals()}"
    if split := _count_split_differently(parser.engine, gold, cases):
        report += (
            f"\nin {split:,} of {len(cases):,} sentences, the analyzer (--units {convention})"
            " finds different bunsetsu from yours; a case changes heads only, not the split"
        )
    return report


def cases_of(parser: Parser, gold: Sequence[Sentence]) -> Iterator[Case]:
    """Make a case of each gold sentence, by comparing it with the base parser's choices."""
    reader = NodeReader(parser.engine.details)
    for group, result, gold_heads in analyze_gold(parser.engine, gold):
        parse = parser.parse(result, with_cases=False)
        fingerprints = fingerprints_of(parse.bunsetsu).view(np.int64).tolist()
        spans, firsts = result.analysis.bunsetsu.tolist(), parse.bunsetsu.firsts.tolist()
        candidates, alternatives = parse.candidates, parse.alternatives()
        for number, sentence in enumerate(group):
            first, stop = firsts[number : number + 2]
            texts = [sentence.text[start:end] for start, end in spans[first:stop]]
            nodes = list(
                zip(texts, reader.spell(parse.bunsetsu, number, sentence.text), strict=True)
            )
            arcs = [
                arc
                for row in range(first, stop)
                for arc in _arcs(
                    row - first, int(gold_heads[row]), candidates[row], alternatives[row]
                )
            ]
            file = sentence.file and sentence.file.encode(errors="replace").decode()
            yield Case(sentence.text, fingerprints[number], file, sentence.line, nodes, arcs)


def _arcs(
    dependent: int, head: int, candidates: np.ndarray, alternatives: np.ndarray
) -> Iterator[Arc]:
    if head > dependent:
        probabilities = {
            other: round(probability, 4) for other, *_, probability in candidates.tolist()
        }
        yield Arc(dependent, head, "A", probabilities.get(head, 0.0))
        for other in candidates["head"][alternatives].tolist():
            if other != head:
                yield Arc(dependent, other, "B", probabilities[other])


def _count_split_differently(
    engine: Engine, gold: Sequence[Sentence], cases: Sequence[Case]
) -> int:
    vocabulary, fingerprints = vocabulary_of(engine.details), []
    for group in groups_of(gold):
        result = engine.run(batch_of([sentence.text for sentence in group]))
        fingerprints += (
            fingerprints_of(features_of(engine.details, vocabulary, result)).view(np.int64).tolist()
        )
    return sum(found != case.fingerprint for found, case in zip(fingerprints, cases, strict=True))
