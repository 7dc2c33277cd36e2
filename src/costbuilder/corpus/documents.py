"""The running text of a corpus's documents, without what their format or layout adds."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from costbuilder.corpus.containers import (
    EXCEL,
    OTHER_OFFICE,
    PARQUET,
    WORD,
    Document,
    open_documents,
)
from costbuilder.corpus.readers import excel, parquet, word
from costbuilder.corpus.readers.plain import PROSE
from costbuilder.corpus.readers.registry import STRUCTURED_SUFFIXES, read_source
from costbuilder.corpus.readers.source import Content, Header, Passage, Source
from costbuilder.corpus.sources import Skip
from costbuilder.text.decoding import NotTextError, decode_blocks
from costbuilder.text.encodings import marked_codec, unmarked_utf16

NO_TEXT = "holds no text"
NO_JAPANESE = "no column holds Japanese text"

_SIGNATURES = {
    "a PDF file, not text": (b"%PDF-",),
    "an image, not text": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"),
    OTHER_OFFICE: (b"\xd0\xcf\x11\xe0", b"{\\rtf"),
    "packed as 7z or RAR; unpack it first": (b"7z\xbc\xaf", b"Rar!"),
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
    date_column: str | None = None


class Block(NamedTuple):
    """A piece of one document's running text: whole lines, each ended by LF.

    `name` is the file's, or that of a member within it. The text from `starts[n]` on is from the
    line or row `lines[n]`, and `offset` characters of the first came in earlier blocks. A
    document's first block has its header.
    """

    file: Path
    layout: str
    encoding: str
    text: str
    name: str
    starts: Sequence[int]
    lines: Sequence[int]
    offset: int
    header: Header | None


def read_corpus(
    files: Iterable[Path], options: ReadOptions, scratch: Path | None = None
) -> Iterator[Block | Skip]:
    """Read the files' text a block at a time, with a `Skip` for whatever is left out."""
    for file in files:
        for item in open_documents(file, scratch):
            yield from [item] if isinstance(item, Skip) else read_document(file, item, options)


def read_document(file: Path, document: Document, options: ReadOptions) -> Iterator[Block | Skip]:
    """Read an open file, or member of the archive `file`, as `read_corpus` does."""
    name, stream, columns = document.name, document.stream, options.text_column
    if document.form == PARQUET:
        yield from _blocks(file, name, parquet.read(stream, name, columns, options.date_column))
    elif document.form == WORD:
        yield from _blocks(file, name, word.read(stream, name))
    elif document.form == EXCEL:
        for sheet in excel.read(stream, name, columns, options.date_column):
            yield from [sheet] if isinstance(sheet, Skip) else _blocks(file, *sheet)
    else:
        yield from _read_text(file, document, options)


def other_format(start: bytes) -> str | None:
    """Say what a file is, if it starts as one of the usual formats that we do not read."""
    return next((kind for kind, marks in _SIGNATURES.items() if start.startswith(marks)), None)


def _read_text(file: Path, document: Document, options: ReadOptions) -> Iterator[Block | Skip]:
    name, start = document.name, _start(document)
    if kind := not_text(document, options):
        yield Skip(name, kind)
        return
    prose = document.suffix not in STRUCTURED_SUFFIXES and not _MARKUP.match(start)
    decoded = decode_blocks(document.stream, name, options.encoding, prose)
    try:
        head, codec = _head(decoded)
    except NotTextError:
        tried = options.encoding or "UTF-8, UTF-16, CP932, EUC-JP or ISO-2022-JP"
        yield Skip(name, f"not text in {tried}")
        return
    cuts = _Cuts()
    head = cuts.ended(head)
    blocks = chain([head], (cuts.ended(text) for text, _ in decoded))
    settings = options.text_column, options.wrapped_lines, options.date_column
    content = read_source(Source(name, document.suffix, head, blocks, *settings))
    yield from _blocks(file, name, content, codec, cuts)


def _blocks(
    file: Path, name: str, content: Content, codec: str = "utf-8", cuts: "_Cuts | None" = None
) -> Iterator[Block | Skip]:
    layout, cuts = content.layout, cuts or _Cuts()
    if not layout:
        yield Skip(name, NO_JAPANESE)
        return
    encoding, empty = _CODEC_NAMES.get(codec, codec).replace("_", "-").upper(), True
    for passage in content.passages:
        text, starts, _, header, _ = passage
        empty = empty and not header
        if text and not empty:
            yield Block(file, layout, encoding, text, name, starts, *cuts.place(passage), header)
    if empty:
        yield Skip(name, NO_TEXT if layout == PROSE else f"{NO_TEXT} when read as {layout}")


def _head(decoded: Iterator[tuple[str, str]]) -> tuple[str, str]:
    """Enough of the start to tell the layout by, and its codec."""
    head, codec = "", "utf-8"
    for text, codec in decoded:  # noqa: B007
        head += text
        if len(head) >= _HEAD_CHARACTERS:
            break
    return head, codec


class _Cuts:
    """The line feeds that we add where a very long line was cut, which are none of the file's."""

    def __init__(self) -> None:
        self._lines: list[int] = []  # that each ends, as a reader counts
        self._offsets: list[int] = []  # in the file's line
        self._count = self._offset = 0

    def ended(self, text: str) -> str:
        if "\x1a" in text[-2:]:
            text = _END_OF_FILE.sub("", text)
        feeds = text.count("\n")
        self._count += feeds
        self._offset = len(text) - text.rfind("\n") - 1 + (0 if feeds else self._offset)
        if text.endswith("\n"):
            return text
        self._count += 1
        self._lines.append(self._count)
        self._offsets.append(self._offset)
        return text + "\n"

    def place(self, passage: Passage) -> tuple[Sequence[int], int]:
        """A passage's lines as the file counts them, and its offset in the first."""
        lines = passage.lines
        if not self._lines or lines[-1] <= self._lines[0]:
            return lines, passage.offset
        before = bisect_left(self._lines, lines[0])
        goes_on = before and self._lines[before - 1] == lines[0] - 1
        offset = passage.offset + (self._offsets[before - 1] if goes_on else 0)
        return [line - bisect_left(self._lines, line) for line in lines], offset


def _start(document: Document) -> bytes:
    return document.stream.peek(1024)[:1024]


def not_text(document: Document, options: ReadOptions) -> str | None:
    """Say what a file is, if its start or its suffix shows that it is not text."""
    if kind := other_format(start := _start(document)):
        return kind
    if document.suffix in _PAGE_PART_SUFFIXES:
        return "a script, a style sheet or a drawing"
    controls = len(start) - len(start.translate(None, _CONTROL_BYTES))
    wide = marked_codec(start) or re.match("(?i)utf.?(16|32)", options.encoding or "")
    if controls > max(8, len(start) // 10) and not (wide or unmarked_utf16(start)):
        return "not text"
    return None
