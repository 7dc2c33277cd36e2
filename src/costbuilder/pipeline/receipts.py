"""Proof that we wrote a file, without which it is never deleted or replaced.

A receipt is an empty hidden file beside the file, with a digest of the file's content in its name.
It is made before the file gets its name, so a run that is killed leaves no file of ours without
one. A file that has been edited since no longer fits its receipt.
"""

import hashlib
import os
import shutil
from collections.abc import Container, Iterable
from contextlib import suppress
from pathlib import Path

from costbuilder.atomic import DRAFT, not_written, owner_of, signed, sync

RECEIPT = "written"

_PARQUET_END = 1 << 16


def is_ours(path: Path) -> bool:
    """Whether the file is there, and just as we wrote it."""
    try:
        return path.is_file() and not path.is_symlink() and _receipt(path, path).is_file()
    except OSError:
        return False


def receipts_for(path: Path) -> list[Path]:
    """The receipts of whatever we have written under this name."""
    return [one for one in path.parent.glob(f".*.{RECEIPT}") if owner_of(one, RECEIPT) == path]


def adopt(path: Path) -> None:
    """Give a receipt to a file that is known to be ours in some other way."""
    _receipt(path, path).touch()


def commit(draft: Path, target: Path) -> None:
    """Put a finished draft in its place, with its receipt."""
    try:
        former = _receipt(target, target) if target.is_file() else None
        sync(draft)
        (receipt := _receipt(draft, target)).touch()
        draft.replace(target)
        if former and former != receipt:
            former.unlink(missing_ok=True)
    except OSError as error:
        raise not_written(error, target) from None


def remove_drafts(folders: Iterable[Path]) -> None:
    """Delete what a killed run was still writing."""
    for draft in (one for folder in folders for one in folder.glob(f".*.{DRAFT}")):
        if owner_of(draft, DRAFT):
            with suppress(FileNotFoundError):
                shutil.rmtree(draft) if draft.is_dir() else draft.unlink()


def remove_ours(folder: Path, kept: Container[Path] = ()) -> None:
    """Delete a folder's files that are ours and not `kept`, and the receipts that fit nothing."""
    removed = False
    for receipt in list(folder.glob(f".*.{RECEIPT}")):
        owner = owner_of(receipt, RECEIPT)
        if owner is None or receipt.stat().st_size or (owner in kept and owner.exists()):
            continue
        if is_ours(owner):
            owner.unlink()
        receipt.unlink()
        removed = True
    if removed:
        with suppress(OSError):  # it has other files
            folder.rmdir()


def _receipt(content: Path, target: Path) -> Path:
    with content.open("rb") as file:
        if target.suffix in (".parquet", ".arrow"):
            # These may be large, and are never edited in place. A rewrite changes their ends.
            size, start = os.fstat(file.fileno()).st_size, file.read(_PARQUET_END)
            file.seek(max(size - _PARQUET_END, 0))
            state = hashlib.sha256(b"%d " % size + start + file.read())
        else:
            state = hashlib.file_digest(file, "sha256")
    return signed(target, state.hexdigest()[:16], RECEIPT)
