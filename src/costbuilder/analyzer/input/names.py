"""From the names on a command line to blocks of sentences."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from costbuilder.analyzer.blocks import Block, merged
from costbuilder.analyzer.input.prose import (
    STANDARD_INPUT,
    Input,
    InputOptions,
    read_stream,
)
from costbuilder.corpus.sources import Skip, find_files, is_glob, is_url


def find_inputs(names: Sequence[str]) -> list[Input | Skip]:
    """Put the files of each folder and glob in its place. With no name, read standard input."""
    inputs: list[Input | Skip] = []
    for name in names or [STANDARD_INPUT]:
        if name == STANDARD_INPUT or is_url(name) or not (os.path.isdir(name) or is_glob(name)):
            inputs.append(Input(name))
            continue
        found = [item for item in find_files([name]) if not _is_standard_output(item)]
        inputs += [one if isinstance(one, Skip) else Input(str(one), False) for one in found]
        inputs += [Skip(name, "holds no file")] * (not found)
    return inputs


def read_input(inputs: Sequence[Input | Skip], options: InputOptions) -> Iterator[Block]:
    """Read the inputs as blocks of sentences, in which small files share a block."""
    if inputs == [Input(STANDARD_INPUT)]:
        return read_stream(STANDARD_INPUT, options)
    from costbuilder.analyzer.input.files import read_files

    return merged(read_files(inputs, options))


def _is_standard_output(item: Path | Skip) -> bool:
    """As in `analyze . > out.txt`, which would read its own output without end."""
    with suppress(OSError):
        return isinstance(item, Path) and os.path.samestat(item.stat(), os.fstat(1))
    return False
