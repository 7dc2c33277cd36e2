"""Writing a file so that readers see the former one or the whole new one, never a part."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from costbuilder.errors import InputError


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give a draft path to write to, which takes the place of `path` if the block succeeds."""
    target = Path(path)
    draft = target.parent / f".{target.name}.{os.urandom(4).hex()}.draft"
    try:
        if not target.parent.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        # Without this a power cut could leave the new name on an empty file.
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(target)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise InputError(f"cannot be written: {cause}", final_name(target)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def final_name(path: str | os.PathLike[str]) -> Path:
    """What a draft will be called. Drafts nest when several files are replaced together."""
    name = re.sub(r"^\.+(.+?)(?:\.[0-9a-f]{8}\.draft)+$", r"\1", Path(path).name)
    return Path(path).parent / name


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write text as UTF-8, atomically."""
    with atomic_path(path) as draft:
        draft.write_bytes(text.encode())
