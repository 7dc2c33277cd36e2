"""Prose, which keeps every character and its place. A pipe is answered line by line."""

import sys
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from costbuilder.analyzer.blocks import Block, blocks_of
from costbuilder.errors import InputError
from costbuilder.text.decoding import read_blocks, unpacked

STANDARD_INPUT = "-"


class InputOptions(NamedTuple):
    """How the input is read. With `plain` or `whole_lines`, all of it is prose."""

    encoding: str | None = None
    text_column: Sequence[str] = ()
    plain: bool = False
    whole_lines: bool = False


class Input(NamedTuple):
    """A file, a stream or a URL. `named` is false for one found in a folder or by a glob."""

    name: str
    named: bool = True


def read_stream(name: str, options: InputOptions) -> Iterator[Block]:
    """Read standard input, or a file that may be gzipped."""
    if name != STANDARD_INPUT:
        with open(name, "rb") as file:
            yield from read_prose(unpacked(file), name, options)
        return
    if sys.stdin is None:
        raise InputError("standard input is closed; name a file")
    # Python aborts at exit if a thread is still waiting in sys.stdin's own reader.
    with open(sys.stdin.fileno(), "rb", closefd=False) as file:
        yield from read_prose(file, None, options)


def read_prose(stream: Any, file: str | None, options: InputOptions) -> Iterator[Block]:
    """Read an open stream, passing lines on as they arrive."""
    line = 1
    for text in read_blocks(stream, file or "standard input", options.encoding):
        yield from blocks_of(text, options.whole_lines, line, file)
        line += text.count("\n")
