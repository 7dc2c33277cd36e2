"""Finding the corpus's word for what was typed: in another width, inflected, or without する."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

from costbuilder.query.corpus import AnnotatedCorpus
from costbuilder.query.spelling import any_width

_PUNCTUATION = r"[\pP\pS\pZ]*"
_ENDS_IN_HIRAGANA = re.compile(r".*[ぁ-ゖ]\W*")
_MAX_ANALYZED_CHARACTERS = 40


def spellings(corpus: AnnotatedCorpus, column: str, typed: str) -> list[str]:
    """The values of a column of the bunsetsu that differ from `typed` only in width or case."""
    sql = f"SELECT DISTINCT {column} FROM bunsetsu WHERE regexp_full_match({column}, $typed)"
    return sorted(value for (value,) in corpus.rows(sql, {"typed": f"(?i){any_width(typed)}"}))


def with_light_verb(typed: str) -> str:
    """回復する for 回復."""
    return unicodedata.normalize("NFKC", typed).strip() + _data()["light_verb"]


def words_meant(corpus: AnnotatedCorpus, typed: str) -> list[str]:
    """The corpus's words for a text that is not itself one of them. There may be none."""
    typed = typed.strip()
    found = spellings(corpus, "word", typed) or spellings(corpus, "word", with_light_verb(typed))
    plain = unicodedata.normalize("NFKC", typed)
    if found or not _ENDS_IN_HIRAGANA.fullmatch(plain):
        return found
    if word := _word_of_bunsetsu(corpus, plain):
        return [word]
    for form in _dictionary_forms(plain):
        if found := spellings(corpus, "word", form):
            return found
    return []


def _word_of_bunsetsu(corpus: AnnotatedCorpus, text: str) -> str | None:
    """The commonest word of the bunsetsu that have this text. Not the mere end of a compound."""
    sql = """
        SELECT word FROM bunsetsu
        WHERE regexp_full_match(text, $whole) AND (word[1] = $first OR pos = $verb)
        GROUP BY word ORDER BY count(*) DESC, word LIMIT 1"""
    whole = _PUNCTUATION + any_width(text) + _PUNCTUATION
    return corpus.value(sql, {"whole": whole, "first": text[0], "verb": _data()["verb"]})


def _dictionary_forms(text: str) -> list[str]:
    """What a form that the corpus lacks may be a form of. Only this loads the analyzer."""
    if len(text) > _MAX_ANALYZED_CHARACTERS:
        return []
    from costbuilder.api import Analyzer

    bunsetsu = [one for sentence in Analyzer().analyze(text) for one in sentence.bunsetsu]
    if len(bunsetsu) != 1:
        return []
    words = bunsetsu[0].morphemes
    inflected = [word for word in words if word.inflection_form != "*"]
    particle = next((word for word in words if word.pos in _data()["after_nouns"]), None)
    forms = [text[: word.start] + word.lemma for word in reversed(inflected)]
    return forms + ([text[: particle.start]] if particle and particle.start else [])


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
