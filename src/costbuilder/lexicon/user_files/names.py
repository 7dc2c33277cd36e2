"""What users and other tools call parts of speech, and the word that stands for each."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from costbuilder.lexicon.characters import fold
from costbuilder.lexicon.grammar import DATA, read_yaml

NOUN = "名詞"

_BETWEEN_TAGS = re.compile(r"[-,:/ ]+")


@cache
def names() -> dict[str, Any]:
    """The contents of names.yaml, and the `parts_of_speech` that the lexicon was compiled with."""
    return {
        **read_yaml(Path(__file__).parent / "names.yaml"),
        **read_yaml(DATA / "user_words.yaml"),
    }


@lru_cache(maxsize=1 << 10)
def parts_of_speech(pos: str) -> list[str] | None:
    """Ours for what a file says: 名詞-固有名詞-人名 and person are both [人名].

    The list is empty for a kind of word that a user cannot add. An unknown name gives None.
    """
    pos = fold(pos).lower()
    tags = [tag for tag in _BETWEEN_TAGS.split(pos) if tag.strip("*")] or [NOUN]
    if whole := _own(pos):
        return [whole]
    for length in range(len(tags), 0, -1):
        if (found := names()["tags"].get("-".join(tags[:length]))) is not None:
            # 名詞-組織名 is more than 名詞, but 動詞-一般 is no noun.
            finer = _own(tags[-1]) if found and length == 1 < len(tags) else None
            return [finer] if finer and finer != NOUN else list(found)
    return [last] if (last := _own(tags[-1])) else None


def _own(name: str) -> str | None:
    name = names()["other_names"].get(name, name)
    return name if name in names()["parts_of_speech"] else None


@lru_cache(maxsize=1 << 10)
def by_last_part(pos: str) -> list[str] | None:
    """Ours for a name that a user made from a known one, such as カスタム人名."""
    known = (parts_of_speech(pos[start:]) for start in range(1, min(len(pos), 20) - 1))
    return next((found for found in known if found is not None), None)


@lru_cache(maxsize=1 << 10)
def inflecting_as(inflection: str) -> list[str] | None:
    """The parts of speech that an inflection type may be, or None if it is unknown."""
    types = names()["inflections"]
    return next((types[pattern] for pattern in types if re.search(pattern, inflection)), None)


def inflects(pos: str) -> bool:
    """Whether one of our parts of speech has forms."""
    return isinstance(names()["parts_of_speech"].get(pos), dict)


def model_of(pos: str, key: str, reading: str) -> str | None:
    """The word of the dictionary that a user's word behaves as, if its ending fits one."""
    models = names()["parts_of_speech"][pos]
    if isinstance(models, str):
        return models
    for ending, model in models.items():
        letters = ending.rpartition("]")[2]
        if key.endswith(letters) and key != letters and re.search(f"{ending}$", reading or key):
            return str(model)
    return None


def column_named(cell: str) -> str:
    """What a header's cell names, or the empty string."""
    return _columns().get(re.sub(r"[-_\s]", "", fold(cell).lower()), "")


@cache
def _columns() -> dict[str, str]:
    return {name: column for column, listed in names()["headers"].items() for name in listed}
