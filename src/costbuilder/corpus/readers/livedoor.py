"""The livedoor news corpus: one article a file, after its address and its date."""

import re
from itertools import chain

from costbuilder.corpus.readers.source import Content, Source, one_document

_HEADER = re.compile(r"https?://\S+\n\d{4}-\d\d-\d\dT[\d:+\-Z]+(?:\n|\Z)")


def read(source: Source) -> Content | None:
    """Read a livedoor article without its header."""
    if not (header := _HEADER.match(source.head)):
        return None
    first = next(source.blocks)[header.end() :]
    return Content("livedoor", one_document(chain([first], source.blocks)))
