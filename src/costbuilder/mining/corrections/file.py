"""A user's corrections: the file, and the places in a sentence where one applies."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from costbuilder.errors import InputError
from costbuilder.lattice.rows import MATCHES
from costbuilder.text.composing import composed, decomposed
from costbuilder.text.tables import Quoting, read_small_table, read_table_text

CORRECTIONS_VERSION = 1
MAX_CORRECTIONS = 10_000
MAX_CHARACTERS = 200
BAR = "｜"
COLUMN = "right_split"
KIND_COLUMN = "whole_kind"

_VERSION = re.compile(r'"?#\s*version:\s*(\d{1,9})[",;\s]*$')
_BARS = re.compile(r" [|｜] |[|｜]")
# Voicing marks, accents and variation selectors belong to the letter before them.
_CORE = re.compile(r"\w(?:.*\w)?[\u0300-\u036f\u3099\u309a\U000e0100-\U000e01ef]*", re.DOTALL)
_COLUMN_NAME = re.compile(r"right[-_\s]*split", re.IGNORECASE)
_KIND_COLUMN_NAME = re.compile(r"whole[-_\s]*kind")
_YES, _NO = {"yes", "y", "x", "1", "true", "はい", "○"}, {"", "no", "n", "0", "false", "いいえ"}
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_INVISIBLE = re.compile(r"[\u200b\u2060\ufeff]")


class Correction(NamedTuple):
    """A user's right split of `text`. `cuts` are where its bunsetsu start, but for the first.

    `kinds` are the kinds of disagreement that it is widened to, each with the match that is right.
    """

    text: str
    cuts: tuple[int, ...]
    line: int
    kinds: tuple[tuple[str, str], ...] = ()

    @property
    def split(self) -> str:
        """The text with a bar between its bunsetsu."""
        ends = zip((0, *self.cuts), (*self.cuts, None), strict=True)
        return BAR.join(self.text[start:end] for start, end in ends)


class Place(NamedTuple):
    """A place in a sentence where a correction applies.

    `bounds` are the ends of its bunsetsu in the sentence, the outer two included.
    """

    correction: int
    bounds: list[int]


def trimmed(text: str) -> str:
    """Remove the punctuation and white space at the two ends of a text."""
    return core[0] if (core := _CORE.search(text)) else ""


def kind_name(patterns: Sequence[str]) -> str:
    """Name a kind of disagreement by the patterns of each match."""
    return " / ".join(patterns)


def read_corrections(path: str) -> list[Correction]:
    """Read a user's corrections from a text file or a workbook."""
    return parse_corrections(read_table_text(path), path)


def parse_corrections(text: str, name: str) -> list[Correction]:
    """Read a user's corrections from the text of their file.

    One split a line, or a copy of the review queue with `right_split` filled in.
    """
    found: dict[str, Correction] = {}
    widened: dict[str, tuple[int, str, set[str]]] = {}  # by kind: line, text, the right matches
    for line, split, cells in _splits(composed(text), name):
        new, disagreement = _correction(split, name, line), cells.get("stretch")
        if disagreement and new.text != trimmed(disagreement):
            cause = f"{split!r} is not a split of this row's {disagreement!r}"
            raise InputError(cause, name, line)
        former = found.setdefault(new.text, new)
        if former.cuts != new.cuts:
            raise InputError(f"line {former.line} splits {new.text} another way", name, line)
        if len(found) > MAX_CORRECTIONS:
            raise InputError(f"more than {MAX_CORRECTIONS:,} corrections", name, line)
        if matches := _right_matches(new, cells, name):
            first = widened.setdefault(cells["kind"].strip(), (line, new.text, matches))
            first[2].intersection_update(matches)
            if not first[2]:
                raise InputError(f"line {first[0]} splits this whole kind another way", name, line)
    for kind, (_, own, matches) in widened.items():
        kinds = (*found[own].kinds, (kind, max(matches, key=MATCHES.index)))
        found[own] = found[own]._replace(kinds=kinds)
    return list(found.values())


def _is_widened(cells: dict[str, str], name: str, line: int) -> bool:
    answer = unicodedata.normalize("NFKC", cells.get(KIND_COLUMN, "")).strip().lower()
    if answer not in _YES | _NO:
        raise InputError(f"{KIND_COLUMN} must be yes or empty, not {answer[:40]!r}", name, line)
    return answer in _YES


def _right_matches(correction: Correction, cells: dict[str, str], name: str) -> set[str]:
    """If a row is widened to its kind, the matches that have its right split."""
    line = correction.line
    if not _is_widened(cells, name, line):
        return set()
    if missing := [one for one in ("kind", *MATCHES) if not cells.get(one, "").strip()]:
        raise InputError(f"{KIND_COLUMN} needs the queue's column {missing[0]}", name, line)
    matches = {one for one in MATCHES if _correction(cells[one], name, line)[:2] == correction[:2]}
    if not matches:
        cause = f"with {KIND_COLUMN}, {COLUMN} must be one of this row's three splits"
        raise InputError(cause, name, line)
    return matches


def _splits(text: str, name: str) -> Iterator[tuple[int, str, dict[str, str]]]:
    """Each split with its line, and in a row of the review queue the row's cells."""
    lines = text.split("\n")
    if (version := _VERSION.match(lines[0])) and int(version[1]) > CORRECTIONS_VERSION:
        cause = f"corrections version {version[1]} is newer than this costbuilder reads"
        raise InputError(f"{cause} ({CORRECTIONS_VERSION}); upgrade costbuilder", name, 1)
    for number, line in enumerate(lines[:20], 1):
        if _COLUMN_NAME.search(line) and not line.lstrip('"').startswith("#"):
            yield from _queue_rows(text, number, name)
            return
    for number, line in enumerate(lines, 1):
        # Excel adds empty cells, and quotes a cell that has a comma.
        split = line.strip().rstrip(",;")
        if quoted := _QUOTED.fullmatch(split):
            split = quoted[1].replace('""', '"').strip()
        if "\t" in split:
            cause = f"expected one split a line, or a header with the column {COLUMN}"
            raise InputError(cause, name, number)
        if split and not split.lstrip('"').startswith(("#", "＃", "sep=")):
            yield number, split, {}


def _queue_rows(
    text: str, header_line: int, name: str
) -> Iterator[tuple[int, str, dict[str, str]]]:
    rows = read_small_table(
        text,
        name,
        lambda cells: COLUMN in _column_names(cells),
        usual="\t",
        quoting=Quoting(strict=False, after_space=False),
        header_line=header_line,
    )
    header = _column_names(next(rows).cells)
    if COLUMN not in header:
        raise InputError(f"not a table: no column is named {COLUMN}", name, header_line)
    for row in rows:
        cells = dict(zip(header, row.cells, strict=False))
        if split := cells.get(COLUMN, "").strip():
            yield row.last_line, split, cells
        elif _is_widened(cells, name, row.last_line):
            raise InputError(f"{KIND_COLUMN} needs a {COLUMN} in its row", name, row.last_line)


def _column_names(cells: list[str]) -> list[str]:
    names = (_INVISIBLE.sub("", cell).strip().lower() for cell in cells)
    return [_KIND_COLUMN_NAME.sub(KIND_COLUMN, _COLUMN_NAME.sub(COLUMN, one)) for one in names]


def _correction(split: str, name: str, line: int) -> Correction:
    if len(split) > MAX_CHARACTERS:
        raise InputError(f"a correction is longer than {MAX_CHARACTERS} characters", name, line)
    pieces = _BARS.split(trimmed(split))
    if not all(piece.strip() for piece in pieces):
        raise InputError(f"{split!r} has an empty bunsetsu", name, line)
    text = "".join(pieces)
    # White space belongs to the bunsetsu before it.
    ends = accumulate(map(len, pieces[:-1]))
    return Correction(text, tuple(len(text) - len(text[end:].lstrip()) for end in ends), line)


class Finder:
    """Finds the places in a sentence where corrections apply.

    Where corrections overlap, the one that starts first applies, and of those the longest.
    """

    def __init__(self, corrections: Sequence[Correction]) -> None:
        # A corpus, too, may have its voicing marks apart from their letters.
        spellings = [
            (index, spelling)
            for index, correction in enumerate(corrections)
            for spelling in dict.fromkeys([correction, _decomposed(correction)])
        ]
        self._by_initial = defaultdict(list)
        for index, correction in sorted(spellings, key=lambda pair: -len(pair[1].text)):
            self._by_initial[correction.text[0]].append((index, correction))
        branches = (
            f"{initial}(?={'|'.join(re.escape(one.text[1:]) for _, one in listed)})"
            for initial, listed in self._by_initial.items()
        )
        self._start = re.compile("|".join(branches) or "(?!)")

    def places(self, text: str, boundaries: Callable[[], Container[int]]) -> list[Place]:
        """Find where corrections apply in a sentence.

        `boundaries` gives the bunsetsu boundaries of all the matches. A place starts and ends at
        one.
        """
        places: list[Place] = []
        known, done = None, 0
        for hit in self._start.finditer(text):
            at, known = hit.start(), known or boundaries()
            for index, correction in self._by_initial[hit[0]] if at >= done else ():
                if not text.startswith(correction.text, at):
                    continue
                start = _edge(text, known, at, -1)
                end = _edge(text, known, at + len(correction.text), 1)
                if start is not None and end is not None and start >= done:
                    places.append(Place(index, [start, *(at + c for c in correction.cuts), end]))
                    done = end
                    break
        return places


def _decomposed(correction: Correction) -> Correction:
    cuts = tuple(len(decomposed(correction.text[:cut])) for cut in correction.cuts)
    return Correction(decomposed(correction.text), cuts, correction.line)


def _edge(text: str, boundaries: Container[int], at: int, step: int) -> int | None:
    """The boundary at `at`, or just past the punctuation there."""
    while at not in boundaries:
        if text[min(at, at + step)].isalnum():
            return None
        at += step
    return at
