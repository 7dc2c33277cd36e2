"""Makes the words and forms of speech that jumandic lacks, from those that it has."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from costbuilder.errors import InputError
from costbuilder.lexicon.grammar import Grammar
from costbuilder.lexicon.jumandic import Tag, Word


def modelled_words(grammar: Grammar, words: Sequence[Word]) -> Iterator[Word]:
    """Yield every form of the words under `inflected` in words.yaml."""
    groups = grammar.words["inflected"]
    lemmas = {group["like"].partition(":")[0] for group in groups}
    models = [word for word in words if word.lemma in lemmas]
    for group in groups:
        model, _, tag = group["like"].partition(":")
        forms = [word for word in models if word.lemma == model and tag in word.tag]
        if not forms:
            raise InputError(f"the dictionary has no word {group['like']}", grammar.folder)
        for item in group["words"].split():
            lemma, _, reading = item.partition("=")
            for form in forms:
                ending = form.surface[len(model) - 1 :]
                if surface := lemma[:-1] + ending:
                    read = (reading or lemma)[:-1] + ending
                    yield Word(surface, form.tag, lemma, read, "", form.context, group["cost"])


def respelled(word: Word, rule: Mapping[str, Any], contexts: Mapping[Tag, int]) -> Iterator[Word]:
    """Yield what a rule under `respelled` in words.yaml makes of a word. The lemma stays."""
    for old, new in rule["endings"].items():
        if word.surface.endswith(old):
            tag = word.tag._replace(inflection_form=rule.get("form", word.tag.inflection_form))
            like = rule.get("like", "").split()
            connects_as = Tag(*like, *tag[len(like) :])
            yield word._replace(
                surface=word.surface.removesuffix(old) + new,
                reading=word.reading.removesuffix(old) + new,
                tag=tag,
                notes=rule.get("notes", word.notes),
                context=word.context if connects_as == word.tag else contexts[connects_as],
                cost=word.cost + rule["extra_cost"],
            )
