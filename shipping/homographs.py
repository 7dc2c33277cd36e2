"""Learning the decision lists that choose a word's reading and lemma.

Examples come from the gold, and from raw text as SudachiPy reads it. Their readings are laid over
our own analysis of the same sentences, so a list also learns to undo that analysis's usual errors.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise
from math import log
from typing import NamedTuple

from sudachi import Read, hiragana
from words import KANA, KANJI, RULES, people, script_of

from costbuilder.analyzer.blocks import BATCH_CHARACTERS
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.morphemes import dictionary_morphemes
from costbuilder.lattice.build import batch_of
from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.decision_lists import BOUNDARY, EDGE
from costbuilder.lexicon.homographs import CONJUGATED, Subject, stem_of, subject_of, tag_side
from costbuilder.lexicon.jumandic import Tag, Word
from costbuilder.sentence import Sentence
from costbuilder.text.batches import batched

GOLD_WEIGHT = 4
# Letters to the left and right of a word, or TAG. Of two contexts as strong, the first is taken.
TAG = -1
TEMPLATES = (
    *((2, 0), (0, 2), (1, 0), (0, 1), (3, 0), (1, 1)),
    *((TAG, 0), (0, TAG), (TAG, TAG), (TAG, 1), (1, TAG)),
)
_SMOOTHING = 0.2
_TWO_LEMMAS = tuple(RULES["two_lemmas"].split())
_VOICED = dict(
    zip(
        "かきくけこさしすせそたちつてとはひふへほ",
        "がぎぐげござじずぜぞだぢづでどばびぶべぼ",
        strict=True,
    )
)
_WIDTH = max(map(max, TEMPLATES))

Label = tuple[str, str]  # a lemma, and the stem of a reading
Context = tuple[str, str]
Token = tuple[str, str]  # a lemma and a reading, as the gold or SudachiPy has them


class Example(NamedTuple):
    """A word's surroundings: the letters and the tag on each side."""

    left: str
    right: str
    left_tag: str
    right_tag: str


class Reference(NamedTuple):
    """How the gold or SudachiPy has a sentence."""

    ends: Sequence[int]
    tokens: Sequence[Token]


Examples = dict[Subject, dict[Label, Counter[Example]]]


def gold_references(sentences: Iterable[Sentence]) -> Iterator[Reference]:
    """The gold's words."""
    for sentence in sentences:
        words = [word for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes]
        tokens = [(fold(word.lemma), hiragana(word.reading)) for word in words]
        yield Reference([word.end for word in words], tokens)


def named_people() -> Iterator[tuple[str, Reference]]:
    """A text for each person of people.yaml."""
    for family, given in people():
        text, ends = f"{family[0]}{given[0]}氏", accumulate((len(family[0]), len(given[0]), 1))
        yield text, Reference(list(ends), [family, given, ("氏", "し")])


def sudachi_references(read: Read) -> Iterator[Reference]:
    """SudachiPy's words."""
    tokens = {key: (fold(word.lemma), word.reading or "?") for key, word in read.words.items()}
    for first, stop in pairwise(read.firsts):
        yield Reference(read.ends[first:stop], [tokens[key] for key in read.keys[first:stop]])


class Labeller:
    """Finds what a reference says of each word of our own analysis."""

    def __init__(self, engine: Engine, known: Iterable[Word]) -> None:
        self._engine = engine
        self._readings: dict[str, set[str]] = defaultdict(set)
        self._conjugated: dict[str, list[Word]] = defaultdict(list)
        for word in known:
            # A verb's stem is no word: 支払額 has しはらい, not しはら.
            if (word.tag.pos, word.tag.inflection_form) != ("動詞", "語幹"):
                self._readings[word.surface].add(word.reading)
            if word.tag.pos in CONJUGATED and word.tag.inflection_form != "語幹":
                self._conjugated[word.surface].append(word)
        self._word, self._labels = cache(self._word_of), cache(self._labels_of)
        self._side = cache(lambda word: tag_side(Tag(*engine.descriptions[word][2:6])))

    def labelled(
        self, texts: Sequence[str], references: Iterable[Reference]
    ) -> Iterator[tuple[Subject, Label, Example]]:
        """Yield each word that has a choice, with the reference's choice and its surroundings."""
        analyses = zip(texts, self._analyses(texts), references, strict=True)
        for text, (rows, firsts), reference in analyses:
            if len(folded := fold(text)) != len(text):
                continue
            padded = EDGE * _WIDTH + folded + EDGE * _WIDTH
            stops = {end: stop for stop, end in enumerate(reference.ends, 1)}
            first = first_token = 0
            for stop, (_, end, _) in enumerate(rows, 1):
                if end not in stops:
                    continue
                ours = tuple([(word, folded[start:end]) for start, end, word in rows[first:stop]])
                tokens = tuple(reference.tokens[first_token : stops[end]])
                for offset, subject, label in self._labels(ours, tokens):
                    at = first + offset
                    start, after = rows[at][0], rows[at][1] + _WIDTH
                    left, right = padded[start : start + _WIDTH], padded[after : after + _WIDTH]
                    tags = (
                        BOUNDARY if at in firsts else self._side(rows[at - 1][2]),
                        BOUNDARY if at + 1 in firsts else self._side(rows[at + 1][2]),
                    )
                    if at not in firsts or not self._is_voiced(subject, label):
                        yield subject, label, Example(left, right, *tags)
                first, first_token = stop, stops[end]

    def _is_voiced(self, subject: Subject, label: Label) -> bool:
        """Whether the label is a sound change, which cannot start a bunsetsu."""
        return label[1] == _voiced(subject.stem) and label[1] not in self._readings[subject.lemma]

    def _analyses(
        self, texts: Iterable[str]
    ) -> Iterator[tuple[list[tuple[int, int, int]], set[int]]]:
        """Each sentence's words, and which of them start a bunsetsu."""
        for batch in batched(texts, len, BATCH_CHARACTERS):
            result = self._engine.run(batch_of(batch))
            found = dictionary_morphemes(self._engine.details, result.lattice, result.analysis)
            rows, firsts = found.rows.tolist(), found.firsts.tolist()
            bounds = result.analysis.first_bunsetsu.tolist()
            for first, stop in pairwise(bounds):
                own = firsts[first : stop + 1]
                yield rows[own[0] : own[-1]], {at - own[0] for at in own}

    def _word_of(self, number: int, surface: str) -> Word:
        """A word of the lexicon. One that is made from a run of letters has no lemma."""
        lemma, reading, *tag, _ = self._engine.descriptions[number]
        return Word(surface, Tag(*tag), lemma, reading or surface, "", 0, 0)

    def _labels_of(
        self, ours: tuple[tuple[int, str], ...], tokens: tuple[Token, ...]
    ) -> list[tuple[int, Subject, Label]]:
        words = [self._word(*one) for one in ours]
        whole = "".join(reading for _, reading in tokens)
        readings = self._divided(words, whole) if KANA.fullmatch(whole) else None
        found = []
        for offset, (word, reading) in enumerate(zip(words, readings or (), strict=False)):
            if word.tag.subpos == "数詞":
                continue
            if not word.lemma:
                if script_of(word.surface) == "kanji":
                    found.append(
                        (
                            offset,
                            subject_of(word)._replace(stem="", surface=word.surface),
                            ("", reading),
                        )
                    )
                continue
            rivals = [
                w for w in self._conjugated.get(word.surface, ()) if w.tag.pos == word.tag.pos
            ]
            subject, stem = subject_of(word), stem_of(word, reading)
            if any(rival.lemma != word.lemma for rival in rivals):
                lemmas = {w.lemma for w in rivals if w.reading == reading}
                if len(lemmas) > 1:
                    lemmas &= {tokens[0][0] if offset == 0 else ""}
                if len(lemmas) == 1:
                    label = lemmas.pop(), stem
                    found.append((offset, subject._replace(surface=word.surface), label))
            elif KANJI.search(word.surface) and _same_ending(word, reading):
                found.append((offset, subject, (word.lemma, stem)))
        return found

    def _divided(self, words: Sequence[Word], whole: str, free: int = 1) -> list[str] | None:
        """Share a reading out among words. Only one may get a reading that it is not known by."""
        word, *rest = words
        known = self._variants(word)
        if not rest:
            return [whole] if whole in known or (free and _may_read(word, whole)) else None
        for cut in sorted(range(1, len(whole)), key=lambda cut: whole[:cut] not in known):
            is_known = whole[:cut] in known
            if is_known or (free and _may_read(word, whole[:cut])):
                for spare in range(free + is_known):
                    if others := self._divided(rest, whole[cut:], spare):
                        return [whole[:cut], *others]
        return None

    def _variants(self, word: Word) -> set[str]:
        """A word's readings, also with the sound changes of a compound."""
        if not KANJI.search(word.surface):
            return {hiragana(word.surface)}
        found = {word.reading, *self._readings.get(word.surface, ())}
        found |= set(filter(None, map(_voiced, found)))
        return found | {one[:-1] + "っ" for one in found if one[1:] and one[-1] in "つちくき"}


def _voiced(reading: str) -> str | None:
    return _VOICED[reading[0]] + reading[1:] if reading[:1] in _VOICED else None


def _may_read(word: Word, reading: str) -> bool:
    """Whether a word with a kanji could be read so: its last kana must be there."""
    last = word.surface[-1]
    if not KANJI.search(word.surface) or reading[0] in "んっゃゅょー":
        return False
    return len(reading) <= 4 * len(word.surface) + 1 and (
        not KANA.match(last) or reading[-1] == last
    )


def _same_ending(word: Word, reading: str) -> bool:
    def ending(text: str) -> str:
        return text[len(stem_of(word, text)) :]

    return ending(reading) == ending(word.reading) and ending(reading) != reading


def examples_of(
    labeller: Labeller, gold: Sequence[Sentence], texts: Sequence[str], read: Read
) -> Examples:
    """Gather the examples. `read` is `texts`, as SudachiPy reads them."""
    sources = (
        ([sentence.text for sentence in gold], gold_references(gold), GOLD_WEIGHT, "unlearned"),
        (*zip(*named_people(), strict=True), GOLD_WEIGHT, "unlearned"),
        (texts, sudachi_references(read), 1, "misread"),
    )
    examples: Examples = defaultdict(lambda: defaultdict(Counter))
    for sentences, references, weight, key in sources:
        left_out = {*RULES["unlearned"].split(), *RULES[key].split()}
        for subject, label, example in labeller.labelled(sentences, references):
            is_convention = key == "misread" and subject.lemma.endswith(_TWO_LEMMAS)
            if subject.lemma not in left_out and not (is_convention and subject.surface):
                examples[subject][label][example] += weight
    return examples


def unknown_words(examples: Examples) -> dict[str, str]:
    """The commonest reading of each unknown word."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for subject, by_label in examples.items():
        if not subject.lemma:
            counts[subject.surface].update({key[1]: n.total() for key, n in by_label.items()})
    return {surface: max(sorted(found), key=found.__getitem__) for surface, found in counts.items()}


def learned_rules(examples: Examples) -> Iterator[tuple[str, ...]]:
    """Yield the rows of the table of rules: each subject's list, strongest rule first."""
    for subject, by_label in sorted(examples.items()):
        own = subject.lemma, subject.stem
        rules = decision_list(by_label, _default(subject, by_label)) if subject.lemma else []
        if rules != [(("", ""), own)]:
            for context, (lemma, stem) in rules:
                yield *subject, *context, "" if lemma == subject.lemma else lemma, stem


def _default(subject: Subject, by_label: dict[Label, Counter[Example]]) -> Label:
    """The commonest label. A voiced one must earn its contexts, unless the word is a suffix."""
    voiced = None if subject.tag.startswith("接尾辞") else _voiced(subject.stem)
    labels = [
        label
        for label, found in sorted(by_label.items())
        if label[1] != voiced or any(one.left_tag == BOUNDARY for one in found)
        # 見積 is みつも only where り is written after it.
        if not all(label[1] + one.right[0] == subject.stem for one in found)
    ]
    own = subject.lemma, subject.stem
    return max(labels, key=lambda label: by_label[label].total(), default=own)


def decision_list(
    by_label: dict[Label, Counter[Example]], default: Label
) -> list[tuple[Context, Label]]:
    """Order contexts by how surely they tell a label (Yarowsky, 1994), and keep the useful ones.

    The last rule has no context, and gives the default.
    """
    if by_label.keys() == {default}:
        return [(("", ""), default)]
    cases = [(one, label, n) for label, found in by_label.items() for one, n in found.items()]
    fitting: dict[Context, list[int]] = defaultdict(list)
    places: dict[Context, int] = {}
    for number, (example, _, _) in enumerate(cases):
        for place, context in _contexts(example):
            fitting[context].append(number)
            places[context] = place
    ranked = []
    for context, numbers in fitting.items():
        counts: dict[Label, int] = {}
        for number in numbers:
            counts[cases[number][1]] = counts.get(cases[number][1], 0) + cases[number][2]
        label = max(counts, key=counts.__getitem__)
        odds = (counts[label] + _SMOOTHING) / (sum(counts.values()) - counts[label] + _SMOOTHING)
        if odds > 1:
            ranked.append((-log(odds), places[context], context, label))

    rules: list[tuple[Context, Label]] = []
    deciding: dict[int, int] = {}  # for each case, its rule
    needed: set[int] = set()
    for _, _, context, label in sorted(ranked):
        left = [number for number in fitting[context] if number not in deciding]
        if label == default:
            useful = bool(left)
        else:
            gains = {label: 1, default: -1}
            useful = sum(gains.get(cases[number][1], 0) * cases[number][2] for number in left) > 0
        if useful:
            if label != default:
                # A rule for the default is needed only to keep its cases from a later rule.
                needed.add(len(rules))
                needed.update(deciding[n] for n in fitting[context] if n in deciding)
            deciding.update(dict.fromkeys(left, len(rules)))
            rules.append((context, label))
    return [*(rules[at] for at in sorted(needed)), (("", ""), default)]


def _contexts(example: Example) -> Iterator[tuple[int, Context]]:
    """The analyzer skips white space, so no context has any."""
    for place, (before, after) in enumerate(TEMPLATES):
        left = example.left_tag if before == TAG else example.left[_WIDTH - before :]
        right = example.right_tag if after == TAG else example.right[:after]
        if (left + right).isprintable() and " " not in left + right:
            yield place, (left, right)
