"""Where a URL or a mail address ends. Each is one word, and no sentence ends inside it."""

import string

import numpy as np

from costbuilder.kernels import inline

# The limits of RFC 5321. They also bound the work that a word which is no address can cause.
LONGEST_MAILBOX = 64
LONGEST_DOMAIN = 255

_DEEPEST_BRACKETS = 2
_FULL_WIDTH_SHIFT = ord("Ａ") - ord("A")
_LOWER_CASE_BIT = 0x20
_AT, _DOT = ord("@"), ord(".")


def _ascii_set(members: str) -> np.ndarray:
    return np.array([chr(code) in members for code in range(128)])


def _codes(text: str) -> np.ndarray:
    return np.array([ord(character) for character in text])


_ALPHANUMERICS = string.ascii_letters + string.digits
_IS_LETTER = _ascii_set(string.ascii_letters)
_IS_ALPHANUMERIC = _ascii_set(_ALPHANUMERICS)
_IN_MAILBOX = _ascii_set(_ALPHANUMERICS + "._%+-")
_IN_LABEL = _ascii_set(_ALPHANUMERICS + "-")
_IN_URL = _ascii_set(_ALPHANUMERICS + "-._~:/?#[]@!$&'()*+,;=%|")
_ENDS_URL = _ascii_set(_ALPHANUMERICS + "-_~/#$&+=%)]")
_OPENS = _ascii_set("([")
_CLOSES = _ascii_set(")]")
_HTTP, _HTTPS, _FTP, _WWW = map(_codes, ("http://", "https://", "ftp://", "www."))


@inline
def address_end(chars: np.ndarray, at: int, stop: int) -> int:
    """Give the end of the URL or mail address that starts at `at`, or `at` if none does.

    An address is written all in ASCII or all in full-width forms. Sentence punctuation after it,
    and a bracket that does not pair up inside it, are left out.
    """
    if at >= stop:
        return at
    shift = _FULL_WIDTH_SHIFT if chars[at] > _FULL_WIDTH_SHIFT else 0
    if not _IS_ALPHANUMERIC[_ascii(chars, at, stop, shift)]:
        return at
    host = max(
        _prefix_end(chars, at, stop, shift, _HTTP),
        _prefix_end(chars, at, stop, shift, _HTTPS),
        _prefix_end(chars, at, stop, shift, _FTP),
        _prefix_end(chars, at, stop, shift, _WWW),
    )
    if host > at and _IS_ALPHANUMERIC[_ascii(chars, host, stop, shift)]:
        return _url_end(chars, host, stop, shift)
    return _mail_end(chars, at, stop, shift)


@inline
def _ascii(chars: np.ndarray, at: int, stop: int, shift: int) -> int:
    """The character as ASCII; NUL if it has no such form or lies past the end."""
    code = np.int64(chars[at]) - shift if at < stop else 0
    return int(code) if 0 < code < 128 else 0


@inline
def _prefix_end(chars: np.ndarray, at: int, stop: int, shift: int, prefix: np.ndarray) -> int:
    for index in range(len(prefix)):
        code = _ascii(chars, at + index, stop, shift)
        if (code | _LOWER_CASE_BIT if _IS_LETTER[code] else code) != prefix[index]:
            return at
    return at + len(prefix)


@inline
def _url_end(chars: np.ndarray, host: int, stop: int, shift: int) -> int:
    end = at = host
    depth = 0
    while _IN_URL[_ascii(chars, at, stop, shift)]:
        code = _ascii(chars, at, stop, shift)
        if _OPENS[code]:
            # Only so deep, or a long run of "www.a(" would be read again from each of its words.
            if depth == _DEEPEST_BRACKETS:
                break
            depth += 1
        elif _CLOSES[code]:
            if depth == 0:
                break
            depth -= 1
        at += 1
        if depth == 0 and _ENDS_URL[code]:
            end = at
    return end


@inline
def _mail_end(chars: np.ndarray, start: int, stop: int, shift: int) -> int:
    at = start
    while at - start < LONGEST_MAILBOX and _IN_MAILBOX[_ascii(chars, at, stop, shift)]:
        at += 1
    if _ascii(chars, at, stop, shift) != _AT:
        return start
    stop = min(stop, at + 1 + LONGEST_DOMAIN)
    end = start
    labels = 0
    while labels == 0 or _ascii(chars, at, stop, shift) == _DOT:
        label = at = at + 1
        while _IN_LABEL[_ascii(chars, at, stop, shift)]:
            at += 1
        if at == label:
            break
        labels += 1
        # A top-level domain starts with a letter: "10@1.5" is a price.
        if labels > 1 and _IS_LETTER[_ascii(chars, label, stop, shift)]:
            end = at
    return end
