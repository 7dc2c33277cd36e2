"""Writing a file so that readers see the former one or the whole new one, never a part."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from costbuilder.digests import digest
from costbuilder.errors import InputError

DRAFT = "draft"

_SIGNED = re.compile(r"\.(.*)\.([0-9a-f]+)[0-9a-f]{8}\.([a-z]+)", re.DOTALL)
_MAX_NAME = 60  # characters of up to three bytes, in a file's name of 255


def signed(path: Path, token: str, kind: str) -> Path:
    """Name a hidden companion of `path`. The name has a checksum, so no user's file has it."""
    name = path.name[:_MAX_NAME]
    return path.parent / f".{name}.{token}{digest(name, token, kind)[:8]}.{kind}"


def owner_of(path: Path, kind: str) -> Path | None:
    """The file whose companion of this kind `path` is, if `signed` gave it its name."""
    if (found := _SIGNED.fullmatch(path.name)) and found[3] == kind:
        owner = path.parent / found[1]
        return owner if signed(owner, found[2], kind) == path else None
    return None


def draft_of(path: Path) -> Path:
    """A new name beside `path`, under which to write it."""
    return signed(final_name(path), os.urandom(4).hex(), DRAFT)


def final_name(path: str | os.PathLike[str]) -> Path:
    """What a draft will be called. Any other file keeps its name."""
    return owner_of(Path(path), DRAFT) or Path(path)


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give a draft path to write to, which takes the place of `path` if the block succeeds."""
    target = Path(path)
    draft = draft_of(target)
    try:
        if not target.parent.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        sync(draft)
        draft.replace(target)
    except OSError as error:
        raise not_written(error, target) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def sync(path: Path) -> None:
    """Put a draft on the disk, or a power cut could leave its new name on an empty file."""
    with path.open("rb+") as written:
        os.fsync(written.fileno())


def not_written(error: OSError, path: Path) -> InputError:
    """What to tell the user when a file cannot be written."""
    cause = os.strerror(error.errno) if error.errno else str(error)
    return InputError(f"cannot be written: {cause}", final_name(path))


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write a text file in UTF-8, whole or not at all."""
    with atomic_path(path) as draft:
        draft.write_bytes(text.encode())


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """Give an empty folder for the block. It is a draft, so the next run clears one left behind."""
    folder = draft_of(parent / "scratch")
    folder.mkdir(parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
