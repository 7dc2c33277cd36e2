"""A sentence's words as a Universal Dependencies tree."""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from costbuilder.sentence import Morpheme, Sentence

_FUNCTION_TAGS = {"ADP", "AUX", "PART"}
_MARK_TAGS = {"PUNCT", "SYM"}
_PREDICATE_TAGS = {"VERB", "ADJ", "AUX"}


class Token(NamedTuple):
    """A word with its Universal Dependencies tag, head and relation.

    `head` counts from 1, and is 0 for the root and None in a sentence that has no heads.
    """

    word: Morpheme
    upos: str
    starts_bunsetsu: bool
    head: int | None = None
    relation: str = "_"


@cache
def _tables() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def universal_pos(pos: str, subpos: str) -> str:
    """Give the Universal Dependencies tag for one of the dictionary's parts of speech."""
    table = _tables()["upos"]
    return table.get(subpos) or table.get(pos, "X")


def is_function_word(pos: str, subpos: str) -> bool:
    """Tell whether a part of speech is that of a particle or an auxiliary."""
    return universal_pos(pos, subpos) in _FUNCTION_TAGS


def tokens_of(sentence: Sentence) -> list[Token]:
    """Turn a sentence's words, but for white space, into Universal Dependencies tokens."""
    groups = [
        _tagged([word for word in bunsetsu.morphemes if word.subpos != "空白"])
        for bunsetsu in sentence.bunsetsu
    ]
    if not all(groups) or any(bunsetsu.head is None for bunsetsu in sentence.bunsetsu):
        return [token for group in groups for token in group]
    mains, numbers, count = [_main(group) for group in groups], [], 0
    for group, main in zip(groups, mains, strict=True):
        numbers.append(count + main + 1)
        count += len(group)
    tokens = []
    for bunsetsu, group, main, number in zip(
        sentence.bunsetsu, groups, mains, numbers, strict=True
    ):
        if bunsetsu.head is None or bunsetsu.head < 0:
            outward = (0, "root")
        else:
            outward = (
                numbers[bunsetsu.head],
                _between(group, main, groups[bunsetsu.head][mains[bunsetsu.head]]),
            )
        tokens += _linked(group, main, number, outward)
    return tokens


def _tagged(words: list[Morpheme]) -> list[Token]:
    tokens: list[Token] = []
    for word in words:
        upos = universal_pos(word.pos, word.subpos)
        if word.subpos == "接続助詞" and tokens and tokens[-1].upos in _PREDICATE_TAGS:
            upos = "SCONJ"
        tokens.append(Token(word, upos, not tokens))
    return tokens


def _main(group: list[Token]) -> int:
    """The last content word before the function words start."""
    main = None
    for place, token in enumerate(group):
        if token.upos in _FUNCTION_TAGS or token.upos == "SCONJ":
            if main is not None:
                break
        elif token.upos not in _MARK_TAGS:
            main = place
    return main or 0


def _relation(table: str, upos: str) -> str:
    return _tables()[table].get(upos) or _tables()[table]["otherwise"]


def _between(group: list[Token], main: int, head: Token) -> str:
    particles = [token.word.lemma for token in group[main:] if token.upos == "ADP"]
    if particles and (relation := _tables()["by_particle"].get(particles[-1])):
        return relation
    table = "to_a_predicate" if head.upos in _PREDICATE_TAGS else "to_a_noun"
    return _relation(table, group[main].upos)


def _linked(group: list[Token], main: int, number: int, outward: tuple[int, str]) -> list[Token]:
    tokens, anchor = [], number
    for place, token in enumerate(group):
        head, relation = (
            number,
            _relation("before_main" if place < main else "after_main", token.upos),
        )
        if place == main:
            head, relation = outward
        elif relation == "fixed":  # the rest of a compound function word: に/よって
            head, relation = (anchor, relation) if anchor != number else (number, "dep")
        elif place > main:
            anchor = number if token.upos in _MARK_TAGS else number + place - main
        tokens.append(
            token._replace(
                head=head,
                relation="cop" if token.word.pos == "判定詞" and place > main else relation,
            )
        )
    return tokens
