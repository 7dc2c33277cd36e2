"""Scores a parser's heads on gold."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from costbuilder.analyzer.evaluation.scores import Score, score
from costbuilder.analyzer.evaluation.spans import groups_of, score_line
from costbuilder.dependency.parser.parser import Parser
from costbuilder.dependency.training.projection import has_arcs, has_heads
from costbuilder.lattice.build import NO_CUTS, batch_of, cuts_of
from costbuilder.sentence import Bunsetsu, Sentence


class HeadScores(NamedTuple):
    """Arc scores from raw text, and with the gold's bunsetsu given."""

    raw: Score
    given: Score  # with the gold's bunsetsu


def parse_again(
    parser: Parser, gold: Sequence[Sentence], keep_spans: bool = False, with_cases: bool = True
) -> list[Sentence]:
    """Parse the text of gold sentences, giving copies with our spans and heads, and no words."""
    parsed = []
    for group in groups_of(gold):
        batch = batch_of([sentence.text for sentence in group])
        result = parser.engine.run(batch, cuts_of(group) if keep_spans else NO_CUTS)
        spans, heads = (
            result.analysis.bunsetsu.tolist(),
            parser.parse(result, with_cases).heads.tolist(),
        )
        bunsetsu = [
            Bunsetsu(start, end, head=head) for (start, end), head in zip(spans, heads, strict=True)
        ]
        firsts = result.analysis.first_bunsetsu.tolist()
        parsed += [
            replace(sentence, bunsetsu=bunsetsu[firsts[number] : firsts[number + 1]])
            for number, sentence in enumerate(group)
        ]
    return parsed


def score_heads(parser: Parser, gold: Sequence[Sentence], with_cases: bool = True) -> HeadScores:
    """Score the parser's arcs against the gold's."""
    return HeadScores(
        *(score(gold, parse_again(parser, gold, keep, with_cases)).arcs for keep in (False, True))
    )


def describe_heads(parser: Parser, gold: Sequence[Sentence]) -> list[str]:
    """The parser's lines of the `evaluate` report. Sentences with no heads are left out."""
    gold = list(filter(has_heads, gold))
    if not has_arcs(gold):
        return []
    lines = _score_lines(score_heads(parser, gold, with_cases=False))
    if parser.has_cases:
        from costbuilder.dependency.cases.experiments import describe_experiments, run_experiments

        lines += ["  with the cases", *_score_lines(score_heads(parser, gold))]
        lines += [f"  {line}" for line in describe_experiments(run_experiments(parser, gold))]
    return lines


def _score_lines(scores: HeadScores) -> list[str]:
    return [
        score_line("arcs, from raw text", scores.raw),
        score_line("arcs, gold bunsetsu", scores.given),
    ]
