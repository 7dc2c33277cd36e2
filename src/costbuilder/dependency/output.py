"""A block's parse in each output format."""

from typing import Any

import numpy as np

from costbuilder.analyzer.blocks import Block
from costbuilder.analyzer.output.render import render, sentences_of
from costbuilder.dependency.parser.parser import Parser
from costbuilder.formats.tree import draw_tree, draw_trees


def render_parsed(parser: Parser, format_name: str, explained: bool, block: Block) -> Any:
    """Parse a block, and give it as `render` does, but with a tree for `text`."""
    if explained:
        return _render_explained(parser, block, format_name)
    result = parser.engine.run(block.batch)
    heads = parser.heads(result)
    if format_name != "text":
        return render(parser.engine, block, result, format_name, heads)
    text, origins, _ = block.own_text()
    spans, firsts = result.analysis.bunsetsu, result.analysis.first_bunsetsu
    shifts = np.repeat(origins, np.diff(firsts))
    return draw_trees(text, shifts + spans["start"], shifts + spans["end"], heads, firsts)


def _render_explained(parser: Parser, block: Block, format_name: str) -> bytes:
    """Parse a block, and write why each split and each head was chosen."""
    from costbuilder.analyzer.output.explanation import explain
    from costbuilder.dependency.explain import add_counts, describe, explain_heads
    from costbuilder.formats.jsonl import format_jsonl

    result = parser.engine.run(block.batch)
    parse = parser.parse(result)
    sentences = sentences_of(parser.engine, block, result, parse.heads)
    splits, lines = explain(parser.engine, result), []
    found = zip(sentences, splits, explain_heads(parse), strict=True)
    for number, (sentence, split, explanations) in enumerate(found):
        add_counts(parser, parse, number, sentence.text, explanations)
        if format_name == "jsonl":
            explanation = split.as_json() | {"heads": explanations}
            lines.append(format_jsonl(sentence, explanation=explanation).removesuffix("\n"))
            continue
        texts = [sentence.text[bunsetsu.start : bunsetsu.end] for bunsetsu in sentence.bunsetsu]
        lines += draw_tree(texts, [explanation["head"] for explanation in explanations])
        lines += split.as_text(sentence.text).split("\n")[:-1]
        lines += [
            f"  {line}"
            for dependent, one in enumerate(explanations[:-1])
            for line in describe(one, texts, dependent)
        ]
        lines.append("")
    return _encoded(lines)


def _encoded(lines: list[str]) -> bytes:
    return "\n".join([*lines, ""]).encode()
