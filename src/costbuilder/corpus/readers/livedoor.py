"""The livedoor news corpus: one article a file, after its address and its date."""

import re
from itertools import chain

from costbuilder.corpus.dates import parse_date
from costbuilder.corpus.readers.source import Content, Header, Source, line_by_line, one_document

_HEADER = re.compile(r"(https?://\S+)[ \t]*\n(\d{4}-\d\d-\d\d)T[\d:+\-Z]+[ \t]*(?:\n|\Z)")


def read(source: Source) -> Content | None:
    """Read a livedoor article without its header. Its first line is its title."""
    if not (found := _HEADER.match(source.head)):
        return None
    first = next(source.blocks)[found.end() :]
    header = Header(1, parse_date(found[2]), {"title": first.partition("\n")[0], "url": found[1]})
    return Content("livedoor", one_document(line_by_line(chain([first], source.blocks), 3), header))
