"""A user's dictionary: a table of words, each with its part of speech, reading and lemma."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np

from costbuilder.cache import Arrays
from costbuilder.digests import code_digest, digest
from costbuilder.lexicon.user_files.caching import cached_if_large
from costbuilder.lexicon.user_files.layouts import read_listings
from costbuilder.lexicon.user_files.remarks import Remarks
from costbuilder.lexicon.user_files.words import UserWord, make_words
from costbuilder.text.tables import table_bytes, table_text
from costbuilder.text.workbooks import may_be_workbook

__all__ = ["UserDictionary", "UserWord", "read_user_dictionary"]

MIN_CACHED_BYTES = 1 << 15


@dataclass(frozen=True)
class UserDictionary:
    """A user's words, with a digest by which two dictionaries are compared."""

    digest: str
    words: Sequence[UserWord] = field(compare=False, repr=False)


def read_user_dictionary(path: str | PathLike[str]) -> UserDictionary:
    """Read a user dictionary, and warn once of what was left out. A bad row raises InputError.

    A large one is read once, and after that found in the cache by its bytes.
    """
    data, name, was_cached = table_bytes(path), str(path), True

    def read() -> Arrays:
        nonlocal was_cached
        was_cached = False
        return _read(data, name)

    stored = cached_if_large(
        len(data) >= MIN_CACHED_BYTES,
        lambda: f"user-words-{digest(code_digest(__name__, whole=True), data)}",
        read,
    )
    if was_cached and stored["has_broken_bytes"]:
        table_text(data, name)  # for its warnings
    if remarks := _text(stored["remarks"]):
        logging.getLogger(__name__).warning("%s: %s", name, remarks)
    return UserDictionary(_text(stored["digest"]), _Words(stored["words"], int(stored["count"])))


def _read(data: bytes, name: str) -> Arrays:
    remarks = Remarks()
    text = table_text(data, name, warn=remarks.of_file)
    words = make_words(read_listings(text, name, remarks), name, remarks)
    return {
        "words": _array("\n".join(map("\t".join, words))),
        "count": np.array(len(words)),
        "digest": _array(digest(repr(words))),
        "remarks": _array(str(remarks)),
        "has_broken_bytes": np.array("\ufffd" in text and not may_be_workbook(data)),
    }


def _array(text: str) -> np.ndarray:
    return np.frombuffer(text.encode("utf-8", "replace"), np.uint8)


def _text(array: np.ndarray) -> str:
    return array.tobytes().decode()


class _Words(Sequence[UserWord]):
    """Words that stay packed until they are needed, which they are not once they are compiled."""

    def __init__(self, packed: np.ndarray, count: int) -> None:
        self._packed, self._count = packed, count

    @cached_property
    def _unpacked(self) -> list[UserWord]:
        lines = _text(self._packed).split("\n")[: self._count]
        return [UserWord(*line.split("\t")) for line in lines]

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return self._unpacked[index]

    def __iter__(self) -> Iterator[UserWord]:
        return iter(self._unpacked)
