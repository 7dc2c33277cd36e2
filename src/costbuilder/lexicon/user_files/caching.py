"""Keeps what was made of a large user dictionary in the cache folder."""

import os
from collections.abc import Callable

from costbuilder.cache import Arrays, cache_folder, cached_arrays

MAX_KEPT = 16


def cached_if_large(is_large: bool, name: Callable[[], str], build: Callable[[], Arrays]) -> Arrays:
    """Build arrays, or take them from the cache. A read-only cache makes that slow, not fail."""
    if not is_large:
        return build()
    folder, key = cache_folder(), name()
    if (folder / key).is_dir() or not folder.exists() or os.access(folder, os.W_OK):
        return cached_arrays(key, build, keep=MAX_KEPT)
    return build()
