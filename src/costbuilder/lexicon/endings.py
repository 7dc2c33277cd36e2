"""The paper's finer cut of an inflected JUMAN word: stem, ending, and a function word as tail."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from costbuilder.lexicon.jumandic import Word


class Cut(NamedTuple):
    """What follows the stem of an inflected word."""

    ending: str = ""
    tail: str = ""
    ending_is_auxiliary: bool = False


def cut_word(word: Word, rules: Mapping[str, Any]) -> Cut:
    """Find an inflected word's ending and tail: 降った has the ending っ and the tail た."""
    form = word.tag.inflection_form
    if form == "*":
        return Cut()
    dropped = rules["dictionary_form_ending"].get(word.tag.inflection_type, 1)
    stem = word.lemma[: max(len(word.lemma) - dropped, 0)]
    while not word.surface.startswith(stem):
        stem = stem[:-1]
    rest = word.surface[len(stem) :]
    length = next((size for name, size in rules["tails"].items() if form.endswith(name)), 0)
    split = max(len(rest) - length, 0)
    return Cut(rest[:split], rest[split:], form.startswith(tuple(rules["auxiliary_forms"])))
