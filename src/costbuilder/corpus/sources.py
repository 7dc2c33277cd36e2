"""Finding the documents of a corpus: in files, folders and tar archives."""

import logging
import lzma
import os
import tarfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from costbuilder.corpus.decoding import BLOCK_BYTES
from costbuilder.errors import InputError

# Text packs about four to one. An archive is refused once it is past both limits.
MAX_UNPACK_RATIO = 200
MAX_UNPACK_BYTES = 1 << 26

_TAR_SUFFIXES = (".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tar.xz")
_NOTICES = {"LICENSE", "LICENCE", "README", "CHANGES", "COPYING"}


class Skip(NamedTuple):
    """Something left out of the corpus. `level` is how loudly to say so."""

    name: str
    reason: str
    level: int = logging.WARNING


class Document(NamedTuple):
    """The stream can be read until the next document is asked for."""

    name: str
    stream: IO[bytes]


def find_files(corpus: Iterable[Path], results: Path | None = None) -> list[Path | Skip]:
    """List each file once, in a fixed order. A folder's walk passes over `results`."""
    seen = {os.path.realpath(results)} if results else set()
    found: list[Path | Skip] = []
    for path in corpus:
        try:
            path.stat()
            if not (path.is_dir() or path.is_file()):
                raise InputError("the corpus must be a file or a folder", path)
            found.extend(_walk(path, seen))
        except OSError as error:
            raise InputError(error.strerror or "cannot be read", error.filename) from None
    return found


def open_documents(files: Iterable[Path | Skip]) -> Iterator[Document | Skip]:
    for file in files:
        if isinstance(file, Skip):
            yield file
            continue
        try:
            with file.open("rb") as stream:
                if file.name.lower().endswith(_TAR_SUFFIXES):
                    yield from _members(stream, file)
                else:
                    yield Document(str(file), stream)
        except OSError as error:
            raise InputError(error.strerror or "cannot be read", file) from None


def _walk(path: Path, seen: set[str]) -> Iterator[Path | Skip]:
    real = os.path.realpath(path)
    if real in seen:
        return
    seen.add(real)
    if path.is_file():
        yield path
    elif path.is_dir():
        for child in sorted(path.iterdir()):
            if skip := _skip_by_name(PurePosixPath(child.name), str(child)):
                yield skip
            else:
                yield from _walk(child, seen)
    else:
        yield Skip(str(path), "not a regular file")


def _skip_by_name(inner: PurePosixPath, name: str) -> Skip | None:
    if any(part.startswith(".") and part != ".." for part in inner.parts):
        return Skip(name, "hidden")
    if inner.stem in _NOTICES:
        return Skip(name, "a notice, not an article", logging.INFO)
    return None


def _members(stream: IO[bytes], path: Path) -> Iterator[Document | Skip]:
    """Read members in place: nothing is unpacked to disk, so their paths can do no harm."""
    limit = max(MAX_UNPACK_BYTES, MAX_UNPACK_RATIO * path.stat().st_size)
    unpacked = 0
    try:
        with tarfile.open(fileobj=stream, errors="replace") as archive:
            while member := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]  # keeps memory flat
                unpacked += tarfile.BLOCKSIZE + member.size
                if unpacked > limit:
                    cause = f"unpacks to over {MAX_UNPACK_RATIO} times its size; unpack it yourself"
                    raise InputError(cause, path)
                name = f"{path}/{member.name}"
                if member.isdir():
                    continue
                if skip := _skip_by_name(PurePosixPath(member.name), name):
                    yield skip
                elif member.isfile() and (content := archive.extractfile(member)):
                    yield Document(name, content)
                else:
                    yield Skip(name, "not a regular file")
            # tarfile takes a cut or damaged header for the end. Reading on also checks the CRC.
            cut = archive.fileobj.tell() < archive.offset + tarfile.BLOCKSIZE
            if cut or archive.fileobj.read(BLOCK_BYTES).strip(b"\0"):
                raise tarfile.ReadError
    except (tarfile.TarError, EOFError, zlib.error, lzma.LZMAError, OSError):
        raise InputError("not a tar archive, or a damaged one", path) from None
