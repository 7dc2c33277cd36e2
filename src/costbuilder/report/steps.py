"""Each step from a text to its patterns, as lines for a terminal."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from costbuilder.analyzer.blocks import blocks_of
from costbuilder.analyzer.engine import Engine
from costbuilder.costs.pattern_rewrites import steps_of
from costbuilder.costs.patterns import joined
from costbuilder.costs.pieces import Pieces, compile_pieces
from costbuilder.costs.rules import PatternRules
from costbuilder.lexicon.arrays import CONTENT, PUNCTUATION
from costbuilder.text.cells import printable, terminal_width

_HEADER = ["word", "lemma", "tags", "piece", "so far", "because"]


def step_lines(engine: Engine, rules: PatternRules, text: str) -> Iterator[str]:
    """Split a text, and show for each bunsetsu what the rules make of each word."""
    pieces = compile_pieces(rules, engine.details)
    for block in blocks_of("\n".join([*text.splitlines(), ""]), False):
        analysis, batch = engine.run(block.batch).analysis, block.batch
        for number, (first, stop) in enumerate(pairwise(analysis.first_bunsetsu.tolist())):
            codes = batch.codes[batch.starts[number] : batch.ends[number]]
            sentence = "".join(map(chr, codes.tolist()))
            for row in range(first, stop):
                tokens = analysis.tokens[analysis.first_token[row] : analysis.first_token[row + 1]]
                steps = list(_steps(engine, rules, pieces, sentence, tokens))
                start, end = analysis.bunsetsu[row].tolist()
                pattern = steps[-1][_HEADER.index("so far")] if steps else rules.otherwise
                yield printable(f"{sentence[start:end].strip()} → {pattern}")
                yield from map(printable, _aligned([_HEADER, *steps]))
                yield ""


def _steps(
    engine: Engine, rules: PatternRules, pieces: Pieces, sentence: str, tokens: np.ndarray
) -> Iterator[list[str]]:
    details, pattern = engine.details, pieces.strings[pieces.bare]
    own = joined(pieces.pairs, pieces.of_entry[tokens["entry"]])
    for token, piece in zip(tokens, own.tolist(), strict=True):
        role, structure = (
            details.entries["role"][token["entry"]],
            details.structures[token["entry"]],
        )
        parts = details.parts[structure["first_part"] :][: structure["part_count"]]
        words = [engine.descriptions[word] for word in parts.tolist()]
        surface, text = sentence[token["start"] : token["end"]], pieces.strings[piece]
        pattern = text if role == CONTENT else pattern + text
        fired = [rules.listed[rule] for rule in pieces.fired[piece]]
        causes = [rule.cited for rule in fired]
        if role == PUNCTUATION:
            causes = ["punctuation is left out"]
        elif all(rule.key == "rewrites" for rule in fired):
            causes.insert(0, "no class fits: otherwise" if role == CONTENT else "function word")
        tags = "+".join("-".join(tag for tag in word[2:4] if tag != "*") for word in words)
        lemma = "+".join(word[0] or surface for word in words)
        yield [surface, lemma, tags, text, pattern, "; ".join(causes)]
    for rule, result in steps_of(pieces.rewrites, pattern):
        yield ["", "", "", "", result, rules.listed[rule].cited]


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(terminal_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            c + " " * (width - terminal_width(c)) for c, width in zip(row, widths, strict=True)
        )
        yield ("  " + "  ".join(cells)).rstrip()
