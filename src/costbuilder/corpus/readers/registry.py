"""The layouts of text file that a corpus may hold.

To add one, write a module beside this with a function `read(source)`, which returns None for a
file of another kind, and list that function in `READERS`.
"""

from collections.abc import Callable

from costbuilder.corpus.readers import (
    aozora,
    delimited,
    html,
    json,
    livedoor,
    mainichi,
    plain,
    wikipedia,
)
from costbuilder.corpus.readers.source import Content, Source

# The first that takes a file reads it. containers.py tells Parquet, Excel and Word apart.
READERS: tuple[Callable[[Source], Content | None], ...] = (
    livedoor.read,
    wikipedia.read,
    json.read,
    delimited.read,
    html.read,
    mainichi.read,
    aozora.read,
)

# A line of these files is a record or markup, so it is never cut at a full stop, however long.
STRUCTURED_SUFFIXES = {*html.SUFFIXES, *json.SUFFIXES, *delimited.DELIMITERS}


def read_source(source: Source) -> Content:
    """Read a file by its layout, or as plain text if it has none that we know."""
    for read in READERS:
        if content := read(source):
            return content
    return plain.read(source)
