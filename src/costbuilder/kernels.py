"""How hot loops are compiled.

Kernels allocate nothing: their callers pass every buffer in. That lets Numba's reference counting
be switched off, which otherwise costs more than the work in a small function. The switch, `_nrt`,
and a kernel's `_cache` are private to Numba, so pyproject.toml admits only the releases that we
have tested.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from costbuilder.cache import cache_folder, unwritable
from costbuilder.digests import code_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_settings: Any = numba.config
_njit: Any = numba.njit
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class CacheLocator:
    """Tells Numba where a kernel's machine code is kept.

    Its own locators miss a change to a callee in another file and to the bounds-check setting,
    and refuse a folder that is read-only, even if it holds all that is needed.
    """

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        name = code_digest(function.__module__) + ("-checked" if _settings.BOUNDSCHECK else "")
        self._folder, self._py_file = cache_folder() / "kernels" / name, file

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "CacheLocator":
        return cls(function, file)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return numba.__version__


class _Cache(FunctionCache):
    """Numba's cache of one kernel, which says where it failed to write, and what to do."""

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            raise unwritable(error, cache_folder()) from None


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep its machine code in the cache folder."""
    former = _settings.CACHE_LOCATOR_CLASSES
    _settings.CACHE_LOCATOR_CLASSES = f"{__name__}.{CacheLocator.__name__}"
    try:
        dispatcher = _njit(**_OPTIONS)(function)
        dispatcher._cache = _Cache(function)
        return cast(Function, dispatcher)
    finally:
        _settings.CACHE_LOCATOR_CLASSES = former


def inline(function: Function) -> Function:
    """Compile a part of a kernel. It is inlined, and only compiled code can call it."""
    return cast(Function, _njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))
