"""The bunsetsu that a query selects, as SQL."""

from costbuilder.query import words
from costbuilder.query.conditions import documents_sql
from costbuilder.query.corpus import AnnotatedCorpus, Parameters
from costbuilder.query.query import COLUMNS, REST, Query
from costbuilder.query.spelling import any_width, has_wildcard


class Selection:
    """A query's options, read as what this corpus has for them. `notes` says how, if not as typed.

    A value that the corpus has is taken as it is, so that a count's row leads to just its hits.
    """

    def __init__(self, corpus: AnnotatedCorpus, query: Query) -> None:
        self.corpus, self.query = corpus, query
        self.parameters = Parameters()
        self.notes: list[str] = []
        #: Conditions on `documents d`.
        self.documents = documents_sql(corpus, query.where, self.parameters)
        self.against = (
            f"NOT ({self.documents})"
            if query.against == REST
            else documents_sql(corpus, filter(None, [query.against]), self.parameters)
        )
        self._tests: dict[str, str] = {}
        if query.pattern:
            self._select_pattern(query.pattern)
        typed = {name: value for name in ("word", "head") if (value := getattr(query, name))}
        exact = [name for name, value in typed.items() if self._select_word(name, value)]
        for name in exact:
            self._consider_verb(name, typed[name])
        self._text = query.text and self.parameters.bind(f"(?s){any_width(query.text)}")
        self._text_on = query.text and self.parameters.bind(f"(?s){any_width(query.text)}.*")

    def bunsetsu(self, *, without: str | None = None) -> str:
        """A subquery for the hits in any document. `without` names an option to leave out."""
        tests = " AND ".join(sql for name, sql in self._tests.items() if name != without) or "true"
        if not self._text:
            return f"(SELECT * FROM bunsetsu b WHERE {tests})"
        # The text may run on past the bunsetsu in which it starts.
        return f"""(
            SELECT b.* FROM bunsetsu b JOIN sentences s USING (sentence)
            WHERE {tests} AND regexp_matches(s.text, {self._text})
            AND length(regexp_replace(s.text[b.start + 1:], {self._text_on}, ''))
                < b."end" - b.start)"""

    def hits(self, *, without: str | None = None) -> str:
        """A subquery for the hits in the selected documents."""
        return self._in_documents(self.bunsetsu(without=without))

    def count(self) -> int:
        """The number of hits."""
        return self.corpus.value(f"SELECT count(*) FROM {self.hits()}", self.parameters)

    def size(self) -> int:
        """The number of bunsetsu in the selected documents."""
        sql = f"SELECT count(*) FROM {self._in_documents('bunsetsu')}"
        return self.corpus.value(sql, self.parameters)

    def has_hits_alone(self, name: str) -> bool:
        """Whether an option would have hits without the others."""
        if name != "text":
            return self._exists(self._tests[name])
        sql = f"SELECT true FROM sentences WHERE regexp_matches(text, {self._text}) LIMIT 1"
        return bool(self.corpus.value(sql, self.parameters))

    def _in_documents(self, bunsetsu: str) -> str:
        if not self.query.where:
            return bunsetsu
        documents = f"SELECT document FROM documents d WHERE {self.documents}"
        return f"(SELECT * FROM {bunsetsu} WHERE document IN ({documents}))"

    def _select_pattern(self, typed: str) -> None:
        self._select("pattern", [typed])
        if self._exists(self._tests["pattern"]):
            return
        if has_wildcard(typed):
            spelled = self.parameters.bind(f"(?s){any_width(typed.strip(), wildcards=True)}")
            self._tests["pattern"] = f"regexp_full_match(b.pattern, {spelled})"
        elif found := words.spellings(self.corpus, "pattern", typed.strip()):
            self._take("pattern", found)

    def _select_word(self, name: str, typed: str) -> bool:
        """Returns whether the corpus has the word as it was typed."""
        self._select(name, [typed])
        if self._exists(f"b.word = {self.parameters.bind(typed)}"):
            return True
        if found := words.words_meant(self.corpus, typed):
            self._take(name, found)
        return False

    def _consider_verb(self, name: str, typed: str) -> None:
        """回復 is a word too, but beside Vた only 回復する can be meant."""
        verb = words.with_light_verb(typed)
        others = [sql for other, sql in self._tests.items() if other != name]
        if self._exists(f"b.{COLUMNS[name]} = {self.parameters.bind(verb)}", *others):
            if self._exists(*self._tests.values()):
                self.notes.append(f"{verb} is a word of its own: see --{name} {verb}")
            else:
                self._take(name, [verb])

    def _take(self, name: str, values: list[str]) -> None:
        self._select(name, values)
        self.notes.append(f"took --{name} {getattr(self.query, name)} as {' and '.join(values)}")

    def _select(self, name: str, values: list[str]) -> None:
        self._tests[name] = f"b.{COLUMNS[name]} IN ({', '.join(map(self.parameters.bind, values))})"

    def _exists(self, *tests: str) -> bool:
        sql = f"SELECT true FROM bunsetsu b WHERE {' AND '.join(tests)} LIMIT 1"
        return bool(self.corpus.value(sql, self.parameters))
