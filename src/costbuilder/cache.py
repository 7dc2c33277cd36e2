"""The user's cache folder: compiled dictionaries, tables and kernels."""

import io
import os
import re
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from costbuilder.errors import InputError

_CONTENTS = "contents.txt"
_DAMAGED = "this cache folder is damaged; delete it and run again"

Arrays = Mapping[str, np.ndarray]


def cache_folder() -> Path:
    """The folder that COSTBUILDER_CACHE names, or the system's usual one."""
    if chosen := os.environ.get("COSTBUILDER_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("costbuilder")


def unwritable(error: OSError, folder: Path) -> InputError:
    """What to tell a user whose cache folder cannot take something new."""
    cause = f"{error.strerror or error}; set COSTBUILDER_CACHE to a folder that can be written"
    return InputError(cause, folder)


def cached_arrays(name: str, build: Callable[[], Arrays], keep: int = 0) -> dict[str, Any]:
    """Memory-map the arrays kept under `name`. One process builds them; any others wait.

    `name` is `KIND-DIGEST`, which no user's file is called. With `keep`, a new one leaves only
    that many of its kind, the newest.
    """
    folder = cache_folder() / name
    try:
        if not folder.is_dir():
            _build_once(folder, build)
            if keep:
                _forget_old(folder, keep)
    except OSError as error:
        raise unwritable(error, folder) from None
    try:
        # Copy-on-write keeps the arrays writable, so kernels see one type wherever they came from.
        return {
            key: np.asarray(np.load(folder / f"{key}.npy", mmap_mode="c", allow_pickle=False))
            for key in (folder / _CONTENTS).read_text("utf-8").split()
        }
    except (FileNotFoundError, ValueError, EOFError):
        raise InputError(_DAMAGED, folder) from None
    except OSError as error:
        raise unwritable(error, folder) from None


def _forget_old(folder: Path, keep: int) -> None:
    kind = folder.name.rpartition("-")[0]
    with suppress(OSError):  # another process may be at the same work
        others = [path for path in folder.parent.glob(f"{kind}-*") if _is_ours(path, kind)]
        for old in sorted(others, key=lambda path: path.stat().st_mtime)[:-keep]:
            # Renamed first, so that no reader finds half a folder.
            shutil.rmtree(old.rename(f"{old}.old"))
            Path(f"{old}.lock").unlink()


def _is_ours(folder: Path, kind: str) -> bool:
    """Whether a folder holds the arrays that it lists and no more. Its parent may be a user's."""
    if folder.is_symlink() or not re.fullmatch(f"{kind}-[0-9a-f]{{16}}", folder.name):
        return False
    try:
        listed = {f"{key}.npy" for key in (folder / _CONTENTS).read_text("utf-8").split()}
        return bool(listed) and set(os.listdir(folder)) == {_CONTENTS, *listed}
    except (OSError, ValueError):
        return False


def _build_once(folder: Path, build: Callable[[], Arrays]) -> None:
    from filelock import FileLock

    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{folder}.lock"):
        if folder.is_dir():
            return
        arrays = build()
        draft = Path(f"{folder}.draft")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        try:
            for key, array in arrays.items():
                # Given a real file, NumPy drops the cause of a failed write.
                np.save(buffer := io.BytesIO(), array, allow_pickle=False)
                (draft / f"{key}.npy").write_bytes(buffer.getbuffer())
            (draft / _CONTENTS).write_text(" ".join(arrays), "utf-8")
            draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
