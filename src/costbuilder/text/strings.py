"""Many strings in one array, as kernels read them. Importing this loads no compiler."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np


class Strings(NamedTuple):
    """Many strings in one UTF-8 array."""

    data: np.ndarray
    offsets: np.ndarray


def pack_strings(strings: Iterable[str]) -> Strings:
    """Pack strings into arrays that a kernel can read and the cache can store."""
    encoded = [string.encode("utf-8", "surrogatepass") for string in strings]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64).astype(np.int32)
    return Strings(np.frombuffer(bytearray(b"".join(encoded)), np.uint8), offsets)


def unpack_strings(strings: Strings) -> list[str]:
    """Decode all the packed strings."""
    data, offsets = strings.data.tobytes(), strings.offsets.tolist()
    return [data[start:end].decode() for start, end in pairwise(offsets)]


def string_at(strings: Strings, index: int) -> str:
    """Decode one of the packed strings."""
    return strings.data[strings.offsets[index] : strings.offsets[index + 1]].tobytes().decode()
