"""The article in a saved web page, without the site around it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from typing import NamedTuple

from costbuilder.corpus.readers.source import Content, Source, one_document
from costbuilder.errors import InputError

SUFFIXES = {".html", ".htm", ".xhtml", ".shtml", ".xml"}
MAX_DEPTH = 10_000

_START = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*|<!--[^>]*>\s*){0,9}<(?:!doctype html|html|head|body)\b", re.IGNORECASE
)


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_INLINE = _names(
    "a abbr b bdi bdo big cite code data del dfn em font i img ins kbd mark nobr q rb rp rt rtc"
    " ruby s samp script small span strike strong style sub sup time tt u var wbr"
)
_VOID = _names("area base br col embed hr img input link meta param source track wbr")
_CLOSED_BY_NEXT = _names("dd dt li option p rp rt td th tr")
_NOT_TEXT = _names(
    "aside button dialog footer iframe menu nav noscript rp rt rtc script select style svg"
    " template textarea title"
)
# Whole class names and ids. The last three are those of Aozora Bunko's pages.
_NOT_ARTICLE = _names(
    "ad ads advertisement banner breadcrumb breadcrumbs comments copyright footer gnav menu nav"
    " navi navigation pager pagination ranking related share sidebar sns"
    " bibliographical_information notation_notes notes"
)
_ELSEWHERE, _MAIN, _ARTICLE = range(3)
_WIDE = "[^\0-\u2000]"
_BREAK_IN_JAPANESE = re.compile(rf"(?<={_WIDE})[ \t]*+\n[ \t\n]*+|\n[ \t\n]*+(?={_WIDE})")
_SPACES = re.compile(r"[ \t\n\f\r]+")
# A page's paragraphs wait for its end, which shows where the article is, but not past this.
_MAX_WAITING = 1 << 22


class _Element(NamedTuple):
    tag: str
    hidden: bool
    place: int


def read(source: Source) -> Content | None:
    """Read the article of an HTML page, told by its suffix or its first tag."""
    if source.suffix not in SUFFIXES and not _START.match(source.head):
        return None
    return Content("HTML", one_document(_page_text(source.blocks, source.name)))


def _page_text(blocks: Iterable[str], name: str) -> Iterator[str]:
    """One line a paragraph: those in <article>, or else in <main>, or else all."""
    parser = _Paragraphs(name)
    for block in blocks:
        parser.feed(block)
        if parser.waiting > _MAX_WAITING:
            yield parser.take()
    parser.close()
    parser.end_paragraph()
    yield parser.take()


class _Paragraphs(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.waiting = 0
        self._name = name
        self._stack = [_Element("", False, _ELSEWHERE)]
        self._open: Counter[str] = Counter()
        self._pieces: list[str] = []
        self._linked = 0
        self._found: list[tuple[int, str]] = []

    def take(self) -> str:
        found, self._found, self.waiting = self._found, [], 0
        total = sum(len(text) for _, text in found)
        # Some sites keep <article> for the teasers beside the story.
        for least in (_ARTICLE, _MAIN, _ELSEWHERE):
            lines = [text for place, text in found if place >= least]
            if 4 * sum(map(len, lines)) >= total:
                break
        return "".join(f"{line}\n" for line in lines)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _INLINE:
            self.end_paragraph()
        if tag in _VOID:
            return
        former = self._stack[-1].tag
        if former in _CLOSED_BY_NEXT and (tag == former or {tag, former} == {"rt", "rp"}):
            self.handle_endtag(former)
        if len(self._stack) > MAX_DEPTH:
            raise InputError(f"tags nest over {MAX_DEPTH:,} deep", self._name, self.getpos()[0])
        parent, values = self._stack[-1], dict(attrs)
        labels = f"{values.get('class') or ''} {values.get('id') or ''}".lower().split()
        place = {"article": _ARTICLE, "main": _MAIN}.get(values.get("role") or tag, _ELSEWHERE)
        hidden = (
            parent.hidden
            or tag in _NOT_TEXT
            or "hidden" in values
            or "display:none" in (values.get("style") or "").replace(" ", "")
            or ("header" in (tag, values.get("id")) and parent.place == _ELSEWHERE)
            or (tag not in ("html", "body") and not _NOT_ARTICLE.isdisjoint(labels))
        )
        self._stack.append(_Element(tag, hidden, max(place, parent.place)))
        self._open[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        if tag not in _INLINE:
            self.end_paragraph()
        while self._open[tag]:
            closed = self._stack.pop().tag
            self._open[closed] -= 1
            if closed == tag:
                break

    def handle_data(self, data: str) -> None:
        if self._stack[-1].hidden:
            return
        for number, line in enumerate(data.split("\n") if self._open["pre"] else [data]):
            if number:
                self.end_paragraph()
            self._pieces.append(line)
        if self._open["a"]:
            self._linked += len(data.strip())

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """A browser takes <![...> for a comment, where Python may fail an assertion."""
        if self.rawdata.startswith("<![CDATA[", i):
            end = self.rawdata.find("]]>", i)
            if end >= 0:
                self.handle_data(self.rawdata[i + len("<![CDATA[") : end])
            return end + len("]]>") if end >= 0 else -1
        return self.parse_bogus_comment(i, report)

    def end_paragraph(self) -> None:
        text = _SPACES.sub(" ", _BREAK_IN_JAPANESE.sub("", "".join(self._pieces))).strip(" ")
        # A line that is nearly all link is a menu item, unless it is the headline.
        if text.strip() and (self._linked < 0.8 * len(text) or self._open["h1"]):
            self._found.append((self._stack[-1].place, text))
            self.waiting += len(text)
        self._pieces, self._linked = [], 0
