"""The running text of a corpus's documents, without what their layout adds."""

import re
import tarfile
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from costbuilder.corpus.decoding import NotTextError, read_blocks
from costbuilder.corpus.encodings import marked_codec, unmarked_utf16
from costbuilder.corpus.sources import Document, Skip, open_documents
from costbuilder.errors import InputError

_SIGNATURES = {
    "a PDF file, not text": (b"%PDF-",),
    "an image, not text": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"),
    "a packed file; unpack it first": (b"PK\3\4", b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ"),
}
_CONTROL_BYTE = re.compile(rb"[\0-\x08\x0e-\x1a]")
# A livedoor article starts with its address and its date.
_LIVEDOOR_HEADER = re.compile(r"https?://\S+\n\d{4}-\d\d-\d\dT[\d:+\-Z]+(?:\n|\Z)")


class Block(NamedTuple):
    """Whole lines of one document, the last one ended like the others."""

    document: str
    text: str


def read_corpus(files: Iterable[Path | Skip]) -> Iterator[Block | Skip]:
    for item in open_documents(files):
        if isinstance(item, Skip):
            yield item
            continue
        try:
            yield from _read_document(item)
        except (tarfile.TarError, EOFError):
            raise InputError("the archive is cut short here", item.name) from None


def _read_document(document: Document) -> Iterator[Block | Skip]:
    name = document.name
    if kind := _binary_kind(document.stream):
        yield Skip(name, kind)
        return
    blocks = read_blocks(document.stream, name)
    try:
        first = next(blocks, "")
    except NotTextError:
        yield Skip(name, "not text in UTF-8, UTF-16, CP932, EUC-JP or ISO-2022-JP")
        return
    if header := _LIVEDOOR_HEADER.match(first):
        first = first[header.end() :]
    for text in chain([first], blocks):
        yield Block(name, text if text.endswith("\n") else text + "\n")


def _binary_kind(stream: Any) -> str | None:
    head = stream.peek(1024)[:1024]
    for kind, signatures in _SIGNATURES.items():
        if head.startswith(signatures):
            return kind
    many_controls = len(_CONTROL_BYTE.findall(head)) > max(8, len(head) // 10)
    if many_controls and not (marked_codec(head) or unmarked_utf16(head)):
        return "not text"
    return None
