"""Finding the corpus's word for what was typed: in another width, inflected, or without する."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any

from costbuilder.query.corpus import AnnotatedCorpus
from costbuilder.query.spelling import any_width, folded

if TYPE_CHECKING:
    from costbuilder.api import Analyzer

_LOADING = Lock()
_PUNCTUATION = r"[\pP\pS\pZ]*"
_ENDS_IN_HIRAGANA = re.compile(r".*[ぁ-ゖ]\W*")
_ENOUGH_USES = 25
_MAX_ANALYZED_CHARACTERS = 40


def spellings(corpus: AnnotatedCorpus, column: str, *texts: str) -> list[str]:
    """A column's values that differ only in width or case from a text: the first that has any."""
    sql = f"SELECT list(DISTINCT {column}) FROM bunsetsu WHERE regexp_full_match({column}, $texts)"
    found = corpus.value(sql, {"texts": "(?i)" + "|".join(map(any_width, texts))}) or []
    groups = (sorted(one for one in found if folded(one) == folded(text)) for text in texts)
    return next(filter(None, groups), [])


def with_light_verb(typed: str) -> str:
    """回復する for 回復."""
    return unicodedata.normalize("NFKC", typed).strip() + _data()["light_verb"]


def words_meant(corpus: AnnotatedCorpus, typed: str) -> list[str]:
    """The corpus's words for a text that is not itself one of them. There may be none."""
    typed = typed.strip()
    found = spellings(corpus, "word", typed, with_light_verb(typed))
    plain = unicodedata.normalize("NFKC", typed)
    if found or not _ENDS_IN_HIRAGANA.fullmatch(plain):
        return found
    if word := _word_of_bunsetsu(corpus, plain):
        return [word]
    forms = _dictionary_forms(plain)
    return spellings(corpus, "word", *forms) if forms else []


def _word_of_bunsetsu(corpus: AnnotatedCorpus, text: str) -> str | None:
    """The commonest word of the first bunsetsu with this text. Not the mere end of a compound."""
    sql = f"""
        SELECT word FROM (
            SELECT word, pos FROM bunsetsu WHERE regexp_full_match(text, $whole)
            LIMIT {_ENOUGH_USES})
        WHERE word[1] = $first OR pos = $verb GROUP BY word ORDER BY count(*) DESC, word LIMIT 1"""
    whole = _PUNCTUATION + any_width(text) + _PUNCTUATION
    return corpus.value(sql, {"whole": whole, "first": text[0], "verb": _data()["verb"]})


@lru_cache
def _dictionary_forms(text: str) -> list[str]:
    """What a form that the corpus lacks may be a form of. Only this loads the analyzer."""
    if len(text) > _MAX_ANALYZED_CHARACTERS:
        return []
    with _LOADING:
        analyzer = _analyzer()
    bunsetsu = [one for sentence in analyzer.analyze(text) for one in sentence.bunsetsu]
    if len(bunsetsu) != 1:
        return []
    words = bunsetsu[0].morphemes
    inflected = [word for word in words if word.inflection_form != "*"]
    particle = next((word for word in words if word.pos in _data()["after_nouns"]), None)
    forms = [text[: word.start] + word.lemma for word in reversed(inflected)]
    return forms + ([text[: particle.start]] if particle and particle.start else [])


@cache
def _analyzer() -> "Analyzer":
    from costbuilder.api import Analyzer

    return Analyzer()


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
