"""Expands function_words.yaml into sequences of JUMAN words."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from costbuilder.errors import InputError
from costbuilder.lexicon.grammar import Grammar
from costbuilder.lexicon.jumandic import Word

Phrase = tuple[Word, ...]

_CHOICE = re.compile(r"\(([^()]*)\)")


def spellings(notation: str) -> Iterator[list[str]]:
    """Expand each `(a|b|)` of a line, and cut the results into tokens."""
    choice = _CHOICE.search(notation)
    if choice is None:
        yield notation.split()
        return
    for option in choice[1].split("|"):
        yield from spellings(notation[: choice.start()] + option + notation[choice.end() :])


class Speller:
    """Finds the JUMAN words that a line of the function-word file stands for."""

    def __init__(self, words: Iterable[Word], connection: np.ndarray, grammar: Grammar) -> None:
        self._connection = connection
        self._file = grammar.folder / "function_words.yaml"
        self._variants = grammar.words["variants"]
        self._by_surface: dict[str, list[Word]] = defaultdict(list)
        self._by_lemma: dict[str, list[Word]] = defaultdict(list)
        for word in words:
            self._by_surface[word.surface].append(word)
            if word.tag.inflection_form != "*":
                self._by_lemma[word.lemma].append(word)

    def cost(self, phrase: Phrase) -> int:
        """Sum the dictionary costs of a phrase's words and of the connections between them."""
        pairs = itertools.pairwise(word.context for word in phrase)
        inner = sum(int(self._connection[right, left]) for left, right in pairs)
        return inner + sum(word.cost for word in phrase)

    def phrases(self, notation: str, context: int, polite: bool) -> Iterator[Phrase]:
        """Yield every phrase that a line stands for, with its polite forms if `polite`.

        `context` is that of a word which they may follow; it settles homographs.
        """
        for tokens in spellings(notation):
            for phrase in self._expand(tokens, context):
                yield phrase
                if polite and phrase[-1].tag.pos == "動詞":
                    form = phrase[-1].tag.inflection_form
                    yield from self._continued(phrase, self._variants["polite"].get(form, {}))

    def _expand(self, tokens: list[str], context: int) -> Iterator[Phrase]:
        phrase = self._cheapest([token.rstrip("*~") for token in tokens], context)
        if tokens[-1].endswith("*"):
            yield from ((*phrase[:-1], form) for form in self._forms(phrase[-1]))
        elif tokens[-1].endswith("~"):
            yield from self._continued(phrase, self._variants["negative"])
        else:
            yield phrase

    def _continued(self, phrase: Phrase, endings: dict[str, str]) -> Iterator[Phrase]:
        for form in self._forms(phrase[-1]):
            if notation := endings.get(form.tag.inflection_form):
                for ending in self.phrases(notation, form.context, polite=False):
                    yield (*phrase[:-1], form, *ending)

    def _forms(self, word: Word) -> list[Word]:
        return [form for form in self._by_lemma[word.lemma] if form.tag[:3] == word.tag[:3]]

    def _cheapest(self, tokens: list[str], context: int) -> Phrase:
        return min(
            itertools.product(*map(self._homographs, tokens)),
            key=lambda words: self.cost(words) + int(self._connection[words[0].context, context]),
        )

    def _homographs(self, token: str) -> list[Word]:
        surface, *wanted = token.split(":")
        found = [w for w in self._by_surface[surface] if {*w.tag, w.lemma}.issuperset(wanted)]
        if not found:
            raise InputError(f"the dictionary has no word {token}", self._file)
        return found
