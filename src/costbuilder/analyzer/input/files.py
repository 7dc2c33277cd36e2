"""Files and URLs. One that was named and is just prose is read as prose; the rest, as a corpus."""

import os
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path

import numpy as np

from costbuilder.analyzer.blocks import BATCH_CHARACTERS, Block, batches_of
from costbuilder.analyzer.input.notices import Notices, is_guess, warning_once
from costbuilder.analyzer.input.prose import (
    STANDARD_INPUT,
    Input,
    InputOptions,
    read_prose,
    read_stream,
)
from costbuilder.corpus import documents
from costbuilder.corpus.containers import TEXT, Document, is_binary_format, open_documents
from costbuilder.corpus.downloads import download_path, fetch
from costbuilder.corpus.readers.plain import PROSE
from costbuilder.corpus.sentences import sentences_of
from costbuilder.corpus.sources import Skip, is_url
from costbuilder.lattice.arrays import Batch
from costbuilder.text.batches import batched
from costbuilder.text.decoding import unpacked

_HEAD_BYTES = 1024


def read_files(inputs: Sequence[Input | Skip], options: InputOptions) -> Iterator[Block | None]:
    """Read the inputs in turn. None says that no block should wait for more."""
    notices, read = Notices(), False
    for item in inputs:
        if isinstance(item, Skip):
            notices.skipped(item)
        elif item.name == STANDARD_INPUT or not (is_url(item.name) or os.path.isfile(item.name)):
            read = True
            yield None
            for block in read_stream(item.name, options):
                yield from (block, None)
        else:
            for block in (_read_url if is_url(item.name) else _read_file)(item, options, notices):
                read = True
                yield block
    notices.finish(read)


def _read_url(url: Input, options: InputOptions, notices: Notices) -> Iterator[Block]:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        fetch(url.name, path := download_path(url.name, Path(folder)))
        # A query would hide the suffix, and may hold a token.
        name = url.name.partition("#")[0].partition("?")[0]
        yield from _read_documents(path, name, options, notices)


def _read_file(file: Input, options: InputOptions, notices: Notices) -> Iterator[Block]:
    with warning_once():
        if file.named and _is_prose(file.name, options):
            yield from read_stream(file.name, options)
        else:
            yield from _read_documents(Path(file.name), file.name, options, notices)


def _is_prose(name: str, options: InputOptions) -> bool:
    """Whether a file, plain or gzipped, is no archive and has no layout. This reads its start."""
    try:
        with open(name, "rb") as file:
            start = unpacked(file).read(_HEAD_BYTES)
    except (OSError, EOFError, zlib.error):  # reading it as prose will name the fault
        return True
    if is_binary_format(start):
        return False
    if options.plain or options.whole_lines or not start:
        return True
    if documents.other_format(start):
        return False
    with closing(open_documents(Path(name), name=name)) as opened:
        document = next(opened, None)
        if not isinstance(document, Document):
            return False
        first = next(documents.read_document(Path(name), document, _read_options(options)))
    if isinstance(first, Skip):
        return not is_guess(first)
    return first.layout == PROSE


def _read_documents(
    path: Path, name: str, options: InputOptions, notices: Notices
) -> Iterator[Block]:
    def texts() -> Iterator[documents.Block]:
        for document in opened:
            if isinstance(document, Skip):
                notices.skipped(document)
                continue
            for item in documents.read_document(path, document, reading):
                if isinstance(item, Skip):
                    notices.skipped(item)
                else:
                    notices.read_as(item.name, item.layout)
                    yield item

    opened, reading = open_documents(path, name=name), _read_options(options)
    if not (options.plain or options.whole_lines):
        for group in batched(texts(), lambda text: len(text.text), BATCH_CHARACTERS):
            yield from _sentences(group)
        return
    for document in opened:
        if isinstance(document, Skip):
            notices.skipped(document)
        elif document.form != TEXT:
            cause = f"{document.form} is not prose; leave out --plain and --lines"
            notices.skipped(Skip(document.name, cause))
        elif kind := documents.not_text(document, reading):
            notices.skipped(Skip(document.name, kind))
        else:
            yield from read_prose(document.stream, document.name, options)


def _read_options(options: InputOptions) -> documents.ReadOptions:
    return documents.ReadOptions(options.encoding, options.text_column)


def _sentences(texts: Sequence[documents.Block]) -> Iterable[Block]:
    numbers: dict[str, int] = {}
    files = np.array([numbers.setdefault(text.name, len(numbers)) for text in texts], np.int32)
    return chain.from_iterable(
        batches_of(Block(text, Batch(codes, starts, ends), lines, offsets, (*numbers,), files[at]))
        for text, codes, starts, ends, at, lines, offsets in sentences_of(texts)
    )
