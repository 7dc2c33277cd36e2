"""`string_hash` of the lexicon, for text that a kernel holds as code points."""

import zlib

import numpy as np

from costbuilder.kernels import inline

_MASK = 0xFFFFFFFF
_CRC = np.array([zlib.crc32(bytes([byte]), _MASK) ^ _MASK for byte in range(256)], np.int64)


@inline
def hash_codes(state: int, codes: np.ndarray, start: int, end: int) -> int:
    """Carry on the CRC-32 `state`, which starts at 0, over the UTF-8 of these code points."""
    for index in range(start, end):
        state = hash_code(state, int(codes[index]))
    return state


@inline
def hash_code(state: int, code: int) -> int:
    """Carry on the CRC-32 `state` over one code point."""
    more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000)
    state = _feed(state ^ _MASK, (0xFF80 >> more) | (code >> (6 * more)) if more else code)
    for rest in range(more - 1, -1, -1):
        state = _feed(state, 0x80 | ((code >> (6 * rest)) & 0x3F))
    return state ^ _MASK


@inline
def _feed(state: int, byte: int) -> int:
    return _CRC[(state ^ byte) & 0xFF] ^ (state >> 8)


@inline
def mix(state: int, value: int) -> int:
    """Combine two hashes into 32 bits. Stored models depend on this formula."""
    return ((state * 0x01000193) ^ value) & _MASK
