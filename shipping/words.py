"""The words and readings that jumandic lacks, from SudachiDict. docs/readings.md has the rules."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log
from pathlib import Path

import regex
import sudachi
import yaml
from sudachi import Read, SudachiWord
from sudachipy import SplitMode

from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.jumandic import Word
from costbuilder.lexicon.supplement import REMOVED, AddedWord
from costbuilder.sentence import Sentence

RULES = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_bytes())
KANJI, KANA = regex.compile(r"\p{Han}"), regex.compile(r"[ぁ-ゖー]+")
_SCRIPTS = regex.compile(
    r"(?P<kanji>\p{Han}+)|(?P<katakana>[ァ-ヺ][ァ-ヺー]+)|(?P<katakana_stem>[ァ-ヺ]{2,}[るい])"
    r"|(?P<mixed>(?=.*\p{Han})[\p{Han}ぁ-ヺー]+)"
)
_NUMBER = regex.compile("[〇一二三四五六七八九十百千万億兆]+")
_MAX_LENGTH = 12
_SEEN_WEIGHT, _LETTER_COST = 20, 1600

_Letter = tuple[str, bool]  # and whether it ends its word


def script_of(surface: str) -> str | None:
    """`kanji`, `katakana`, `katakana_stem` as in バズる, `mixed` for kanji with kana, or None."""
    match = _SCRIPTS.fullmatch(surface)
    return match.lastgroup if match else None


def missing_readings(words: Iterable[Word]) -> dict[str, str]:
    """Read the lemmas that jumandic has with a kanji in their reading."""
    lemmas = sorted({word.lemma for word in words if KANJI.search(word.reading)})
    readings = {lemma: sudachi.reading_of(lemma) for lemma in lemmas}
    return {lemma: reading for lemma, reading in readings.items() if KANA.fullmatch(reading)}


def unknown_readings(
    short: Iterable[SudachiWord], surfaces: set[str], met: Mapping[str, str]
) -> dict[str, str]:
    """Read the unknown words `met` in the corpora, and other words of two kanji.

    `surfaces` are those of the lexicon. These words are too rare, or too often two words, for it.
    """
    pairs = {
        word.surface
        for word in short
        if len(word.surface) == 2 and script_of(word.surface) == "kanji"
        if word.tags[1] != "固有名詞" and fold(word.surface) == word.surface
    }
    found = {**{surface: sudachi.reading_of(surface) for surface in pairs}, **met}
    return {s: found[s] for s in sorted(found.keys() - surfaces) if KANA.fullmatch(found[s])}


def people() -> Iterator[list[tuple[str, str]]]:
    """Each person of people.yaml: the family name and the given name, with their readings."""
    for item in yaml.safe_load(Path(__file__).with_name("people.yaml").read_bytes()).split():
        name, reading = fold(item).split("=")
        yield list(zip(name.split("/"), reading.split("/"), strict=True))


def added_words(
    known: Sequence[Word],
    short: Iterable[SudachiWord],
    sentences: Sequence[str],
    read: Read,
    gold: Sequence[Sentence],
) -> list[AddedWord]:
    """Choose among `short` words those to add. `read` is `sentences`, as SudachiPy reads them."""
    counts: Counter[SudachiWord] = Counter()
    for key, count in Counter(read.keys).items():
        for word in read.parts[key]:
            if word.reading:
                counts[_dictionary_form(word)] += count
    judge = _Judge(known, counts, sentences, gold)
    rest = [word for word in short if KANA.fullmatch(word.reading)]
    chosen = {(added.lemma, added.tag): added for added in _listed(judge)}
    for kind in RULES["kinds"]:
        tags = tuple(kind["unidic"].split())
        words = [word for word in rest if word.tags[: len(tags)] == tags]
        rest = [word for word in rest if word.tags[: len(tags)] != tags]
        letters = _letter_scores(words, counts)
        words = [word for word in words if judge.lacks(word, kind)]
        seen, costs = _seen(words, counts, kind), RULES["costs"]
        for word, count in [*seen.values(), *_likeliest(words, set(seen), letters, kind)]:
            cost = round(kind["cost"] - costs["per_log_count"] * log(1 + count), -2)
            if added := _added(word, kind, int(max(cost, costs["least"]))):
                chosen.setdefault((added.lemma, added.tag), added)
    for added in (*_name_halves(judge), *_full_names(known, judge)):
        chosen.setdefault((added.lemma, added.tag), added)
    # Some names are spelled like numbers, and would be taken for them: 一, 三十五.
    return sorted(one for one in chosen.values() if not _NUMBER.fullmatch(one.lemma))


def _dictionary_form(word: SudachiWord) -> SudachiWord:
    """What counts of a word are kept under. The forms of a verb have no one reading."""
    if word.tags[5] == "*":
        return word
    return SudachiWord(word.lemma, word.tags[:5], word.lemma, "")


def _seen(
    words: list[SudachiWord], counts: Counter[SudachiWord], kind: dict
) -> dict[str, tuple[SudachiWord, int]]:
    """Each surface that the corpora have often enough, with its commonest word and its count."""
    found: dict[str, tuple[SudachiWord, int]] = {}
    for word in sorted(words, key=lambda word: counts[_dictionary_form(word)]):
        count = counts[_dictionary_form(word)]
        if count >= kind["min_count"].get(script_of(word.surface), float("inf")):
            found[word.surface] = word, count
    return found


def _letter_scores(words: list[SudachiWord], counts: Counter[SudachiWord]) -> Counter[_Letter]:
    """How usual each letter is in words of a kind, above all in those that the corpora have."""
    scores: Counter[_Letter] = Counter()
    for word in words:
        for letter in _letters(word.surface):
            scores[letter] += 1 + _SEEN_WEIGHT * (word in counts)
    return scores


def _letters(surface: str) -> Iterator[_Letter]:
    return ((letter, at == len(surface)) for at, letter in enumerate(surface, 1))


def _likeliest(
    words: list[SudachiWord], seen: set[str], letters: Counter[_Letter], kind: dict
) -> list[tuple[SudachiWord, int]]:
    """Choose among the words that the corpora lack, since those are small and old.

    A word ranks by its cost in SudachiDict, which is the same for most names, and by its letters.
    """
    usual = letters.total() / max(len(letters), 1)
    tokenizer, ranked = sudachi.dictionary().tokenizer(SplitMode.A), []
    lengths = kind.get("unseen_lengths", ())
    wanted = {w for w in words if len(w.surface) in lengths and script_of(w.surface) == "kanji"}
    for surface in sorted({word.surface for word in wanted} - seen):
        tokens = tokenizer.tokenize(surface + kind.get("before", ""))
        if (word := sudachi.word_of(tokens[0])) in wanted and word.surface == surface:
            shares = [log(letters[letter] / usual) for letter in _letters(surface)]
            score = sum(shares) / len(shares) - max(len(shares) - 2, 0)
            ranked.append((tokens.get_internal_cost() - _LETTER_COST * score, word))
    return [(word, 0) for _, word in sorted(ranked)[: kind.get("unseen", 0)]]


def _added(word: SudachiWord, kind: dict, cost: int) -> AddedWord | None:
    model = RULES["inflections"].get(word.tags[4], "")
    if word.tags[4] != "*" and not (model and word.surface[-1] == word.reading[-1] == model[-1]):
        return None
    if model and len(word.surface) == 2 and word.tags[4].startswith(("上一段", "下一段")):
        return None  # 受る, whose stem would be a word for every 受
    notes = kind.get("notes", "")
    return AddedWord(fold(word.surface), word.reading, kind["tag"], model, cost, notes)


def _listed(judge: "_Judge") -> Iterator[AddedWord]:
    """The people and the words that are newer than the corpora."""
    for person in people():
        for (name, reading), half in zip(person, RULES["people"]["notes"], strict=True):
            if name not in judge.names:
                cost = RULES["people"]["cost" if len(name) > 1 else "letter_cost"]
                yield AddedWord(name, reading, "名詞 人名", "", cost, half)
    for group in RULES["recent"]:
        for item in group["words"].split():
            lemma, _, reading = item.partition("=")
            if not judge.knows(lemma):
                reading = reading or sudachi.hiragana(lemma)
                yield AddedWord(lemma, reading, group["tag"], "", group["cost"], "")


def _name_halves(judge: "_Judge") -> Iterator[AddedWord]:
    """UniDic has Chinese and Korean names whole. JUMAN cuts them after the family name."""
    rule = RULES["whole_names"]
    families = dict(item.split("=") for item in rule["families"].split())
    for family, reading in families.items():
        if family not in judge.names:
            yield AddedWord(
                family, reading.split("|")[0], rule["tag"], "", rule["cost"], rule["notes"]
            )
    for word in sudachi.names(rule["length"]):
        family, given = word.surface[0], word.surface[1:]
        if family in families and script_of(given) == "kanji" and given not in judge.names:
            for reading in families[family].split("|"):
                if word.reading.startswith(reading) and KANA.fullmatch(
                    word.reading[len(reading) :]
                ):
                    rest = word.reading[len(reading) :]
                    yield AddedWord(given, rest, rule["tag"], "", rule["cost"], rule["notes"])


def _full_names(known: Iterable[Word], judge: "_Judge") -> Iterator[AddedWord]:
    """Replace with its halves each full name that jumandic acquired from text as one noun."""
    tokenizer, rule = sudachi.dictionary().tokenizer(SplitMode.A), RULES["whole_names"]
    acquired = {w.surface for w in known if "自動獲得" in w.notes and len(w.surface) > 2}
    listed = {family[0] + given[0] for family, given in people()}
    for surface in sorted(one for one in acquired if script_of(one) == "kanji"):
        halves = [sudachi.word_of(one) for one in tokenizer.tokenize(surface)]
        is_name = [half.tags[2:4] for half in halves] == [("人名", "姓"), ("人名", "名")]
        # A given name of one letter is often none: 龍神岳, 左氏伝.
        is_name = is_name and len(halves[1].surface) > 1 and not judge.is_one_word(surface)
        if is_name or surface in listed:
            yield AddedWord(surface, "", REMOVED, "", 0, "")
        if is_name:
            for half, notes in zip(halves, RULES["people"]["notes"], strict=True):
                if half.surface not in judge.names and len(half.surface) > 1:
                    yield AddedWord(
                        half.surface, half.reading, rule["tag"], "", rule["cost"], notes
                    )


class _Judge:
    """Tells whether a word of SudachiDict would be a new word in JUMAN's convention."""

    def __init__(
        self,
        known: Sequence[Word],
        counts: Counter[SudachiWord],
        sentences: Sequence[str],
        gold: Sequence[Sentence],
    ) -> None:
        self._classes: dict[str, set[str]] = defaultdict(set)
        for word in known:
            if word.tag.inflection_form != "語幹" or word.tag.pos != "動詞":
                self._classes[word.surface].update(word.tag)
        self._classes = dict(self._classes)
        self.names = {word.surface for word in known if word.tag.subpos == "人名"}
        self._as_word: Counter[str] = Counter()
        for word, count in counts.items():
            self._as_word[word.surface] += count
        runs = Counter(regex.findall(r"\p{Han}{2,}", "\n".join(sentences)))
        self._as_letters: Counter[str] = Counter()
        for run, count in runs.items():
            for at in range(len(run) - 1):
                self._as_letters[run[at : at + 2]] += count
        self._gold = _whole_less_cut(gold)

    def knows(self, surface: str) -> bool:
        """Whether jumandic has a word that is spelled so."""
        return surface in self._classes

    def is_one_word(self, surface: str) -> bool:
        """Whether the gold mostly leaves these letters whole."""
        return self._gold[surface] > 0

    def lacks(self, word: SudachiWord, kind: dict) -> bool:
        """Whether the word may be added as this kind."""
        surface, is_name = fold(word.surface), kind["tag"].endswith("人名")
        script = script_of(surface)
        if script not in kind["min_count"] or len(surface) > _MAX_LENGTH or self._gold[surface] < 0:
            return False
        if len(surface) < kind.get("min_length", 1):
            return False
        if surface in self._classes:
            # jumandic has many names only as places or common nouns.
            return is_name and surface not in self.names and script == "kanji" and len(surface) > 1
        if self.is_one_word(surface):
            return True
        if not self._mostly_whole(surface, RULES["min_share_whole"]):
            return False
        return not self._is_compound(surface, kind.get("cut_if", ()))

    def _mostly_whole(self, surface: str, share: float) -> bool:
        """Two kanji that mostly meet by chance, as 日本 and 人口 give 本人, would spoil more."""
        return self._as_word[surface] + 1 >= share * self._as_letters[surface]

    def _is_compound(self, surface: str, shapes: Iterable[list[str]]) -> bool:
        for cut in range(1, len(surface)):
            halves = surface[:cut], surface[cut:]
            classes = [
                self._classes.get(half, set()) | {"long" if len(half) > 1 else "short"}
                for half in halves
            ]
            for shape in shapes:
                if all(set(side.split()) <= has for side, has in zip(shape, classes, strict=True)):
                    return True
        return False


def _whole_less_cut(gold: Sequence[Sentence]) -> Counter[str]:
    """For each string, how much more often the gold has it as one word than as two or three."""
    balance: Counter[str] = Counter()
    for sentence in gold:
        words = [fold(word.surface) for one in sentence.bunsetsu for word in one.morphemes]
        balance.update(words)
        for size in (2, 3):
            balance.subtract("".join(words[at : at + size]) for at in range(len(words) - size + 1))
    return balance
