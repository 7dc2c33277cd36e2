"""Finding the text column of a file that has one document a record, whatever its format."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

from costbuilder.corpus.readers.source import Content
from costbuilder.errors import InputError

SAMPLE_RECORDS = 200
TEXT_NAMES = {"text", "body", "content", "article", "sentence", "本文", "記事", "テキスト"}

_MAX_KEY_LEVELS = 8
_JAPANESE = re.compile("[ぁ-ヿ一-鿿ｦ-ﾟ]")
_SURROGATE = re.compile("[\ud800-\udfff]")

Key = tuple[str, ...]


def read_records(form: str, records: Iterator[Any], name: str, wanted: Sequence[str]) -> Content:
    """Take each record's text from the `wanted` columns, or else from the likeliest one."""
    sample = list(islice(records, SAMPLE_RECORDS))
    japanese: Counter[Key] = Counter()
    for record in sample:
        for key, text in _fields(record, ()):
            japanese[key] += len(_JAPANESE.findall(text))
    known = {".".join(key): key for key in japanese}
    if sample and (missing := [column for column in wanted if column not in known]):
        columns = ", ".join(list(known)[:20])[:300] or "none"
        raise InputError(f"no text column {missing[0]!r}; the columns are: {columns}", name)
    keys = [known[column] for column in wanted if sample] or _guess(japanese)
    texts = (_text(record, keys) for record in chain(sample, records))
    column = " and ".join(".".join(key) or "(each value)" for key in keys)
    layout = f"{form}, column {column}" if column else ""
    return Content(layout, ((text, 1) for text in texts if text.strip()))


def _guess(japanese: Counter[Key]) -> list[Key]:
    """The column with the most Japanese, or one named like text that has a fair part of that."""
    most = max(japanese.values(), default=0)
    likely = [key for key, count in japanese.most_common() if 2 * count >= most > 0]
    return ([key for key in likely if key and key[-1].lower() in TEXT_NAMES] or likely)[:1]


def _fields(value: Any, key: Key, depth: int = 0) -> Iterator[tuple[Key, str]]:
    """Each string in a record. The items of a list share its key."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict) and depth < _MAX_KEY_LEVELS:
        for part, item in value.items():
            yield from _fields(item, (*key, part), depth + 1)
    elif isinstance(value, list) and depth < _MAX_KEY_LEVELS:
        for item in value:
            yield from _fields(item, key, depth + 1)


def _text(record: Any, keys: list[Key]) -> str:
    fields = list(_fields(record, ()))
    text = "".join(f"{text}\n" for key in keys for found, text in fields if found == key)
    return _SURROGATE.sub("\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))
