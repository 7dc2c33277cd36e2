"""The running text of a corpus's documents, without what their format or layout adds."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from costbuilder.corpus.containers import PARQUET_MAGIC, Document, open_documents
from costbuilder.corpus.readers import parquet
from costbuilder.corpus.readers.registry import STRUCTURED_SUFFIXES, read_source
from costbuilder.corpus.readers.source import Source
from costbuilder.corpus.sources import Skip
from costbuilder.text.decoding import NotTextError, decode_blocks
from costbuilder.text.encodings import marked_codec, unmarked_utf16

NO_TEXT = "holds no text"

_SIGNATURES = {
    "a PDF file, not text": (b"%PDF-",),
    "an image, not text": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"),
    "an office document; save it as text or CSV": (b"\xd0\xcf\x11\xe0", b"{\\rtf"),
    "packed as 7z, RAR or Zstandard; unpack it first": (b"7z\xbc\xaf", b"Rar!", b"(\xb5/\xfd"),
}
_CONTROL_BYTES = bytes([*range(0x09), *range(0x0E, 0x1B)])
_PAGE_PART_SUFFIXES = {".css", ".js", ".svg"}
_MARKUP = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*[{<]")
_CODEC_NAMES = {"iso2022_jp_ext": "iso-2022-jp"}
_HEAD_CHARACTERS = 1 << 15
_END_OF_FILE = re.compile("\x1a+\n?\\Z")  # as MS-DOS marked it


class ReadOptions(NamedTuple):
    """The settings that say how files are read. The defaults detect everything."""

    encoding: str | None = None
    text_column: Sequence[str] = ()
    wrapped_lines: str = "auto"


class Block(NamedTuple):
    """A piece of a file's running text.

    Whole lines, each ended by LF. `documents` is how many start here.
    """

    file: Path
    layout: str
    encoding: str
    text: str
    documents: int


def read_corpus(
    files: Iterable[Path], options: ReadOptions, scratch: Path | None = None
) -> Iterator[Block | Skip]:
    """Read the files' text a block at a time, with a `Skip` for whatever is left out."""
    for file in files:
        for item in open_documents(file, scratch):
            yield from [item] if isinstance(item, Skip) else _read_document(file, item, options)


def _read_document(file: Path, document: Document, options: ReadOptions) -> Iterator[Block | Skip]:
    name, start = document.name, document.stream.peek(1024)[:1024]
    if start.startswith(PARQUET_MAGIC):
        layout, texts = parquet.read(document.stream, name, options.text_column)
        codec = "utf-8"
    elif kind := _not_text(start, document.suffix, options):
        yield Skip(name, kind)
        return
    else:
        prose = document.suffix not in STRUCTURED_SUFFIXES and not _MARKUP.match(start)
        decoded = decode_blocks(document.stream, name, options.encoding, prose)
        try:
            head, codec = _head(decoded)
        except NotTextError:
            tried = options.encoding or "UTF-8, UTF-16, CP932, EUC-JP or ISO-2022-JP"
            yield Skip(name, f"not text in {tried}")
            return
        blocks = chain([head], (_ended(text) for text, _ in decoded))
        layout, texts = read_source(
            Source(name, document.suffix, head, blocks, options.text_column, options.wrapped_lines)
        )
    if not layout:
        yield Skip(name, "no column holds Japanese text")
        return
    encoding, empty = _CODEC_NAMES.get(codec, codec).replace("_", "-").upper(), True
    for text, documents in texts:
        empty = empty and not text.strip()
        if not empty or documents > 1:
            yield Block(file, layout, encoding, text, documents)
    if empty:
        yield Skip(name, NO_TEXT)


def _head(decoded: Iterator[tuple[str, str]]) -> tuple[str, str]:
    """Enough of the start to tell the layout by, and its codec."""
    head, codec = "", "utf-8"
    for text, codec in decoded:  # noqa: B007
        head += text
        if len(head) >= _HEAD_CHARACTERS:
            break
    return _ended(head), codec


def _ended(text: str) -> str:
    if "\x1a" in text[-2:]:
        text = _END_OF_FILE.sub("", text)
    return text if text.endswith("\n") else text + "\n"


def _not_text(start: bytes, suffix: str, options: ReadOptions) -> str | None:
    for kind, signatures in _SIGNATURES.items():
        if start.startswith(signatures):
            return kind
    if suffix in _PAGE_PART_SUFFIXES:
        return "a script, a style sheet or a drawing"
    controls = len(start) - len(start.translate(None, _CONTROL_BYTES))
    wide = marked_codec(start) or re.match("(?i)utf.?(16|32)", options.encoding or "")
    if controls > max(8, len(start) // 10) and not (wide or unmarked_utf16(start)):
        return "not text"
    return None
