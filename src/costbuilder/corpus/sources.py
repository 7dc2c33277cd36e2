"""Finding the files of a corpus: by name, in folders and by glob."""

import glob
import logging
import os
from collections.abc import Container, Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from costbuilder.errors import InputError

_NOTICES = {"LICENSE", "LICENCE", "README", "CHANGES", "COPYING"}
_SYSTEM_FILES = {"__MACOSX", "Thumbs.db", "desktop.ini"}
_PAGE_PARTS = "_files"
_SIGNS_OF_RESULTS = ("work/sentences/*/*.files.json", "work/plan.json")


class Skip(NamedTuple):
    """Something left out of the corpus. `level` is how loudly to say so."""

    name: str
    reason: str
    level: int = logging.WARNING


def is_url(text: str) -> bool:
    """Tell whether a corpus is named by an HTTP or HTTPS address."""
    return text.lower().startswith(("http://", "https://"))


def is_glob(path: str | Path) -> bool:
    """Tell whether a path is a glob. An existing file with brackets in its name is not."""
    return glob.escape(str(path)) != str(path) and not os.path.lexists(path)


def find_files(
    corpus: Iterable[str | Path], results: Path | None = None, downloads: Container[Path] = ()
) -> list[Path | Skip]:
    """List each file once, in a fixed order.

    Folders and globs pass over `results`. `downloads` are listed even if they are not there yet.
    """
    seen = {os.path.realpath(results)} if results else set()
    found: list[Path | Skip] = []
    for path in map(Path, corpus):
        try:
            if path in downloads:
                found += [path] * (path not in found)
                continue
            if is_glob(path):
                found.extend(_walk_all(_matches(path, results), seen))
                continue
            path.stat()
            if not (path.is_dir() or path.is_file()):
                raise InputError("the corpus must be a file or a folder", path)
            found.extend(_walk(path, seen))
        except OSError as error:
            raise InputError(error.strerror or "cannot be read", error.filename) from None
    return found


def skip_by_name(inner: PurePosixPath, name: str) -> Skip | None:
    """Say why a file is no part of the corpus, if its name shows that.

    `inner` is the path within a folder or an archive.
    """
    if any(part.startswith(".") and part != ".." for part in inner.parts):
        return Skip(name, "hidden")
    if not _SYSTEM_FILES.isdisjoint(inner.parts):
        return Skip(name, "a file of the operating system")
    if inner.stem in _NOTICES:
        return Skip(name, "a notice, not an article", logging.INFO)
    return None


def _matches(pattern: Path, results: Path | None) -> list[Path]:
    paths = map(Path, sorted(glob.glob(str(pattern), recursive=True)))
    ours = results.resolve() if results else None
    matches = [path for path in paths if not (ours and path.resolve().is_relative_to(ours))]
    if not matches:
        raise InputError("no file matches this", pattern)
    return matches


def _walk(path: Path, seen: set[str]) -> Iterator[Path | Skip]:
    real = os.path.realpath(path)
    if real in seen:
        return
    seen.add(real)
    if path.is_file():
        yield path
    elif path.is_dir():
        yield from _walk_all(sorted(path.iterdir()), seen)
    else:
        yield Skip(str(path), "not a regular file")


def _walk_all(paths: Iterable[Path], seen: set[str]) -> Iterator[Path | Skip]:
    for path in paths:
        if skip := skip_by_name(PurePosixPath(path.name), str(path)):
            yield skip
        elif _belongs_to_page(path):
            yield Skip(str(path), "the pictures and scripts of a saved page", logging.INFO)
        elif _holds_results(path) and os.path.realpath(path) not in seen:
            yield Skip(str(path), "the results of another run")
        else:
            yield from _walk(path, seen)


def _holds_results(path: Path) -> bool:
    return os.path.isdir(path / "work") and any(any(path.glob(sign)) for sign in _SIGNS_OF_RESULTS)


def _belongs_to_page(path: Path) -> bool:
    """A browser saves a.html with a folder a_files."""
    page = str(path).removesuffix(_PAGE_PARTS)
    return page != str(path) and any(os.path.isfile(page + end) for end in (".html", ".htm"))
