"""Digests of what a stage's result depends on. Snakemake itself sees no imported module."""

import re
from functools import cache
from pathlib import Path

from costbuilder.cache import PACKAGE, digest

_IMPORT = re.compile(
    r"^ *(?:from (costbuilder[\w.]*) import (\([^)]*|.*)|import (costbuilder[\w.]*))", re.MULTILINE
)
_DATA_SUFFIXES = {".yaml", ".toml", ".json", ".tsv", ".txt", ".html", ".css", ".js"}


def script_fingerprint(script: Path) -> str:
    """Digest a script, our modules that it imports even lazily, and their packages' data files."""
    return digest(*(path.read_bytes() for path in script_sources(script)))


def script_sources(script: Path) -> list[Path]:
    modules: set[Path] = set()
    waiting = [script]
    while waiting:
        imported = _imported_files(waiting.pop()) - modules
        modules |= imported
        waiting.extend(imported)
    data = {
        path
        for package in {module.parent for module in modules} - {PACKAGE}
        for path in package.rglob("*")
        if path.suffix in _DATA_SUFFIXES
        # The rules in use count by their text; the other bundled ones do not count at all.
        and path.parent.name != "pattern_rules"
        and not path.name.startswith(".")
        and "bundle" not in path.relative_to(package).parts
    }
    return [script, *sorted(modules | data)]


def stamp(file: Path) -> str:
    """Changes when the file does, and takes no reading."""
    status = file.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


@cache
def _imported_files(source: Path) -> set[Path]:
    names = []
    for package, members, module in _IMPORT.findall(source.read_text("utf-8")):
        names += [package or module, *(f"{package}.{name}" for name in re.findall(r"\w+", members))]
    paths = (PACKAGE.parent / f"{name.replace('.', '/')}.py" for name in names)
    return {path for path in paths if path.is_file()}
