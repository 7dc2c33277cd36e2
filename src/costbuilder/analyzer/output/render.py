"""A block's analysis in each output format."""

from typing import Any

import numpy as np

from costbuilder.analyzer.blocks import Block
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.output.notation import format_text
from costbuilder.analyzer.output.objects import fill_sentences
from costbuilder.sentence import Sentence


def render_analyzed(engine: Engine, format_name: str, explained: bool, block: Block) -> Any:
    """Analyze a block, and give what `render` does, or the explanation."""
    write = render_explained if explained else render
    return write(engine, block, engine.run(block.batch), format_name)


def render(
    engine: Engine, block: Block, result: Result, format_name: str, heads: np.ndarray | None = None
) -> Any:
    """Write a block's analysis in the named format: as UTF-8, or as an Arrow table for `parquet`.

    `heads` has one for each bunsetsu of the batch. The `text` format does not show them.
    """
    if format_name == "text":
        return format_text(engine.details, result)
    if format_name == "jsonl":
        from costbuilder.analyzer.output.json_lines import format_json_lines

        return format_json_lines(engine, block, result, heads)
    if format_name == "conllu":
        from costbuilder.analyzer.output.conllu import format_conllu

        return format_conllu(engine.details, block, result, heads)
    if format_name == "parquet":
        from costbuilder.analyzer.output.word_table import word_table

        return word_table(engine, block, result, heads)
    from costbuilder.analyzer.output.line_formats import format_lines

    return format_lines(engine.details, block, result, format_name, heads)


def render_explained(engine: Engine, block: Block, result: Result, format_name: str) -> bytes:
    """Write a block's analysis with the reasons for each split, as `jsonl` or as text."""
    from costbuilder.analyzer.output.explanation import explain
    from costbuilder.formats.jsonl import format_jsonl

    pairs = zip(sentences_of(engine, block, result), explain(engine, result), strict=True)
    if format_name == "jsonl":
        parts = [format_jsonl(one, explanation=why.as_json()) for one, why in pairs]
    else:
        lines = format_text(engine.details, result).decode().split("\n")
        parts = [
            f"{line}\n{why.as_text(one.text)}"
            for line, (one, why) in zip(lines, pairs, strict=False)
        ]
    return "".join(parts).encode()


def sentences_of(
    engine: Engine, block: Block, result: Result, heads: np.ndarray | None = None
) -> list[Sentence]:
    """Turn a block's analysis into `Sentence` objects."""
    sentences = block.sentences()
    fill_sentences(engine, result, sentences, heads)
    return sentences
