"""The article in a saved web page, without the site around it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from typing import NamedTuple

from costbuilder.corpus.dates import parse_date
from costbuilder.corpus.readers.source import (
    Content,
    Header,
    Passage,
    Source,
    one_document,
    passage_of,
)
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
_DATE_NAMES = _names("article:published_time date datepublished dc.date pubdate")
_ELSEWHERE, _MAIN, _ARTICLE = range(3)
_WIDE = "[^\0-\u2000]"
_BREAK_IN_JAPANESE = rf"(?<={_WIDE})[ \t]*+\n[ \t\n]*+|\n[ \t\n]*+(?={_WIDE})"
_SPACES = re.compile(r"[ \t\n\f\r]+")
# A page's paragraphs wait for its end, which shows where the article is, but not past this.
_MAX_WAITING = 1 << 22


class _Element(NamedTuple):
    tag: str
    hidden: bool
    place: int


def read(source: Source) -> Content | None:
    """Read the article of an HTML page, told by its suffix or its first tag."""
    if source.suffix not in SUFFIXES and not starts_as_page(source.head):
        return None
    return Content("HTML", _page(source.blocks, _Paragraphs(source.name)))


def starts_as_page(head: str) -> bool:
    """Tell whether a text's first tag is that of an HTML page."""
    return bool(_START.match(head))


def _page(blocks: Iterable[str], parser: "_Paragraphs") -> Iterator[Passage]:
    for passage in one_document(_page_text(blocks, parser)):
        yield passage._replace(header=parser.header()) if passage.header else passage


def _page_text(blocks: Iterable[str], parser: "_Paragraphs") -> Iterator[Passage]:
    """One line a paragraph: those in <article>, or else in <main>, or else all."""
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
        self._found: list[tuple[int, str, int]] = []  # place, text and line
        self._line = 0  # where the paragraph's text starts
        self._title = ""
        self._dates: dict[str, str] = {}  # by tag

    def header(self) -> Header:
        day = parse_date(self._dates.get("meta", "")) or parse_date(self._dates.get("time", ""))
        return Header(1, day, {"title": _SPACES.sub(" ", self._title)})

    def take(self) -> Passage:
        found, self._found, self.waiting = self._found, [], 0
        total = sum(len(text) for _, text, _ in found)
        # Some sites keep <article> for the teasers beside the story.
        for least in (_ARTICLE, _MAIN, _ELSEWHERE):
            texts = [text for place, text, _ in found if place >= least]
            if 4 * sum(map(len, texts)) >= total:
                break
        return passage_of(texts, [line for place, _, line in found if place >= least])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in _INLINE:
            self.end_paragraph()
        if tag in ("meta", "time"):
            self._note_date(tag, dict(attrs))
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
        if self._stack[-1].tag == "title" and not self._open["svg"]:
            self._title += data
        if self._stack[-1].hidden:
            return
        for number, line in enumerate(data.split("\n") if self._open["pre"] else [data]):
            if number:
                self.end_paragraph()
            if not self._line and (text := line.lstrip()):
                self._line = self.getpos()[0] + number + line.count("\n", 0, -len(text))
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
        text = _SPACES.sub(" ", re.sub(_BREAK_IN_JAPANESE, "", "".join(self._pieces))).strip(" ")
        # A line that is nearly all link is a menu item, unless it is the headline.
        if text.strip() and (self._linked < 0.8 * len(text) or self._open["h1"]):
            self._found.append((self._stack[-1].place, text, self._line))
            self.waiting += len(text)
        self._pieces, self._linked, self._line = [], 0, 0

    def _note_date(self, tag: str, values: dict[str, str | None]) -> None:
        names = {(values.get(key) or "").lower() for key in ("name", "property", "itemprop")}
        if names & _DATE_NAMES if tag == "meta" else not self._stack[-1].hidden:
            self._dates.setdefault(tag, values.get("content") or values.get("datetime") or "")
