"""Functions with which kernels write UTF-8 at `out[at]`. Each returns the position after it."""

import numpy as np

from costbuilder.kernels import inline
from costbuilder.lexicon.arrays import Strings

MAX_CODE_BYTES = 4
_MINUS, _ZERO = b"-0"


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
def put_string(out: np.ndarray, at: int, strings: Strings, index: int) -> int:
    """Write one of the packed strings."""
    for source in range(strings.offsets[index], strings.offsets[index + 1]):
        at = put_byte(out, at, strings.data[source])
    return at


@inline
def put_number(out: np.ndarray, at: int, number: int) -> int:
    """Write an integer in decimal."""
    if number < 0:
        at, number = put_byte(out, at, _MINUS), -number
    place = 1
    while place * 10 <= number:
        place *= 10
    while place:
        at = put_byte(out, at, _ZERO + number // place % 10)
        place //= 10
    return at
