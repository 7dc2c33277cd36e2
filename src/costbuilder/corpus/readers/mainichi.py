"""The Mainichi Shimbun CD-ROM: each line starts with a tag that names its field."""

import re
from collections.abc import Iterable, Iterator

from costbuilder.corpus.readers.source import Content, Source

_TAG = re.compile(r"[＼\\][A-ZＡ-Ｚ][A-Z0-9Ａ-Ｚ０-９][＼\\]")
_TEXT = re.compile(r"^[＼\\][TＴ][12１２][＼\\](.*\n)", re.MULTILINE)
_ARTICLE = re.compile(r"^[＼\\](?:ID|ＩＤ)[＼\\]", re.MULTILINE)


def read(source: Source) -> Content | None:
    """Read the headlines and body text of a Mainichi file."""
    return Content("Mainichi", _texts(source.blocks)) if _is_mainichi(source.head) else None


def _is_mainichi(head: str) -> bool:
    lines = [line for line in head[:4000].split("\n") if line.strip()][:20]
    return 2 * sum(bool(_TAG.match(line)) for line in lines) > len(lines)


def _texts(blocks: Iterable[str]) -> Iterator[tuple[str, int]]:
    """Each block's headlines and body text, and how many articles start in it."""
    for block in blocks:
        yield "".join(_TEXT.findall(block)), len(_ARTICLE.findall(block))
