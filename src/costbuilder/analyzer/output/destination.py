"""Where `analyze` and `parse` write: to standard output, or to the file that `--out` names."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from costbuilder.atomic import atomic_path
from costbuilder.errors import InputError

_STANDARD_INPUT, _STANDARD_OUTPUT = 0, 1
_PARQUET = b"PAR1"
# How the files that we store begin: tables, cases, treebanks and models.
_STORED = (_PARQUET, b"SQLite format 3\0", b"PK\3\4")


def check_destination(out: str | None, format_name: str, inputs: Iterable[str]) -> None:
    """Refuse, before any work, an `--out` that would lose a file. The input - is standard input."""
    if out is None or out == "-":
        if format_name == "parquet":
            raise InputError("--format parquet needs --out FILE")
        return
    if not out or out.endswith(os.sep) or os.path.isdir(out):
        raise InputError("is a folder; --out needs a file's name", out or ".")
    if not os.path.isfile(out):
        return
    places = [Path(out), *Path(out).resolve().parents]
    for name in inputs:
        if any(_same(place, _STANDARD_INPUT if name == "-" else name) for place in places):
            raise InputError("is one of the inputs; give --out another name", out)
    with open(out, "rb") as file:
        start = file.read(max(map(len, _STORED)))
    if format_name == "parquet" and start and not start.startswith(_PARQUET):
        raise InputError("is not a Parquet file, so Parquet does not replace it", out)
    if format_name != "parquet" and start.startswith(_STORED):
        raise InputError(f"is not a text file, so {format_name} does not replace it", out)


def write_output(parts: Iterable[Any], format_name: str, out: str | None) -> None:
    """Write what `render` gave for each block. A file appears whole, or not at all."""
    with _opened(out) as file:
        if format_name == "parquet":
            from costbuilder.analyzer.output.word_table import write_parquet

            write_parquet(parts, file)
            return
        for data in parts:
            file.write(data)
            file.flush()


@contextmanager
def _opened(out: str | None) -> Iterator[IO[bytes]]:
    if out is None or out == "-" or _same(out, _STANDARD_OUTPUT):
        yield sys.stdout.buffer
    elif os.path.exists(out) and not os.path.isfile(out):  # a pipe or a device
        with open(out, "wb") as file:
            yield file
    else:
        target = os.path.realpath(out) if os.path.islink(out) else out
        with atomic_path(target) as draft, draft.open("wb") as file:
            yield file


def _same(one: str | Path, other: str | int) -> bool:
    with suppress(OSError):
        return os.path.samestat(os.stat(one), os.stat(other))
    return False
