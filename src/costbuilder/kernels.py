"""How hot loops are compiled.

Kernels allocate nothing: their callers pass every buffer in. That lets Numba's reference counting
be switched off, which otherwise costs more than the work in a small function.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from costbuilder.cache import cache_folder, code_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_settings: Any = numba.config
_njit: Any = numba.njit
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep its machine code in the cache folder."""
    # Numba notices neither a change to a callee in another file nor the bounds-check setting,
    # so both go into the folder's name.
    name = code_digest(function.__module__) + ("-checked" if _settings.BOUNDSCHECK else "")
    former = _settings.CACHE_DIR
    _settings.CACHE_DIR = str(cache_folder() / "kernels" / name)
    try:
        return cast(Function, _njit(cache=True, **_OPTIONS)(function))
    finally:
        _settings.CACHE_DIR = former


def step(function: Function) -> Function:
    """Compile a part of a kernel. It is inlined, and only compiled code can call it."""
    return cast(Function, _njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))
