"""SudachiDict's words, and raw text as SudachiPy reads it. Only a rebuild needs them."""

from array import array
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from sudachipy import Dictionary, Morpheme, SplitMode, Tokenizer

_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}


class SudachiWord(NamedTuple):
    """A word with UniDic's six tags, and its reading in hiragana, or "" if it has none."""

    surface: str
    tags: tuple[str, ...]
    lemma: str
    reading: str


class Read(NamedTuple):
    """Sentences in long units. A token has an end in its sentence, and a key of `words`."""

    ends: array
    keys: array
    firsts: array  # each sentence's first token, and one more to close the last
    words: dict[int, SudachiWord]
    parts: dict[int, list[SudachiWord]]  # each word in short units


def hiragana(text: str) -> str:
    """Spell katakana in hiragana."""
    return text.translate(_HIRAGANA)


@cache
def dictionary() -> Dictionary:
    """The core edition."""
    return Dictionary(dict="core")


def word_of(morpheme: Morpheme) -> SudachiWord:
    """Copy a morpheme's fields."""
    tags = morpheme.part_of_speech()
    if morpheme.is_oov():  # all unknown words of a part of speech have one key
        return SudachiWord("", tags, "", "")
    reading = hiragana(morpheme.reading_form())
    return SudachiWord(morpheme.surface(), tags, morpheme.dictionary_form(), reading)


def reading_of(text: str) -> str:
    """Read a word that the dictionary may have to split. The result may not be all kana."""
    morphemes = _tokenizer().tokenize(text)
    return hiragana("".join(morpheme.reading_form() or "?" for morpheme in morphemes))


@cache
def _tokenizer() -> Tokenizer:
    return dictionary().tokenizer(SplitMode.C)


def short_words() -> Iterator[SudachiWord]:
    """The dictionary's uninflected words and dictionary forms, but for those that it splits."""
    for entry in dictionary().entries():
        form = entry.part_of_speech()[5]
        if form in ("*", "終止形-一般") and len(entry.split(SplitMode.A, add_single=False)) < 2:
            yield word_of(entry)


def names(length: int) -> Iterator[SudachiWord]:
    """People's full names of so many letters, whether or not the dictionary would split them."""
    is_name = dictionary().pos_matcher([("名詞", "固有名詞", "人名", "一般")])
    for entry in dictionary().entries():
        if is_name(entry) and len(entry.surface()) == length:
            yield word_of(entry)


def read(sentences: Iterable[str]) -> Read:
    """Analyze sentences. Only the long units have the sound changes of a compound."""
    tokenizer = _tokenizer()
    out = Read(array("i"), array("q"), array("i", [0]), {}, {})
    for sentence in sentences:
        for morpheme in tokenizer.tokenize(sentence):
            key = morpheme.word_id()
            if key not in out.words:
                out.words[key] = word_of(morpheme)
                # SudachiPy 0.7.0 fails on the word that `add_single` adds.
                parts = list(morpheme.split(SplitMode.A, add_single=False)) or [morpheme]
                out.parts[key] = list(map(word_of, parts))
            out.ends.append(morpheme.end())
            out.keys.append(key)
        out.firsts.append(len(out.keys))
    return out
