"""Spells out the stems that fit a class, and drops those that are made of other words."""

from collections.abc import Callable, Container, Mapping
from functools import cache

import numpy as np
import regex

from costbuilder.costs.new_words import NewWord
from costbuilder.lexicon.arrays import NO_VALUE
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.store import Lexicon
from costbuilder.mining.new_words.classes import WordClass, load_endings, rules

_AROUND = 20  # characters of an example on each side of the word
_SPELLING = regex.compile(r"\p{Latin}{2,}|\p{Latin}*[\p{Han}\p{Hiragana}\p{Katakana}ー]+")
_RUN = regex.compile(r"[\p{Katakana}ー]+|\p{Han}+|\p{Latin}+|.+")
_HIRAGANA, _KANJI = regex.compile(r"\p{Hiragana}"), regex.compile(r"\p{Han}+")
_WHOLE = regex.compile(r"\p{Han}.|.\p{Han}|\p{Latin}{2}|.{3}")
_BASE = regex.compile(r"\P{Hiragana}|.{4}")  # a few hiragana spell some word by chance
_LATIN = regex.compile(r"\p{Latin}+")
_ONE_KANA = regex.compile(r"[\p{Hiragana}\p{Katakana}][ぁぃぅぇぉゃゅょァィゥェォャュョ]?")


class _Known:
    """The spellings that the lexicon has."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._tries = [
            (trie.nodes.view(np.int32).data, trie.alphabet.data)
            for trie in (lexicon.trie, lexicon.user_trie)
        ]
        self._spelled = lexicon.entries["spelled_in"] & lexicon.convention

    def __contains__(self, text: object) -> bool:
        for nodes, alphabet in self._tries:
            node = 0
            for code in map(ord, str(text)):
                label = alphabet[code] if code < len(alphabet) else 0
                slot = nodes[3 * node] + label
                if not label or nodes[3 * slot + 1] != node:
                    break
                node = slot
            else:
                if nodes[3 * node + 2] != NO_VALUE and self._spelled[nodes[3 * node + 2]]:
                    return True
        return False


def spell_words(stems: np.ndarray, sentences: Mapping[int, str], lexicon: Lexicon) -> list[NewWord]:
    """Give the new words among rows of STEM, most frequent first.

    `sentences` has the text of each sentence that the rows name.
    """
    classes, known = load_endings().classes, _Known(lexicon)
    found: dict[str, tuple[WordClass, NewWord]] = {}
    best_first = stems[np.lexsort((stems["word_class"], -stems["allowed"]))]
    for sentence, start, end, number, frequency, _ in best_first.tolist():
        text, word_class = sentences[sentence], classes[number]
        stem = fold(text[start:end])
        if stem not in found and _is_well_spelled(stem, word_class):
            example = " ".join(text[max(start - _AROUND, 0) : end + _AROUND].split())
            word = NewWord(stem + word_class.lemma, word_class.pos, "", "", frequency, example)
            found[stem] = word_class, word
    words = [
        word
        for stem, (word_class, word) in found.items()
        if not _is_known(stem, word_class, known)
        and not _is_inflected(stem, word, found)
        and not _is_compound(stem, word_class, found, known)
    ]
    return sorted(words, key=lambda word: (-word.frequency, word.word, word.pos))


def _is_known(stem: str, word_class: WordClass, known: _Known) -> bool:
    """Whether the lexicon has the word. It has some only as nouns, which do not inflect: きもい."""
    if not word_class.inflects and not _BASE.search(stem) and stem in known:
        return True
    if stem + word_class.lemma not in known:
        return False
    texts = load_endings().texts
    forms = (texts[number] for number in np.flatnonzero(word_class.needs.any(axis=0)).tolist())
    return not word_class.inflects or any(
        stem + form in known for form in forms if form != word_class.lemma
    )


def _is_well_spelled(stem: str, word_class: WordClass) -> bool:
    return bool(
        _SPELLING.fullmatch(stem + word_class.lemma * word_class.inflects)
        and stem[0] not in rules()["never_first"]
        and not any(letter in stem for letter in rules()["never_inside"])
        and (word_class.inflects or not stem.endswith(tuple(rules()["never_last"])))
        and not (stem + word_class.lemma).endswith(tuple(rules()["never_lemma"]))
        and stem.strip(rules()["particles"])
        and not _ONE_KANA.fullmatch(stem)
        and _pattern(word_class.stem).search(stem)
    )


@cache
def _pattern(end: str) -> "regex.Pattern[str]":
    return regex.compile(f"{end}$")


def _is_inflected(stem: str, word: NewWord, found: Mapping[str, tuple[WordClass, NewWord]]) -> bool:
    """Whether a more frequent stem spells this one, with an ending or after a particle."""
    if stem[0] in rules()["particles"] and stem[1:] in found:
        return found[stem[1:]][1].frequency > word.frequency
    for cut in range(1, len(stem)):
        if stem[:cut] in found:
            word_class, shorter = found[stem[:cut]]
            if shorter.frequency >= word.frequency and _follows(stem[cut:], word_class):
                return True
    return False


def _follows(rest: str, word_class: WordClass) -> bool:
    texts = load_endings().texts
    endings = (texts[number] for number in np.flatnonzero(word_class.allowed).tolist())
    return any(rest.startswith(ending) or ending.startswith(rest) for ending in endings)


def _is_compound(stem: str, word_class: WordClass, found: Container[str], known: _Known) -> bool:
    def is_word(text: str) -> bool:
        return text in found or text in known

    @cache
    def is_whole_words(text: str) -> bool:
        return bool(_WHOLE.match(text)) and (is_word(text) or splits(text))

    def splits(text: str) -> bool:
        cuts = range(2, len(text) - 1)
        return any(is_whole_words(text[:cut]) and is_whole_words(text[cut:]) for cut in cuts)

    if _is_phrase(stem, word_class, is_word):
        return True
    if _LATIN.fullmatch(stem):
        return False
    runs = _RUN.findall(stem)
    if len(runs) > 1 and not _HIRAGANA.search(stem):
        return any(_WHOLE.match(run) and (is_word(run) or not _KANJI.match(run)) for run in runs)
    if len(stem) > 2 and _KANJI.fullmatch(stem):  # one kanji is a word or an affix: 同梱 + 物
        return any(map(is_word, (stem[:-1], stem[1:], stem[:2], stem[-2:])))
    return splits(stem) or (word_class.inflects and splits(stem + word_class.lemma))


def _is_phrase(stem: str, word_class: WordClass, is_word: Callable[[str], bool]) -> bool:
    """Whether it is a word with what any word of its class can take."""
    given = rules()
    bases = [stem.removeprefix(prefix) for prefix in given["prefixes"]]
    bases += [stem.removesuffix(suffix) for suffix in given["suffixes"]]
    bases += [stem[: -len(one)] + "い" for one in given["adjective_suffixes"] if stem.endswith(one)]
    lemma = stem + word_class.lemma
    bases += [lemma.removesuffix(one) for one in given["light_words"] if lemma.endswith(one)]
    if any(base != stem and _BASE.search(base) and is_word(base) for base in bases):
        return True
    if word_class.inflects and stem[0] in given["particles"] and is_word(lemma[1:]):  # は/いい
        return True
    if stem[1:].endswith(tuple(given["titles"])) or stem[2:].endswith(tuple(given["after_two"])):
        return True
    head = _RUN.findall(stem)[0]
    rest = stem[len(head) :]
    # One kanji and one kana are more often the stem of a verb: 転が/る.
    is_verb = word_class.inflects and len(stem) == 2
    return rest.startswith(tuple(given["phrase_marks"])) and is_word(head) and not is_verb
