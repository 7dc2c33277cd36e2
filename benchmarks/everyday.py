"""The share of everyday examples that come out right, by kind. The goal is 80% of each.

    python benchmarks/everyday.py [--failures] [FILE.tsv ...]

benchmarks/everyday/ has the examples that are kept aside: write no rule from their failures.
tests/everyday/ has those that must stay right. All are model-written and model-labelled.

A file is one kind. Lines that start with # are comments, and the first other line names the
columns. The input is in one of the first three; the others may be left out or empty.

    bunsetsu    one sentence, with | between its bunsetsu in the `long` convention
    sentences   one line, with | between its sentences
    text        one sentence, whose bunsetsu are not checked
    word        words that must come out side by side, with / between them: 300/円/高
    lemma       their lemmas, with / between them
    reading     their reading, with or without / between the words
    pos         for each of them a part of speech or its subclass, or one that it is not: !人名
    pattern     a pattern that some bunsetsu must have
    arc         a bunsetsu and its head: 本を→読んだ。

Without `word`, any words may have the lemma, reading and part of speech. `word` without a / in it
is one word, unless only its reading is asked for.
"""

import argparse
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

from costbuilder import Analyzer
from costbuilder.sentence import Morpheme, Sentence

Example = dict[str, str]

_INPUTS = ("bunsetsu", "sentences", "text")
_OF_WORDS = ("word", "lemma", "reading", "pos")


def read_examples(path: Path) -> list[Example]:
    """Read one kind's examples, each without its empty cells."""
    lines = path.read_text("utf-8").splitlines()
    header, *rows = (line.split("\t") for line in lines if line and not line.startswith("#"))
    if unknown := set(header) - {*_INPUTS, *_OF_WORDS, "pattern", "arc"}:
        raise ValueError(f"{path}: unknown columns {sorted(unknown)}")
    if any(len(row) > len(header) for row in rows):
        raise ValueError(f"{path}: a row has more cells than the header")
    return [{name: cell for name, cell in zip(header, row, strict=False) if cell} for row in rows]


def fault(analyzer: Analyzer, example: Example) -> str | None:
    """What came out instead, or None if the example is right."""
    (column,) = (name for name in _INPUTS if name in example)
    sentences = analyzer.parse(example[column].replace("|", ""), lines=column != "sentences")
    bunsetsu = [each for sentence in sentences for each in sentence.bunsetsu]
    words = [word for each in bunsetsu for word in each.morphemes]
    found = {
        "sentences": "|".join(sentence.text for sentence in sentences),
        "bunsetsu": "|".join("".join(w.surface for w in each.morphemes) for each in bunsetsu),
    }
    if found.get(column, example[column]) != example[column]:
        return found[column]
    patterns = [each.pattern for each in bunsetsu]
    if "pattern" in example and example["pattern"] not in patterns:
        return " ".join(patterns)
    arcs = [arc for sentence in sentences for arc in _arcs(sentence)]
    if "arc" in example and example["arc"] not in arcs:
        return " ".join(arcs)
    if not any(_fits(run, example) for run in _runs(words)):
        return " ".join(f"{w.surface}({w.lemma},{w.reading},{w.pos},{w.subpos})" for w in words)
    return None


def _arcs(sentence: Sentence) -> list[str]:
    texts = [sentence.text[each.start : each.end] for each in sentence.bunsetsu]
    heads = [each.head for each in sentence.bunsetsu[:-1]]
    return [f"{text}→{texts[head]}" for text, head in zip(texts, heads, strict=False)]


def _runs(words: list[Morpheme]) -> Iterator[list[Morpheme]]:
    return (words[start:end] for start, end in combinations(range(len(words) + 1), 2))


def _fits(run: list[Morpheme], example: Example) -> bool:
    asked = example.keys() & _OF_WORDS
    for column in asked - {"pos"}:
        values = [getattr(word, "surface" if column == "word" else column) for word in run]
        uncut = column == "reading" or asked == {"word", "reading"}
        if example[column] not in ("/".join(values), "".join(values) if uncut else None):
            return False
    if "pos" not in asked:
        return True
    tags = example["pos"].split("/")
    return len(tags) == len(run) and all(
        (tag.removeprefix("!") in (word.pos, word.subpos)) != tag.startswith("!")
        for tag, word in zip(tags, run, strict=True)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="The share of examples that are right, by kind.")
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--failures", action="store_true", help="show what came out wrong")
    arguments = parser.parse_args()
    analyzer = Analyzer()
    for path in arguments.files or sorted(Path(__file__).with_suffix("").glob("*.tsv")):
        faults = [(example, fault(analyzer, example)) for example in read_examples(path)]
        right = sum(found is None for _, found in faults)
        print(f"{path.stem:24}{right:3} of {len(faults):<3}{right / len(faults):5.0%}")
        for example, found in faults:
            if found is not None and arguments.failures:
                print("   ", *example.values(), "->", found)


if __name__ == "__main__":
    main()
