"""How many hidden dictionary words come back, and what the new words do to span F1.

python benchmarks/new_words.py DATA_FOLDER SENTENCES_FILE [hidden] [sample] [spans]

SENTENCES_FILE has the news corpus, a sentence a line.
"""

import random
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from costbuilder.analyzer.blocks import BATCH_CHARACTERS
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.evaluation.spans import evaluate
from costbuilder.analyzer.settings import Settings, load_engine
from costbuilder.costs.new_words import NewWord, add_new_words
from costbuilder.formats.gold import read_gold
from costbuilder.lattice.build import batch_of
from costbuilder.lexicon.arrays import CONTENT
from costbuilder.mining.new_words.choice import fitting_stems
from costbuilder.mining.new_words.evidence import Collector
from costbuilder.mining.new_words.spelling import spell_words
from costbuilder.text.batches import batched
from costbuilder.text.strings import unpack_strings

HIDDEN, MIN_USES, SAMPLE = 500, 20, 200
GOLD = {
    "wac-dev.knp.gz": "kyoto",
    "kwdlc-dev.knp.gz": "kyoto",
    "kwdlc-train.knp.gz": "kyoto",
    "gsd-dev.conllu": "long",
    "pud-wiki.conllu": "long",
}
NOUNS = {"普通名詞", "固有名詞", "人名", "地名", "組織名", "時相名詞"}


@cache
def sentences() -> list[str]:
    return Path(sys.argv[2]).read_text("utf-8").splitlines()


def analyses(engine: Engine) -> list:
    batches = map(batch_of, batched(sentences(), len, BATCH_CHARACTERS))
    return [(batch, engine.run(batch).analysis) for batch in batches]


def mined(engine: Engine, analyzed: list) -> list[NewWord]:
    started, collector = time.process_time(), Collector(engine)
    for batch, analysis in analyzed:
        collector.add(batch, analysis)
    stems = fitting_stems([collector.rows()])
    words = spell_words(stems, dict(enumerate(sentences())), engine.lexicon)
    print(f"  {len(words):,} new words in {time.process_time() - started:.1f} s of CPU")
    return words


def class_of(tag: str) -> str:
    """A JUMAN tag's class, or nothing if new words are not of its kind."""
    pos, subpos, inflection, _ = tag.split(",")
    if pos == "名詞":
        return "名詞" if subpos in NOUNS else subpos * (subpos == "サ変名詞")
    if pos == "動詞":
        return "母音動詞" if inflection == "母音動詞" else "子音動詞"
    return {"イ": "イ形容詞", "ナ": "ナ形容詞"}.get(inflection[0], "") * (pos == "形容詞")


def class_found(word: NewWord) -> str:
    if word.pos == "形容詞":
        return "ナ形容詞" if word.word.endswith("だ") else "イ形容詞"
    return "子音動詞" if word.pos in ("動詞", "子音動詞ラ行") else word.pos


def hide(engine: Engine, analyzed: list, seed: int) -> tuple[Engine, dict[str, set[str]]]:
    """Draw words by lemma, and take out their entries, with the nouns made of their forms."""
    details = engine.details
    words = details.words[details.parts[details.structures["first_part"]]]
    spellings, tags = unpack_strings(details.spellings), unpack_strings(details.tags)
    classes = np.array([class_of(tag) for tag in tags])[words["tag"]]
    content = details.entries["role"] == CONTENT
    eligible = content & (classes != "") & (words["lemma"] > 0)
    used = np.concatenate([analysis.tokens["entry"] for _, analysis in analyzed])
    counts = np.bincount(words["lemma"][used[eligible[used]]])
    # jumandic has the noun 動き only as a form of its verb.
    surfaces = np.cumsum(details.entries["homographs"] > 0)
    verb_forms = np.isin(surfaces, surfaces[np.char.endswith(classes, "動詞")])
    derived = verb_forms & (classes == "名詞") & (words["meaning"] == 0)
    frequent = np.intersect1d(
        np.flatnonzero(counts >= MIN_USES), words["lemma"][eligible & ~derived]
    )
    lemmas = random.Random(seed).sample(
        sorted(frequent.tolist(), key=spellings.__getitem__), HIDDEN
    )
    gone = content & np.isin(words["lemma"], lemmas)
    answers = defaultdict(set)
    for entry in np.flatnonzero(gone & eligible):
        answers[spellings[words["lemma"][entry]]].add(str(classes[entry]))
    gone |= derived & np.isin(surfaces, surfaces[gone])
    entries = details.entries.copy()
    entries["conventions"][gone] = 0
    firsts = np.flatnonzero(entries["homographs"])
    entries["spelled_in"][firsts] = np.bitwise_or.reduceat(entries["conventions"], firsts)
    return replace(engine, lexicon=engine.lexicon._replace(entries=entries)), answers


def recall(words: list[NewWord], answers: dict[str, set[str]]) -> None:
    found = {word.word: class_found(word) for word in words}
    totals = Counter(min(classes) for classes in answers.values())
    back = Counter(min(classes) for lemma, classes in answers.items() if lemma in found)
    right = Counter(min(one) for lemma, one in answers.items() if found.get(lemma) in one)
    for name, total in totals.most_common():
        print(f"  {name}: {total} hidden, {back[name]} back, {right[name]} with the right class")
    print(f"  all: {back.total() / HIDDEN:.1%} back, {right.total() / HIDDEN:.1%} rightly")


@cache
def plain() -> tuple[Engine, list]:
    engine = load_engine(Settings())
    return engine, analyses(engine)


@cache
def new_words() -> list[NewWord]:
    return mined(*plain())


def hidden() -> None:
    """The rules were chosen on seeds 1 to 3."""
    for seed in (4, 5):
        engine, answers = hide(*plain(), seed)
        recall(mined(engine, analyses(engine)), answers)


def sample() -> None:
    """Words to be labelled, each with its example."""
    for word in random.Random(4).sample(new_words(), SAMPLE):
        print(f"  {word.word}\t{word.pos}\t{word.frequency}\t{word.example}")


def spans() -> None:
    """Span F1 of the shipped models: alone, with the words competing, and with them pinned."""
    with TemporaryDirectory() as folder:
        database, sheet = Path(folder, "words.sqlite"), Path(folder, "words.csv")
        add_new_words(new_words(), database)
        sheet.write_text("".join(f"{word.word},{word.pos}\n" for word in new_words()), "utf-8")
        for name, units in GOLD.items():
            gold = list(read_gold(Path(sys.argv[1], "gold", name)))
            engines = {
                "without": load_engine(Settings(units=units)),
                "competing": load_engine(Settings(units=units), new_words=database),
                "pinned": load_engine(Settings(units=units, user_dict=sheet)),
            }
            scores = (
                f"{how} {100 * evaluate(one, gold).scores.spans.f1:.2f}"
                for how, one in engines.items()
            )
            print(f"  {name}: {', '.join(scores)}")


if __name__ == "__main__":
    for measure in (hidden, sample, spans):
        if measure.__name__ in sys.argv[3:] or not sys.argv[3:]:
            print(f"{measure.__name__}:")
            measure()
