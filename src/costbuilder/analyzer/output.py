"""A block's analysis in each output format."""

from costbuilder.analyzer.blocks import Block
from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.notation import format_text
from costbuilder.analyzer.objects import fill_sentences
from costbuilder.formats.jsonl import format_jsonl


def render(engine: Engine, block: Block, result: Result, format_name: str) -> bytes:
    if format_name == "text":
        return format_text(engine.glossary, result)
    sentences = block.sentences()
    fill_sentences(engine, result, sentences)
    return "".join(map(format_jsonl, sentences)).encode()
