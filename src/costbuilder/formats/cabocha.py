"""CaboCha's lattice format, with the features of jumandic, IPADIC or UniDic."""

import csv
import re
from collections.abc import Iterable, Iterator

from costbuilder.errors import InputError
from costbuilder.formats.draft import Draft
from costbuilder.sentence import Sentence

BUNSETSU_LINE = re.compile(r"\* \d+ (-?\d{1,9})[A-Z]*(?: |$)")
# The extended format leaves spaces out of the words, and notes them after the sentence.
_SPACE_AFTER = re.compile(r"#! SEGMENT_S space-after:seg \d+ (\d{1,9}) ")
_IPADIC_FEATURES = 9


def read_cabocha(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Read the sentences of a CaboCha file, with their bunsetsu, heads and words."""
    held: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        line = line.rstrip("\r\n")
        if line.rstrip("\t ") == "EOS":
            yield _sentence(held, Draft(name, held[0][0] if held else number))
            held = []
        elif line.strip():
            held.append((number, line))
    if not all(_is_comment(line) for _, line in held):
        raise Draft(name, held[0][0]).cut_short()


def _is_comment(line: str) -> bool:
    return line.startswith(("#! ", "# ")) or (line.startswith("#") and "\t" not in line)


def _sentence(lines: list[tuple[int, str]], draft: Draft) -> Sentence:
    spaces = {int(found[1]) for _, line in lines if (found := _SPACE_AFTER.match(line))}
    unspaced_length = 0
    for number, line in lines:
        if found := BUNSETSU_LINE.match(line):
            draft.add_bunsetsu(int(found[1]), number)
        elif not _is_comment(line):
            # The search starts at 1 because the word itself may be a tab.
            tab = line.find("\t", 1)
            if tab < 0:
                cause = "not a CaboCha word line (the word, a tab, its features)"
                raise InputError(cause, draft.file, number)
            try:
                features = next(csv.reader([line[tab + 1 :].partition("\t")[0]]))
            except csv.Error as error:
                raise InputError(f"bad features: {error}", draft.file, number) from None
            draft.add_word(number, line[:tab], *_describe(line[:tab], features))
            unspaced_length += tab
            if unspaced_length in spaces:
                draft.add_space(number)
    return draft.finish()


def _describe(surface: str, features: list[str]) -> tuple[str, ...]:
    """Give the lemma, the reading and four tags. The number of features tells the dictionary."""
    padded = [feature or "*" for feature in features] + ["*"] * _IPADIC_FEATURES
    if len(features) < _IPADIC_FEATURES:
        pos, subpos, inflection_type, form, lemma, reading = padded[:6]
        if form == "*":  # the other dictionaries' unknown words have a subdivision here
            inflection_type = "*"
    else:
        pos, *subdivisions, inflection_type, form = padded[:6]
        subpos = "-".join(part for part in subdivisions if part != "*") or "*"
        is_ipadic = len(features) == _IPADIC_FEATURES
        lemma, reading = (padded[6], padded[7]) if is_ipadic else (padded[7], padded[9])
    lemma, reading = (surface if field == "*" else field for field in (lemma, reading))
    return lemma, reading, pos, subpos, inflection_type, form
