"""Decides what the lexicon holds: content words, function words, and models of unknown words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from costbuilder.choices import CONVENTIONS
from costbuilder.lexicon import arrays
from costbuilder.lexicon.characters import fold, variant_kanji
from costbuilder.lexicon.compounds import Phrase, Speller
from costbuilder.lexicon.grammar import Grammar
from costbuilder.lexicon.jumandic import Tag, Word, read_words
from costbuilder.lexicon.labels import Labels, holds, with_defined
from costbuilder.lexicon.relations import group_label
from costbuilder.lexicon.spoken import modelled_words, respelled
from costbuilder.lexicon.supplement import supplemented

_SINO_JAPANESE = "漢字読み:音"
_ALL_CONVENTIONS = (1 << len(CONVENTIONS)) - 1


class Entry(NamedTuple):
    """One entry of the lexicon before it is packed: a JUMAN word, or a compound of them."""

    surface: str
    parts: Phrase
    labels: Labels
    cost: int
    role: int
    conventions: int = _ALL_CONVENTIONS
    leans: bool = False
    bound: Word | None = None  # the homograph that it is inside a compound


class Inventory(NamedTuple):
    """All the entries of the lexicon.

    `models` have no surface: the sentence's ends, then the unknown words of words.yaml.
    """

    models: list[Entry]
    spelled: list[Entry]


def collect_entries(grammar: Grammar, connection: np.ndarray) -> Inventory:
    """Make the lexicon's entries from jumandic's words and the grammar files."""
    words = list(_repaired(list(read_words()), grammar))
    contexts = _usual_contexts(words)
    words = supplemented(words, contexts, grammar.folder)
    words += [*_added(grammar, contexts), *modelled_words(grammar, words)]
    grammar.check_labels(
        {label for tag in contexts for label in tag}
        | {note for notes in {word.notes for word in words} for note in notes.split()}
        | {f"={word.lemma}" for word in words}
    )
    kinds: dict[Labels, _Kind] = {}
    content: dict[tuple[str, int, Labels], Entry] = {}
    sino_japanese: dict[tuple[str, int, Labels], Word] = {}
    usable = []

    def admit(word: Word, labels: Labels) -> None:
        kind = kinds.get(labels) or kinds.setdefault(labels, _kind(grammar, labels))
        for rule in kind.derivations:
            tag = Tag(*rule["tag"].split())
            cost = word.cost + rule["extra_cost"]
            noun = Word(word.surface, tag, word.surface, word.reading, "", contexts[tag], cost)
            admit(noun, grammar.labels(noun, "derived"))
        for rule in kind.respellings:
            for spoken in respelled(word, rule, contexts):
                admit(spoken, grammar.labels(spoken, "respelled", *rule.get("as", "").split()))
        if not kind.ignored:
            if not kind.content_only:
                usable.append(word)
            key = (word.surface, word.context, labels)
            if not kind.function_only and _SINO_JAPANESE in word.notes:
                sino_japanese.setdefault(key, word)
            if not kind.function_only and (key not in content or _better(word, content[key])):
                content[key] = Entry(
                    word.surface, (word,), labels, word.cost, kind.role, kind.conventions
                )

    for word in words:
        admit(word, grammar.labels(word))
    for key, word in sino_japanese.items():
        content[key] = content[key]._replace(bound=word)
    functions = _function_entries(grammar, usable, connection)
    spelled = sorted([*content.values(), *functions], key=lambda entry: entry.surface)
    return Inventory(list(_models(grammar, contexts)), spelled)


class _Kind(NamedTuple):
    ignored: bool
    function_only: bool
    content_only: bool
    role: int
    conventions: int
    derivations: list[dict[str, Any]]
    respellings: list[dict[str, Any]]


def _kind(grammar: Grammar, labels: Labels) -> _Kind:
    def rules(key: str) -> list[dict[str, Any]]:
        fitting = [rule for rule in grammar.words[key] if holds(rule["from"], labels)]
        return [] if "respelled" in labels else fitting

    return _Kind(
        holds(grammar.words["ignored"], labels),
        holds(grammar.words["function_only"], labels),
        holds(grammar.words["content_only"], labels),
        arrays.PUNCTUATION if holds(grammar.words["punctuation"], labels) else arrays.CONTENT,
        _conventions("kyoto" if holds(grammar.words["kyoto_only"], labels) else None),
        rules("derived"),
        rules("respelled"),
    )


def _conventions(convention: str | None) -> int:
    return 1 << CONVENTIONS.index(convention) if convention else _ALL_CONVENTIONS


def _better(word: Word, kept: Entry) -> bool:
    """Of homographs that the grammar cannot tell apart, the cheapest stands for all."""

    def rank(word: Word) -> tuple[int, bool, bool]:
        return word.cost, "代表表記" not in word.notes, _SINO_JAPANESE in word.notes

    return rank(word) < rank(kept.parts[0])


def _repaired(words: list[Word], grammar: Grammar) -> Iterator[Word]:
    repairs, folded = grammar.words["repairs"], cache(fold)
    variants, surfaces = set(variant_kanji()), {word.surface for word in words}
    for word in words:
        # The name 廣 would otherwise be a homograph of every 広.
        if not variants.isdisjoint(word.surface) and fold(word.surface) in surfaces:
            continue
        if "\ufffd" not in word.surface:
            surface, lemma = folded(word.surface), folded(word.lemma)
            changed = surface != word.surface or lemma != word.lemma
            yield word._replace(surface=surface, lemma=lemma) if changed else word
        elif whole := repairs.get(word.surface.rstrip("\ufffd")):
            yield word._replace(surface=whole, lemma=whole, reading=whole)


def _usual_contexts(words: Iterable[Word]) -> dict[Tag, int]:
    counts = Counter((word.tag, word.context) for word in words)
    return {tag: context for (tag, context), _ in reversed(counts.most_common())}


def _added(grammar: Grammar, contexts: dict[Tag, int]) -> Iterator[Word]:
    for group in grammar.words["added"]:
        tag = Tag(*group["tag"].split())
        for item in group["words"].split():
            surface, _, reading = item.partition("=") if len(item) > 1 else (item, "", "")
            lemma = group.get("lemma", surface)
            yield Word(surface, tag, lemma, reading or surface, "", contexts[tag], group["cost"])


def _models(grammar: Grammar, contexts: dict[Tag, int]) -> Iterator[Entry]:
    edge = Word("", Tag("特殊", "空白"), "", "", "", 0, 0)
    for name in ("begin", "end"):
        labels = with_defined(frozenset({"any", name}), grammar.joins["labels"])
        yield Entry("", (edge,), labels, 0, arrays.PUNCTUATION)
    for model in grammar.words["unknown"]:
        tag = Tag(*model["tag"].split())
        word = Word("", tag, "", "", model["shape"], contexts[tag], model["cost"])
        labels = grammar.labels(word, "unknown")
        yield Entry("", (word,), labels, word.cost, _kind(grammar, labels).role)


def _function_entries(grammar: Grammar, words: list[Word], connection: np.ndarray) -> list[Entry]:
    speller = Speller(words, connection, grammar)
    kinds = Counter((grammar.labels(word), word.context) for word in words[::7]).most_common()
    entries: dict[tuple[int, str, tuple[int, ...]], Entry] = {}
    for number, group in enumerate(grammar.function_words):
        context = next((c for (labels, c), _ in kinds if holds(group["after"], labels)), 0)
        conventions = _conventions(group.get("units"))
        for notation in group["words"]:
            for phrase in speller.phrases(notation, context, group.get("polite", False)):
                surface = "".join(word.surface for word in phrase)
                extra = ["function", *group["as"].split(), *["compound"] * (len(phrase) > 1)]
                labels = grammar.labels(phrase[-1], *extra) | {group_label(number)}
                cost = speller.cost(phrase) - group.get("bonus", 0)
                leans = group.get("leans", False)
                entry = Entry(surface, phrase, labels, cost, arrays.FUNCTION, conventions, leans)
                key = (number, surface, (phrase[0].context, phrase[-1].context))
                if key not in entries or cost < entries[key].cost:
                    entries[key] = entry
    return list(entries.values())
