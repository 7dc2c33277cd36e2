"""Opening packed files and archives, told by their content.

Members are read in place: nothing is unpacked under its own name, so no path can do harm.
"""

import bz2
import gzip
import io
import lzma
import re
import shutil
import sys
import tarfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from tempfile import TemporaryFile
from typing import Any, NamedTuple

from costbuilder.atomic import signed
from costbuilder.corpus.sources import Skip, skip_by_name
from costbuilder.errors import InputError
from costbuilder.text.decoding import BLOCK_BYTES

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

# Text packs about four to one. A file is refused once it is past both limits.
MAX_UNPACK_RATIO = 200
MAX_UNPACK_BYTES = 1 << 26
MAX_LAYERS = 8

PACKED_SUFFIXES = (".gz", ".tgz", ".bz2", ".tbz2", ".xz", ".txz", ".zst", ".zstd", ".tzst", ".zip")
TEXT, PARQUET, EXCEL, WORD = "text", "Parquet", "Excel", "Word"
OTHER_OFFICE = "an office document that we cannot read; save it as .docx, .xlsx, text or CSV"

_PARQUET_MAGIC = b"PAR1"
_ZIP_MAGIC = (b"PK\3\4", b"PK\5\6")
# Large dumps are packed with `zstd --long=31`. A window fills only as text is unpacked.
_ZSTD_OPTIONS: dict[int, int] = {zstd.DecompressionParameter.window_log_max: 31}
_PACKERS: list[tuple[re.Pattern[bytes], Any]] = [
    (re.compile(rb"\x1f\x8b"), gzip.open),
    (re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P)"), bz2.open),
    (re.compile(rb"\xfd7zXZ"), lzma.open),
    (re.compile(rb"\(\xb5/\xfd|[P-_]\*M\x18"), lambda file: zstd.open(file, options=_ZSTD_OPTIONS)),
]
_OFFICE_SUFFIXES = {".docx", ".xlsx", ".xlsm", ".pptx", ".odt", ".ods", ".odp", ".pages"}
_OFFICE_PARTS = {"xl/workbook": EXCEL, "word/document": WORD}
_DAMAGE = (
    OSError,
    EOFError,
    zlib.error,
    lzma.LZMAError,
    zstd.ZstdError,
    tarfile.TarError,
    zipfile.BadZipFile,
)
_DAMAGED = "this archive or packed file is damaged or cut short"
_ZIP_ENCRYPTED, _ZIP_UTF8_NAME = 1, 1 << 11


class Document(NamedTuple):
    """An open file, or an open member of an archive.

    The stream can be read until the next document is asked for.

    `suffix` is in lower case, and that of the content: .csv for A.CSV.gz. Unless `form` is
    TEXT, the stream can seek.
    """

    name: str
    suffix: str
    stream: Any
    form: str = TEXT


def open_documents(
    path: Path, scratch: Path | None = None, name: str | None = None
) -> Generator[Document | Skip, None, None]:
    """Open a file, or each member of an archive in turn, under `name` or else its path.

    `scratch` takes a nameless copy of any zip or Parquet file that is itself packed.
    """
    name = name or str(path)
    with suppress(OSError, UnicodeError):
        name += f"/{real_name_file(path).read_text('utf-8')}"
    try:
        with path.open("rb") as stream:
            yield from _Unpacker(path, scratch).open(stream, name, 0)
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", name) from None


def real_name_file(download: Path) -> Path:
    """The file that holds the name that a server gave to a download, if it gave another."""
    return signed(download, "0", "name")


def is_binary_format(head: bytes) -> bool:
    """Tell whether a file starts as a packed file, an archive, or a Parquet or Office file."""
    packed = any(magic.match(head) for magic, _ in _PACKERS)
    return packed or _is_tar(head) or head.startswith((*_ZIP_MAGIC, _PARQUET_MAGIC))


class _Unpacker:
    def __init__(self, path: Path, scratch: Path | None) -> None:
        self._path, self._scratch = path, scratch
        self._limit = max(MAX_UNPACK_BYTES, MAX_UNPACK_RATIO * path.stat().st_size)
        self._unpacked: Counter[int] = Counter()  # by layer

    def open(self, stream: Any, name: str, layer: int) -> Iterator[Document | Skip]:
        if layer > MAX_LAYERS:
            raise InputError(f"packed more than {MAX_LAYERS} times over", name)
        head, suffix = stream.peek(tarfile.BLOCKSIZE), _suffix(name)
        packer = next((opener for magic, opener in _PACKERS if magic.match(head)), None)
        if packer:
            with packer(stream) as content:
                yield from self.open(self._metered(content, name, layer), name, layer + 1)
        elif _is_tar(head) or (suffix == ".tar" and b"\0" in head):
            yield from self._tar_members(stream, name, layer)
        elif head.startswith(_ZIP_MAGIC):
            with self._seekable(stream, layer) as file:
                if suffix in _OFFICE_SUFFIXES and not zipfile.is_zipfile(file):
                    yield Skip(name, "an office document that is damaged or cut short")
                else:
                    yield from self._zip_members(file, name, layer)
        elif suffix in _OFFICE_SUFFIXES:
            yield Skip(name, OTHER_OFFICE)
        elif head.startswith(_PARQUET_MAGIC):
            with self._seekable(stream, layer) as file:
                yield Document(name, suffix, file, PARQUET)
        else:
            yield Document(name, suffix, stream)

    def count(self, layer: int, size: int) -> None:
        self._unpacked[layer] += size
        if self._unpacked[layer] > self._limit:
            cause = f"unpacks to over {MAX_UNPACK_RATIO} times its size; unpack it yourself"
            raise InputError(cause, self._path)

    def _metered(self, content: Any, name: str, layer: int) -> Any:
        return io.BufferedReader(_Metered(content, name, self, layer), 1 << 16)

    @contextmanager
    def _seekable(self, stream: Any, layer: int) -> Iterator[Any]:
        if layer == 0:
            yield stream
            return
        with TemporaryFile(dir=self._scratch) as copy:
            shutil.copyfileobj(stream, copy)
            copy.seek(0)
            yield copy

    def _tar_members(self, stream: Any, outer: str, layer: int) -> Iterator[Document | Skip]:
        try:
            with tarfile.open(fileobj=stream, mode="r:") as archive:
                while member := archive.next():
                    archive.members.clear()  # type: ignore[attr-defined]  # keeps memory flat
                    self.count(layer, tarfile.BLOCKSIZE + member.size)
                    inner = _member_name(member.name.encode("utf-8", "surrogateescape"))
                    name = f"{outer}/{inner}"
                    if member.isdir():
                        continue
                    if skip := skip_by_name(PurePosixPath(inner), name):
                        yield skip
                    elif member.isfile():
                        content = _Metered(archive.extractfile(member), name)
                        yield from self.open(io.BufferedReader(content), name, layer + 1)
                    else:
                        yield Skip(name, "not a regular file")
                # tarfile takes a cut or damaged header for the end. Reading on also checks the CRC.
                cut = stream.tell() < archive.offset + tarfile.BLOCKSIZE
                if cut or stream.read(BLOCK_BYTES).strip(b"\0"):
                    raise tarfile.ReadError
        except tarfile.TarError:
            raise InputError(_DAMAGED, outer) from None

    def _zip_members(self, stream: Any, outer: str, layer: int) -> Iterator[Document | Skip]:
        try:
            with zipfile.ZipFile(stream) as archive:
                # zipfile reads no more of a member than its stated size.
                self.count(layer, sum(member.file_size for member in archive.infolist()))
                if form := _office_form(archive.namelist()):
                    yield Document(outer, _suffix(outer), stream, form)
                    return
                if _is_other_office(archive.namelist(), outer):
                    yield Skip(outer, OTHER_OFFICE)
                    return
                for member in archive.infolist():
                    inner = member.filename
                    if not member.flag_bits & _ZIP_UTF8_NAME:
                        with suppress(UnicodeError):
                            inner = _member_name(inner.encode("cp437"))
                    name = f"{outer}/{inner}"
                    if member.is_dir():
                        continue
                    if skip := skip_by_name(PurePosixPath(inner), name):
                        yield skip
                    elif member.flag_bits & _ZIP_ENCRYPTED:
                        yield Skip(name, "locked with a password; unpack it yourself")
                    else:
                        with archive.open(member) as content:
                            reader = io.BufferedReader(_Metered(content, name))
                            yield from self.open(reader, name, layer + 1)
        except NotImplementedError:
            raise InputError("packed by a rare method; unpack it yourself", outer) from None
        except (zipfile.BadZipFile, UnicodeError):
            raise InputError(_DAMAGED, outer) from None


class _Metered(io.RawIOBase):
    """Names the file when its content is damaged, and counts what it unpacks to."""

    def __init__(
        self, content: Any, name: str, unpacker: _Unpacker | None = None, layer: int = 0
    ) -> None:
        self._content, self._name = content, name
        self._unpacker, self._layer = unpacker, layer

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._content.tell()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        try:
            return self._content.seek(offset, whence)
        except _DAMAGE:
            raise InputError(_DAMAGED, self._name) from None

    def readinto(self, buffer: Any) -> int:
        try:
            size = self._content.readinto(buffer)
        except _DAMAGE:
            raise InputError(_DAMAGED, self._name) from None
        if self._unpacker:
            self._unpacker.count(self._layer, size)
        return size


def _is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar\0", b"ustar ")


def _office_form(members: list[str]) -> str | None:
    """EXCEL or WORD, if a zip with these members is one. Word may write document2.xml."""
    if "[Content_Types].xml" not in members:
        return None
    parts = (member.removesuffix(".xml").rstrip("0123456789") for member in members)
    return next((_OFFICE_PARTS[part] for part in parts if part in _OFFICE_PARTS), None)


def _is_other_office(members: list[str], name: str) -> bool:
    """A zip of office files may be named a.docx.zip."""
    named = PurePosixPath(name).suffix.lower() in _OFFICE_SUFFIXES
    return named or "[Content_Types].xml" in members or {"mimetype", "content.xml"} <= {*members}


def _suffix(name: str) -> str:
    suffixes = name.rpartition("/")[2].lower().split(".")[1:]
    return next((f".{s}" for s in reversed(suffixes) if f".{s}" not in PACKED_SUFFIXES), "")


def _member_name(raw: bytes) -> str:
    """Archives made on Japanese Windows have CP932 names, and do not say so."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp932", "replace")
