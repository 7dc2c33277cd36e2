"""The share of right readings and lemmas, from raw text. docs/readings.md has the method.

python benchmarks/readings.py DATA_FOLDER [GOLD_FILE]...
"""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import regex

from costbuilder import Analyzer
from costbuilder.formats.gold import read_gold
from costbuilder.sentence import Morpheme, Sentence

DEV = ("wac-dev.knp.gz", "kwdlc-dev.knp.gz")
_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_KANJI, _KANA = regex.compile(r"\p{Han}"), regex.compile(r"[ぁ-ゖー]+")

Words = Sequence[Morpheme]


def words_of(sentence: Sentence) -> list[Morpheme]:
    return [word for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes]


def segments(gold: Words, found: Words) -> Iterator[tuple[Words, Words]]:
    """Cut a sentence at the word boundaries that the two share."""
    stops = {word.end: index for index, word in enumerate(found, 1)}
    first = first_found = 0
    for stop, word in enumerate(gold, 1):
        if word.end in stops:
            yield gold[first:stop], found[first_found : stops[word.end]]
            first, first_found = stop, stops[word.end]


def reading_of(words: Words) -> str:
    joined = "".join(word.reading for word in words)
    return joined.translate(_HIRAGANA).replace("にっぽん", "にほん")


def readings(gold: Words, found: Words) -> Iterator[bool]:
    """For each gold word with a kanji, whether it lies in a segment that is read right."""
    for right, ours in segments(gold, found):
        if _KANA.fullmatch(reading := reading_of(right)):
            yield from (reading == reading_of(ours) for w in right if _KANJI.search(w.surface))


def lemmas(gold: Words, found: Words) -> Iterator[bool]:
    """For each gold verb and adjective whose span was found, whether its lemma is right."""
    ours = {(word.start, word.end): word.lemma for word in found}
    for word in gold:
        if word.pos in ("動詞", "形容詞") and (word.start, word.end) in ours:
            yield word.lemma == ours[word.start, word.end]


if __name__ == "__main__":
    analyzer = Analyzer(units="kyoto")
    for name in sys.argv[2:] or DEV:
        sentences = list(read_gold(Path(sys.argv[1], "gold", name)))
        analyses = analyzer.analyze("\n".join(one.text for one in sentences), lines=True)
        pairs = [tuple(map(words_of, pair)) for pair in zip(sentences, analyses, strict=True)]
        for measure in (readings, lemmas):
            results = [right for pair in pairs for right in measure(*pair)]
            print(
                f"{name}\t{measure.__name__}\t{sum(results) / len(results):.2%} of {len(results)}"
            )
