"""Bytes to text, however the file was saved."""

import codecs
import gzip
import logging
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from os import PathLike
from typing import Any

from costbuilder.errors import InputError
from costbuilder.text.encodings import (
    BROKEN,
    MARK_BROKEN,
    codec_named,
    doubt_about,
    guess_codec,
    marked_codec,
    may_become_mark,
    unmarked_utf16,
)

BLOCK_BYTES = 1 << 18
MAX_LINE_BYTES = 1 << 28
MAX_TEXT_CHARACTERS = 1 << 29

_MAX_WARNINGS = 5
_LONG_LINE_BYTES = 3 << 20
_FULL_STOP = "。".encode()
# Text with this many kana in a row was decoded rightly, so guessing can stop.
_PROOF = re.compile("[ぁ-ん]{3}")
_log = logging.getLogger("costbuilder")


class NotTextError(InputError):
    """Too much of a file cannot be decoded for that to be a few broken bytes."""


def unpacked(file: Any) -> Any:
    """Give a stream of an open binary file's content, unpacked if it is gzipped."""
    return gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file


def read_text(path: str | PathLike[str], encoding: str | None = None) -> str:
    """Read a whole file, plain or gzipped, as `read_blocks` does."""
    return "".join(_file_blocks(path, encoding))


def read_lines(path: str | PathLike[str], encoding: str | None = None) -> Iterator[str]:
    """Read a file as `read_text` does, but a line at a time, without the line ends."""
    for block in _file_blocks(path, encoding):
        yield from block.removesuffix("\n").split("\n")


def _file_blocks(path: str | PathLike[str], encoding: str | None) -> Iterator[str]:
    size = 0
    try:
        with open(path, "rb") as file:
            for block in read_blocks(unpacked(file), str(path), encoding):
                size += len(block)
                if size > MAX_TEXT_CHARACTERS:
                    raise InputError(f"longer than {MAX_TEXT_CHARACTERS:,} characters", path)
                yield block
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None


def read_blocks(binary_stream: Any, name: str, encoding: str | None = None) -> Iterator[str]:
    """Yield whole lines as soon as they arrive, each ended by LF but perhaps the very last.

    A byte order mark overrules `encoding`, and is dropped. Broken bytes become U+FFFD, and a
    warning goes to the `costbuilder` logger.
    """
    return (text for text, _ in decode_blocks(binary_stream, name, encoding))


def decode_blocks(
    binary_stream: Any, name: str, encoding: str | None = None, prose: bool = False
) -> Iterator[tuple[str, str]]:
    """Decode a stream as `read_blocks` does, and give each block's codec too.

    In `prose`, a Unicode line of megabytes comes in pieces that end at a full stop.
    """
    named = codec_named(encoding) if encoding else None
    chunks = _chunks(binary_stream, name)
    head = b""
    while may_become_mark(head) and (chunk := next(chunks, b"")):
        head += chunk
    codec = marked_codec(head) or named or unmarked_utf16(head)
    if codec in ("utf-16", "utf-32"):
        codec = unmarked_utf16(head) or f"{codec}-le"
    chunks = chain([head], chunks)
    known = codec is not None
    if codec and codec != "utf-8":
        chunks = _as_utf8(chunks, codec)

    line, warnings, settled, doubt = 1, 0, known, None
    for block in _whole_lines(chunks, name, prose):
        if not settled or codec is None:
            codec = guess_codec(block)
        text = block.decode("utf-8" if known else codec, MARK_BROKEN)
        if not settled and not doubt and (doubt := doubt_about(codec, text)):
            _log.warning("%s: %s; if that is wrong, name its encoding", name, doubt)
        settled = settled or bool(_PROOF.search(text))
        if line == 1:
            text = text.removeprefix("\ufeff")
        if BROKEN in text:
            warnings = _report_broken(text, codec, name, line, warnings)
            text = text.replace(BROKEN, "\ufffd")
        line += block.count(b"\n")
        if text:
            yield text, codec


def _chunks(stream: Any, name: str) -> Iterator[bytes]:
    try:
        while chunk := stream.read1(BLOCK_BYTES):
            yield chunk
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {cause}", name) from None


def _as_utf8(chunks: Iterable[bytes], codec: str) -> Iterator[bytes]:
    """Recode so that line ends can be found as bytes. Broken bytes stay broken."""
    decoder = codecs.getincrementaldecoder(codec)(MARK_BROKEN)
    for chunk in chunks:
        yield decoder.decode(chunk).encode("utf-8", "surrogateescape")
    yield decoder.decode(b"", final=True).encode("utf-8", "surrogateescape")


def _whole_lines(chunks: Iterable[bytes], name: str, prose: bool) -> Iterator[bytes]:
    pending = bytearray()
    line, after_cr = 1, False
    for chunk in filter(None, chunks):
        # A CR ends its line at once; the LF that may follow it can come in the next chunk.
        skip = after_cr and chunk.startswith(b"\n")
        after_cr = chunk.endswith(b"\r")
        chunk = chunk[skip:]
        if b"\r" in chunk:
            chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if cut := chunk.rfind(b"\n") + 1:
            yield b"".join((pending, chunk[:cut]))
            pending.clear()
            line += chunk.count(b"\n")
        elif prose and len(pending) > _LONG_LINE_BYTES and _FULL_STOP in chunk:
            cut = chunk.rfind(_FULL_STOP) + len(_FULL_STOP)
            yield b"".join((pending, chunk[:cut]))
            pending.clear()
        pending += chunk[cut:]
        if len(pending) > MAX_LINE_BYTES:
            raise InputError(f"a line is longer than {MAX_LINE_BYTES >> 20} MiB", name, line)
    if pending:
        yield bytes(pending)


def _report_broken(text: str, codec: str, name: str, first_line: int, warnings: int) -> int:
    """Warn of each line with broken bytes, up to a limit, and return how many there were so far."""
    lines = [number for number, line in enumerate(text.split("\n"), first_line) if BROKEN in line]
    if text.count(BROKEN) > max(16, len(text) // 20):
        cause = f"not {codec} text; if it is text, name its encoding or save it as UTF-8"
        raise NotTextError(cause, name, lines[0])
    for count, number in enumerate(lines, warnings):
        if count < _MAX_WARNINGS:
            _log.warning("%s:%d: bytes that are not %s were read as U+FFFD", name, number, codec)
        elif count == _MAX_WARNINGS:
            _log.warning("%s:%d: more broken bytes, here and perhaps later", name, number)
    return warnings + len(lines)
