"""KNP's tab format, as in the Kyoto University corpora.

The Kyoto Corpus 4.0 numbers its bunsetsu and basic phrases, and has seven fields for a word.
"""

import re
from collections.abc import Iterable, Iterator

from costbuilder.errors import InputError
from costbuilder.formats.draft import Draft
from costbuilder.sentence import Sentence

# The words * and + have a reading where these lines have a head.
BUNSETSU_LINE = re.compile(r"\* (?:\d{1,9} )?(-?\d{1,9})[DPIA](?: |$)")
_BASIC_PHRASE_LINE = re.compile(r"\+ (?:\d+ )?-?\d+[DPIA](?: |$)")
_WORD_FIELDS = 11
_SHORT_WORD_FIELDS = 7
_POS_NUMBER = 4
_ESCAPES = {"\\␣": " ", "\\t": "\t"}


def read_knp(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Read the sentences of a KNP file, with their bunsetsu, heads and words."""
    draft = None
    for number, line in enumerate(lines, 1):
        line = line.rstrip("\r\n\t ")
        if not line:
            continue
        draft = draft or Draft(name, number)
        mark = line[0]
        if line == "EOS":
            yield draft.finish()
            draft = None
        elif mark == "*" and (found := BUNSETSU_LINE.match(line)):
            draft.add_bunsetsu(int(found[1]), number)
        elif mark == "+" and _BASIC_PHRASE_LINE.match(line):
            continue
        elif mark != "#" or draft.bunsetsu:
            _add_word(draft, line, number)
    if draft and draft.bunsetsu:
        raise draft.cut_short()


def follows_numbered_bunsetsu(line: str) -> bool:
    """Whether a line after `* 0 1D` is the Kyoto Corpus's, and not CaboCha's."""
    line = line.rstrip("\r\n\t ")
    if "\t" in line:
        return False
    return bool(_BASIC_PHRASE_LINE.match(line)) or is_short_word(line) or _is_word(line.split(" "))


def is_short_word(line: str) -> bool:
    """Whether a line is a word in the seven fields of the Kyoto Corpus 4.0."""
    fields = line.split(" ")
    return len(fields) == _SHORT_WORD_FIELDS and not fields[_POS_NUMBER].isdecimal()


def _add_word(draft: Draft, line: str, number: int) -> None:
    fields = line.split(" ", _WORD_FIELDS)
    if len(fields) == _SHORT_WORD_FIELDS and is_short_word(line):
        surface, reading, lemma = map(_unescape, fields[:3])
        draft.add_word(number, surface, surface if lemma == "*" else lemma, reading, *fields[3:])
        return
    if not _is_word(fields):
        if fields[0] == "@":  # another analysis of the word before
            return
        # JUMAN writes a space as "\ ", and Juman++ as "\␣".
        fields = line.replace("\\ ", "\\␣").split(" ", _WORD_FIELDS)
        if not _is_word(fields):
            cause = f"not a KNP word line ({_WORD_FIELDS} fields with spaces between them)"
            raise InputError(cause, draft.file, number)
    surface, reading, lemma, pos, _, subpos, _, inflection_type, _, form = fields[:10]
    if "\\" in surface:
        surface, reading, lemma = map(_unescape, (surface, reading, lemma))
    draft.add_word(number, surface, lemma, reading, pos, subpos, inflection_type, form)


def _is_word(fields: list[str]) -> bool:
    return len(fields) >= _WORD_FIELDS and fields[_POS_NUMBER].isdecimal()


def _unescape(field: str) -> str:
    return _ESCAPES.get(field) or field.replace("\\␣", " ")
