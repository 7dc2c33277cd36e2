"""Word documents (.docx). A paragraph counts as a line."""

import zipfile
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from costbuilder.corpus.readers.source import Content, Passage, one_document
from costbuilder.errors import InputError
from costbuilder.text.batches import batched
from costbuilder.text.decoding import BLOCK_BYTES

# python-docx holds every part in memory, and the XML as a tree of many times its size.
MAX_BYTES = 1 << 30
MAX_XML_BYTES = 1 << 27

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_PARAGRAPH, _RUN = f"{_W}p", f"{_W}r"
# Ruby readings, text that was deleted or moved away, and the second copy of a text box.
_NOT_TEXT = (f"{_W}rt", f"{_W}del", f"{_W}moveFrom", "{*}Fallback")
_NOTES = ("/footnotes", "/endnotes")


def read(stream: Any, name: str) -> Content:
    """Read the paragraphs of an open document, with those of its tables, text boxes and notes."""
    return Content("Word", one_document(_passages(stream, name)))


def _passages(stream: Any, name: str) -> Iterator[Passage]:
    paragraphs = (one for part in _parts(stream, name) for one in part.iter(_PARAGRAPH))
    texts = enumerate((f"{_text(paragraph)}\n" for paragraph in paragraphs), 1)
    for group in batched(texts, lambda one: len(one[1]), BLOCK_BYTES):
        starts = [0, *accumulate(len(text) for _, text in group)][:-1]
        yield Passage("".join(text for _, text in group), starts, [line for line, _ in group])


def _parts(stream: Any, name: str) -> list[Any]:
    """The XML of the body and of the notes, without what is not their text."""
    import docx
    from docx.oxml.parser import parse_xml

    with zipfile.ZipFile(stream) as archive:
        sizes = [(member.filename.lower(), member.file_size) for member in archive.infolist()]
    xml = sum(size for member, size in sizes if member.endswith((".xml", ".rels")))
    if xml > MAX_XML_BYTES or sum(size for _, size in sizes) > MAX_BYTES:
        raise InputError("this Word document is too large; save it as text", name)
    try:
        document = docx.Document(stream)
        notes = [link for link in document.part.rels.values() if link.reltype.endswith(_NOTES)]
        parts = [document.element, *(parse_xml(link.target_part.blob) for link in notes)]
    except MemoryError:
        raise
    except Exception:  # python-docx lets through whatever its zip and XML readers raise
        cause = "a damaged or unusual Word document; save it again, as .docx or text"
        raise InputError(cause, name) from None
    for part in parts:
        for element in list(part.iter(*_NOT_TEXT)):
            element.getparent().remove(element)
    return parts


def _text(paragraph: Any) -> str:
    """python-docx's own text of a paragraph lacks tracked insertions and the words under ruby."""
    runs = paragraph.iter(_RUN)
    text = "".join(run.text for run in runs if next(run.iterancestors(_PARAGRAPH)) is paragraph)
    return text.replace("\r\n", "\n").replace("\r", "\n")
