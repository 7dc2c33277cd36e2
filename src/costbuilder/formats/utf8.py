"""How kernels write UTF-8. Each `put_` writes at `out[at]`, and returns the position after it."""

from collections.abc import Callable

import numba
import numpy as np

from costbuilder.kernels import inline
from costbuilder.text.strings import Strings

MAX_CODE_BYTES = 4
_MINUS, _ZERO = b"-0"
_WHITE_SPACE = np.array([chr(code).isspace() for code in range(ord("\u3000") + 2)])


def packed_characters(text: str) -> Strings:
    """Pack text a character to a string, so that `bytes_of` gives any span of it."""
    data = np.frombuffer(bytearray(text, "utf-8", "surrogatepass"), np.uint8)
    starts = np.flatnonzero((data & 0xC0) != 0x80)
    return Strings(data, np.append(starts, len(data)).astype(np.int32))


def white_space(codes: np.ndarray) -> np.ndarray:
    """Tell which code points are white space."""
    return _WHITE_SPACE.take(codes, mode="clip")


def written(write: Callable[[np.ndarray], int], room: int) -> np.ndarray:
    """Run a writer in ever larger buffers, until the size that it returns fits."""
    while (size := write(out := np.empty(room, np.uint8))) > room:
        room = max(2 * room, size)
    return out[:size]


@inline
def put_byte(out: np.ndarray, at: int, byte: int) -> int:
    """Write one byte."""
    out[at] = byte
    return at + 1


@inline
def put_code(out: np.ndarray, at: int, code: int) -> int:
    """Write one code point."""
    if code < 0x80:
        return put_byte(out, at, code)
    if code < 0x800:
        at = put_byte(out, at, 0xC0 | (code >> 6))
    else:
        if code < 0x10000:
            at = put_byte(out, at, 0xE0 | (code >> 12))
        else:
            at = put_byte(out, at, 0xF0 | (code >> 18))
            at = put_byte(out, at, 0x80 | ((code >> 12) & 0x3F))
        at = put_byte(out, at, 0x80 | ((code >> 6) & 0x3F))
    return put_byte(out, at, 0x80 | (code & 0x3F))


@inline
def put_codes(out: np.ndarray, at: int, codes: np.ndarray, start: int, end: int) -> int:
    """Write the code points `codes[start:end]`."""
    for index in range(start, end):
        at = put_code(out, at, codes[index])
    return at


@inline
def put_bytes(out: np.ndarray, at: int, data: np.ndarray) -> int:
    """Write bytes as they are."""
    target = out[at:]
    for index in range(len(data)):
        target[index] = data[index]
    return at + len(data)


# Without reference counts a function may not return a slice, so Numba pastes this one in.
@numba.njit(inline="always")
def bytes_of(strings: Strings, first: int, stop: int) -> np.ndarray:
    """The bytes of the packed strings from `first` up to `stop`."""
    return strings.data[strings.offsets[first] : strings.offsets[stop]]


@inline
def put_string(out: np.ndarray, at: int, strings: Strings, index: int) -> int:
    """Write one of the packed strings."""
    return put_bytes(out, at, bytes_of(strings, index, index + 1))


@inline
def put_number(out: np.ndarray, at: int, number: int) -> int:
    """Write an integer in decimal."""
    if number < 0:
        at, number = put_byte(out, at, _MINUS), -number
    stop, rest = at + 1, number // 10
    while rest:
        stop, rest = stop + 1, rest // 10
    for place in range(stop - 1, at - 1, -1):
        out[place], number = _ZERO + number % 10, number // 10
    return stop
