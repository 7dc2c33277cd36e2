"""The headers of a part's documents, as they wait for the table of documents: one JSON a line."""

import json
import os
from collections.abc import Iterator
from datetime import date
from itertools import islice
from pathlib import Path

from costbuilder.corpus.readers.records import MAX_FIELD_CHARACTERS
from costbuilder.corpus.readers.source import Header

MAX_FIELDS = 100


def header_line(file: str, header: Header) -> bytes:
    """Encode a document's header, with its short fields alone. What is not Unicode becomes ?."""
    short = (
        (name, text)
        for name, value in header.fields.items()
        if (text := value.strip()) and max(len(name), len(text)) <= MAX_FIELD_CHARACTERS
    )
    day = header.date and header.date.toordinal()
    record = [os.path.normpath(file), header.line, day, dict(islice(short, MAX_FIELDS))]
    return json.dumps(record, ensure_ascii=False).encode(errors="replace") + b"\n"


def read_headers(path: Path) -> Iterator[tuple[str, Header]]:
    """Yield each document's file and header."""
    with path.open("rb") as lines:
        for file, line, day, fields in map(json.loads, lines):
            yield file, Header(line, day and date.fromordinal(day), fields)
