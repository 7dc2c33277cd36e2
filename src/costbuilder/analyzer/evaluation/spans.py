"""Scores an engine on gold files."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from costbuilder.analyzer.blocks import BATCH_CHARACTERS
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.evaluation.scores import Score, Scores, score
from costbuilder.analyzer.output.objects import fill_sentences
from costbuilder.analyzer.training.loss import has_juman_words
from costbuilder.lattice.build import NO_CUTS, batch_of, cuts_of
from costbuilder.lattice.reference import in_lattice
from costbuilder.sentence import Sentence
from costbuilder.text.batches import batched


class Evaluation(NamedTuple):
    """An engine's analyses of gold sentences, and their scores."""

    predicted: list[Sentence]
    scores: Scores
    in_lattice: float  # the share of gold bunsetsu
    has_juman_words: bool


def groups_of(gold: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    """Group sentences into batches of the size that the engine works best on."""
    return batched(gold, lambda sentence: len(sentence.text), BATCH_CHARACTERS)


def analyze_again(
    engine: Engine, gold: Sequence[Sentence], within_gold: bool = False
) -> tuple[Result, list[Sentence]]:
    """Analyze the raw text of gold sentences, each as one sentence."""
    result = engine.run(
        batch_of([sentence.text for sentence in gold]), cuts_of(gold) if within_gold else NO_CUTS
    )
    predicted = [Sentence(one.text, one.line, one.offset, [], one.file) for one in gold]
    fill_sentences(engine, result, predicted)
    return result, predicted


def evaluate(engine: Engine, gold: Sequence[Sentence]) -> Evaluation:
    """Analyze the text of gold sentences, and score the result against them."""
    predicted: list[Sentence] = []
    found: list[bool] = []
    for group in groups_of(gold):
        result, sentences = analyze_again(engine, group)
        predicted += sentences
        found += (flag for flags in in_lattice(result.lattice, group) for flag in flags)
    return Evaluation(
        predicted,
        score(gold, predicted),
        sum(found) / max(len(found), 1),
        has_juman_words(gold),
    )


def describe(name: str, engine: Engine, evaluation: Evaluation) -> str:
    """Lay out the scores of one gold file, for a terminal."""
    scores = evaluation.scores
    lines = [
        f"{name}: {len(evaluation.predicted):,} sentences, {scores.spans.total.gold:,} bunsetsu,"
        f" units {engine.table.units}",
        f"  {'':22}precision  recall      F1  95% interval",
        score_line("bunsetsu", scores.spans),
    ]
    if evaluation.has_juman_words:
        lines.append(score_line("words", scores.words))
        lines.append(score_line("words with their POS", scores.tagged_words))
    lines.append(f"  gold bunsetsu in the lattice: {evaluation.in_lattice:.2%}")
    return "\n".join(lines)


def score_line(name: str, measure: Score) -> str:
    """Lay out one measure's precision, recall, F1 and interval as a line."""
    low, high = (100 * bound for bound in measure.interval())
    rates = f"{100 * measure.precision:9.2f}{100 * measure.recall:8.2f}{100 * measure.f1:8.2f}"
    return f"  {name:22}{rates}  {low:.2f} to {high:.2f}"
