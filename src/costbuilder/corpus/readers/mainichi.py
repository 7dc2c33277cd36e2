"""The Mainichi Shimbun CD-ROM: each line starts with a tag that names its field."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date

from costbuilder.corpus.dates import parse_date
from costbuilder.corpus.readers.source import Content, Header, Passage, Source, passage_of

_TAG = re.compile(r"[＼\\]([A-ZＡ-Ｚ][A-Z0-9Ａ-Ｚ０-９]{1,2})[＼\\]")
# The 1993 edition has tags of its own: TIN, HON and ME.
_ARTICLE, _TEXT_TAGS = "ID", ("T1", "T2", "TIN", "HON")
_FIELDS = {"ID": "id", "AD": "section", "ME": "section", "T1": "title", "TIN": "title"}
# In place of a body: 【現在著作権交渉中の為、本文は表示できません】
_WITHHELD = re.compile(
    r"\s*[【（(]?[^。「]{0,12}著作権[^。「]{0,20}(?:表示|収録)(?:でき|出来|して[いお]り?)ません。?[】）)]?\s*"
)
# The day and page, 950101M01; the article's number, 950101001; the source, ’95.1.1 朝刊.
_DATE_TAGS = ("AF", "C0", "S1")
_SHORT_DATES = (r"(\d\d)(\d\d)(\d\d)(?:\D|\d{3}$|$)", r"\D?(\d\d)\. ?(\d\d?)\. ?(\d\d?)")
_LONG_DATE = r"\d{8}(?=\D|\d{3}$|$)|\d{4}[-/.年]\d\d?[-/.月]\d\d?日?"
_FIRST_YEAR = 1950  # of the hundred that two digits stand for
_MAX_WAITING_LINES = 10_000


def read(source: Source) -> Content | None:
    """Read the headlines and body text of a Mainichi file, with a document for each article."""
    return Content("Mainichi", _articles(source.blocks)) if _is_mainichi(source.head) else None


def _is_mainichi(head: str) -> bool:
    lines = [line for line in head[:4000].split("\n") if line.strip()][:20]
    tags = [unicodedata.normalize("NFKC", found[1]) for found in map(_TAG.match, lines) if found]
    return 2 * len(tags) > len(lines) and not {_ARTICLE, *_TEXT_TAGS}.isdisjoint(tags)


def _articles(blocks: Iterable[str]) -> Iterator[Passage]:
    """An article's text waits for its end, since a tag may follow it."""
    tags: dict[str, str] = {}
    texts: list[str] = []
    lines: list[int] = []
    first: int | None = 1  # the article's line, until its header is given
    for number, line in enumerate((one for block in blocks for one in block.split("\n")[:-1]), 1):
        found = _TAG.match(line)
        tag = unicodedata.normalize("NFKC", found[1]) if found else ""  # untagged text is kept
        value = line[found.end() :] if found else line
        if tag == _ARTICLE or len(texts) >= _MAX_WAITING_LINES:
            if any(map(str.strip, texts)):
                yield _passage(texts, lines, tags, first)
                first = None
            texts, lines = [], []
        if tag == _ARTICLE:
            tags, first = {}, number
        tags.setdefault(tag, value)
        if (tag in _TEXT_TAGS or not tag) and not _WITHHELD.fullmatch(value):
            texts.append(value)
            lines.append(number)
    if any(map(str.strip, texts)):
        yield _passage(texts, lines, tags, first)


def _passage(
    texts: list[str], lines: list[int], tags: dict[str, str], first: int | None
) -> Passage:
    passage = passage_of(texts, lines)
    if first is None:
        return passage
    values = {
        tag: value if tag in _TEXT_TAGS else unicodedata.normalize("NFKC", value).strip()
        for tag, value in tags.items()
    }
    day = next(filter(None, (_date(values.get(tag, "")) for tag in _DATE_TAGS)), None)
    fields = {name: values[tag] for tag, name in _FIELDS.items() if tag in values}
    return passage._replace(header=Header(first, day, fields))


def _date(value: str) -> date | None:
    if found := re.match(_LONG_DATE, value):
        return parse_date(found[0])
    for spelling in _SHORT_DATES:
        if found := re.match(spelling, value):
            year = _FIRST_YEAR + (int(found[1]) - _FIRST_YEAR) % 100
            return parse_date(f"{year}-{found[2]}-{found[3]}")
    return None
