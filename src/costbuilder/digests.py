"""Digests of data and of our own code, which name what is cached and tell when it is stale."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
SHIPPED = PACKAGE / "shipped"

_IMPORT = re.compile(
    r"^( *)(?:from (costbuilder[\w.]*) import (\([^)]*|.*)|import (costbuilder[\w.]*))",
    re.MULTILINE,
)
_DATA_SUFFIXES = {".yaml", ".toml", ".tsv", ".txt", ".xz", ".html", ".css", ".js"}


def digest(*parts: bytes | str) -> str:
    """Sixteen hexadecimal digits that stand for the parts, and for where each ends."""
    state = hashlib.sha256()
    for part in parts:
        data = part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part
        state.update(len(data).to_bytes(8, "little") + data)
    return state.hexdigest()[:16]


@cache
def code_digest(source: str | Path, *, whole: bool = False) -> str:
    """Digest a module, or a script given by its path, with the files of `source_files`."""
    return digest(*map(_content, source_files(source, whole=whole)))


@cache
def shipped_digest() -> str:
    """Digest the tables and models that come with the package."""
    return digest(*map(Path.read_bytes, sorted(SHIPPED.glob("[!.]*"))))


def source_files(source: str | Path, *, whole: bool = False) -> list[Path]:
    """A module's file, and those of our modules that it imports at its top, however indirectly.

    That is all that a kernel can see. `whole` adds what plain Python can: imports inside
    functions, and the data files that lie beside any of the modules or in a data/ folder there.
    """
    first = source if isinstance(source, Path) else _file_of(source)
    found: set[Path] = set()
    waiting = [first]
    while waiting:
        imported = {file for file, at_top in _imports(waiting.pop()) if at_top or whole} - found
        found |= imported
        waiting += imported
    if whole:
        folders = {file.parent for file in (first, *found) if PACKAGE in file.parent.parents}
        found.update(*map(_data_files, folders))
    return [first, *sorted(found - {first})]


def _file_of(module: str) -> Path:
    return PACKAGE.parent / f"{module.replace('.', '/')}.py"


@cache
def _content(file: Path) -> bytes:
    return file.read_bytes()


@cache
def _imports(file: Path) -> list[tuple[Path, bool]]:
    """Each module that a file imports, and whether it does so at its top."""
    found = []
    for indent, origin, members, module in _IMPORT.findall(_content(file).decode()):
        if (path := _file_of(origin or module)).is_file():
            found.append((path, not indent))
        else:  # a package, whose members may be modules
            paths = (_file_of(f"{origin}.{name}") for name in re.findall(r"\w+", members))
            found += [(path, not indent) for path in paths if path.is_file()]
    return found


def _data_files(folder: Path) -> list[Path]:
    files = (*folder.glob("[!.]*"), *folder.glob("data/[!.]*"))
    return [file for file in files if file.suffix in _DATA_SUFFIXES]
