"""The hits themselves, each in its sentence and with its source."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from costbuilder.query.corpus import AnnotatedCorpus
from costbuilder.query.selection import Selection
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

# A long list in the corpus's order is made piece by piece, so it starts at once and needs no sort.
_PIECE_SENTENCES = 1 << 15
_MAX_PAGE_HITS = 10_000
_PARSED_TOGETHER = 1 << 13
_SORT_KEYS = {"left": "reverse(s.text[:h.start])", "right": 's.text[h."end" + 1:]'}


class Hit(NamedTuple):
    text: str  # the sentence
    start: int
    end: int
    pattern: str
    word: str
    head_word: str | None
    sentence: int
    position: int
    line: int
    offset: int
    source: dict[str, Any]  # the document's row

    @property
    def parts(self) -> tuple[str, str, str]:
        """What precedes the bunsetsu, the bunsetsu, and what follows it."""
        return self.text[: self.start], self.text[self.start : self.end], self.text[self.end :]

    @property
    def place(self) -> str:
        """Its folder, file and line, for people to read."""
        name = self.source["file"].replace("\\", "/").rpartition("/")[2]
        return f"{self.source['folder']}/{name}:{self.line}"


def find_hits(selection: Selection, limit: int | None = None, offset: int = 0) -> Iterator[Hit]:
    """The hits in the corpus's order, or as the query sorts them."""
    hits, sort = f"SELECT * FROM {selection.hits()}", selection.query.sort
    page = f"{'' if limit is None else f'LIMIT {limit:d}'} OFFSET {offset:d}"
    if sort and limit is not None:
        # Only the page's hits need their other columns.
        keys = f"""
            SELECT sentence, h.position FROM ({hits}) h JOIN sentences s USING (sentence)
            ORDER BY {_SORT_KEYS[sort]}, sentence, h.position {page}"""
        return _in_context(selection, f"FROM bunsetsu JOIN ({keys}) USING (sentence, position)")
    if sort:
        return islice(_in_context(selection, hits), offset, None)
    if limit is not None and limit <= _MAX_PAGE_HITS:
        return _in_context(selection, f"{hits} ORDER BY sentence, position {page}")
    last = selection.corpus.value("SELECT max(sentence) FROM sentences") or 0
    pieces = (
        _in_context(selection, hits, f"sentence BETWEEN {first} AND {first + _PIECE_SENTENCES - 1}")
        for first in range(0, last + 1, _PIECE_SENTENCES)
    )
    return islice(chain.from_iterable(pieces), offset, limit and offset + limit)


def _in_context(selection: Selection, hits: str, piece: str = "true") -> Iterator[Hit]:
    corpus, sort = selection.corpus, selection.query.sort
    sql = f"""
        SELECT s.text, h.start, h."end", h.pattern, h.word, h.head_word, sentence, h.position,
            s.line, s."offset", {", ".join(corpus.columns.values())}
        FROM ({hits}) h JOIN sentences s USING (sentence)
        JOIN documents d ON d.document = h.document WHERE {piece}
        ORDER BY {f"{_SORT_KEYS[sort]}," if sort else ""} sentence, h.position"""
    own = len(Hit._fields) - 1
    source: dict[str, Any] = {}
    for row in corpus.rows(sql, selection.parameters):
        if source.get("document") != row[own]:
            source = dict(zip(corpus.columns, row[own:], strict=True))
        yield Hit._make((*row[:own], source))


def with_parses(corpus: AnnotatedCorpus, hits: Iterable[Hit]) -> Iterator[tuple[Hit, Sentence]]:
    """Each hit with its sentence as `parse` gives it."""
    hits = iter(hits)
    while batch := list(islice(hits, _PARSED_TOGETHER)):
        parses = _parses(corpus, {hit.sentence: hit.text for hit in batch})
        for hit in batch:
            bunsetsu = parses[hit.sentence]
            yield hit, Sentence(hit.text, hit.line, hit.offset, bunsetsu, hit.source["file"])


def _parses(corpus: AnnotatedCorpus, texts: dict[int, str]) -> dict[int, list[Bunsetsu]]:
    # One string binds much faster than a list.
    wanted = {"first": min(texts), "last": max(texts), "all": ",".join(map(str, texts))}
    where = """WHERE sentence BETWEEN $first AND $last
        AND sentence IN (SELECT unnest(string_split($all, ','))::BIGINT) ORDER BY sentence, start"""
    parses: dict[int, list[Bunsetsu]] = defaultdict(list)
    sql = f'SELECT sentence, start, "end", pattern, cost, head FROM bunsetsu {where}'
    for sentence, *fields in corpus.rows(sql, wanted):
        parses[sentence].append(Bunsetsu(*fields))
    sql = f"""
        SELECT sentence, position, start, "end", lemma, reading,
            pos, subpos, inflection_type, inflection_form, unknown
        FROM words JOIN vocabulary USING (morpheme) {where}"""
    for sentence, position, start, end, lemma, reading, *tags in corpus.rows(sql, wanted):
        surface = texts[sentence][start:end]
        word = Morpheme(start, end, surface, lemma or surface, reading or surface, *tags)
        parses[sentence][position].morphemes.append(word)
    return parses
