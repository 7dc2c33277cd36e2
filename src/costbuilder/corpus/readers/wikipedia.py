"""Wikipedia's articles as wikiextractor writes them, each between <doc> and </doc>."""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from costbuilder.corpus.readers.source import (
    Content,
    Header,
    Passage,
    Source,
    one_document,
    passage_of,
)
from costbuilder.errors import InputError
from costbuilder.text.batches import batched
from costbuilder.text.decoding import BLOCK_BYTES
from costbuilder.text.tables import lines_of

_DUMP = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<mediawiki[\s>]")
# A title may hold quotation marks, which are not escaped.
_OPENING = re.compile(
    r'\s*<doc id="([^"]*)"(?: revid="[^"]*")? url="([^"]*)" title="(.*)">[ \t]*\n'
)
_CLOSING = "</doc>"
_ESCAPE = re.compile("&(?:amp|lt|gt|quot);")
# What --links keeps, and the tags that wikiextractor does not know.
_LEFT_OVER = re.compile(r'<a href="[^"<>]*">|</a>|</?(?:templatestyles|br|onlyinclude)\b[^<>]*>')


def read(source: Source) -> Content | None:
    """Read the output of wikiextractor, with a document for each article. Refuse a raw dump."""
    if _DUMP.match(source.head):
        cause = (
            "a Wikipedia dump, full of wiki markup; run wikiextractor on it, and give its output"
        )
        raise InputError(cause, source.name)
    if not _OPENING.match(source.head):
        return None
    return Content("wikiextractor", _articles(source.blocks))


def _articles(blocks: Iterable[str]) -> Iterator[Passage]:
    for header, lines in groupby(_lines(blocks), lambda line: line[0]):
        groups = batched(lines, lambda line: len(line[1]) + 1, BLOCK_BYTES)
        passages = (
            passage_of([one[1] for one in some], [one[2] for one in some]) for some in groups
        )
        yield from one_document(passages, header)


def _lines(blocks: Iterable[str]) -> Iterator[tuple[Header, str, int]]:
    """Each line of text, with its article's header and its number."""
    header = Header()
    for number, line in enumerate(lines_of(blocks), 1):
        if found := _OPENING.match(line.lstrip("\ufeff")):
            fields = {"id": found[1], "url": found[2], "title": _unescaped(found[3])}
            header = Header(number, None, fields)
        elif line.strip() not in ("", _CLOSING):
            yield header, _LEFT_OVER.sub("", _unescaped(line[:-1])), number


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: html.unescape(found[0]), text)
