"""Plain text, whose lines may have been wrapped at a fixed width."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from costbuilder.corpus.readers.source import Content, Passage, Source, line_by_line, one_document

PROSE = "text"  # the layout of a file that has none

_STOPS = tuple("。．！？!?")
_ENDS = (*_STOPS, *"」』）)")
_INDENTS = ("\u3000", "\t", "  ")
_SAMPLE_LINES = 2000
_MIN_WIDTH, _MAX_WIDTH = 10, 200  # characters
_MIN_BREAKS, _MAX_BREAKS = 2, 12  # in one sentence
# A paragraph that never ends is cut at a full stop, so that memory stays flat.
_MAX_PARAGRAPH = 1 << 20


class Margin(NamedTuple):
    """The width at which text was wrapped: a line that measures `full` or more goes on."""

    measure: Callable[[str], int]
    full: int


ANY_WIDTH = Margin(len, 1)

# Characters, columns and bytes, each with the size of one kanji.
_MEASURES: list[tuple[Callable[[str], int], int]] = [
    (len, 1),
    (lambda line: len(line.encode("cp932", "replace")), 2),
    (lambda line: len(line.encode()), 3),
]


def read(source: Source) -> Content:
    """Read any file as prose, joining wrapped lines as the setting `wrapped_lines` says."""
    margin = find_margin(source.head) if source.wrapped_lines != "keep" else None
    if source.wrapped_lines == "join":
        margin = margin or ANY_WIDTH
    if margin:
        return Content("text, wrapped lines joined", one_document(unwrap(source.blocks, margin)))
    return Content(PROSE, one_document(line_by_line(source.blocks)))


def find_margin(head: str) -> Margin | None:
    """Find the width at which text was wrapped, if it was.

    Text is wrapped if its unfinished lines mostly have one width, which hardly any exceeds.
    """
    lines = [line for line in head.split("\n", _SAMPLE_LINES)[:-1] if line]
    unfinished = [line for line in lines if not line.rstrip().endswith(_ENDS)]
    # A list of headlines has lines of one width too, but no full stops.
    if len(unfinished) < _MIN_BREAKS or not any(stop in head for stop in "。．"):
        return None
    found = (_margin(lines, unfinished, measure, kanji) for measure, kanji in _MEASURES)
    return max(filter(None, found), key=lambda pair: pair[0], default=(0, None))[1]


def _margin(
    lines: list[str], unfinished: list[str], measure: Callable[[str], int], kanji: int
) -> tuple[int, Margin] | None:
    """The margin under one measure, and how many lines are within a character of it."""
    widths = Counter(map(measure, unfinished))
    usual = max(widths, key=lambda width: (widths[width], width))
    # Punctuation may hang over the margin, or take a character with it to the next line.
    near = [width for width in widths if abs(width - usual) <= 2 * kanji]
    broken = sum(widths[width] for width in near)
    exact = sum(widths[width] for width in near if abs(width - usual) < kanji)
    over = sum(measure(line) > usual + 2 * kanji for line in lines)
    if (
        not _MIN_WIDTH <= usual // kanji <= _MAX_WIDTH
        or widths[usual] < _MIN_BREAKS
        or exact <= 0.4 * len(unfinished)
        or 20 * over > len(lines)
        or not _reads_on(lines, measure, min(near))
    ):
        return None
    common = [width for width in near if usual - width < kanji or 25 * widths[width] >= broken]
    return exact, Margin(measure, min(common))


def _reads_on(lines: list[str], measure: Callable[[str], int], full: int) -> bool:
    """Wrapped prose has a full stop inside a full line, or just after a few of them."""
    run = 0
    for line in lines:
        is_full = measure(line) >= full
        if is_full and any(stop in line[:-1] for stop in "。．"):
            return True
        if _MIN_BREAKS <= run <= _MAX_BREAKS and line.endswith(_STOPS):
            return True
        run = run + 1 if is_full and not line.endswith(_ENDS) else 0
    return False


def unwrap(blocks: Iterable[str], margin: Margin) -> Iterator[Passage]:
    """Join wrapped lines. A full line goes on in the next, unless that is empty or indented."""
    pieces: list[tuple[int, str]] = []  # each line's number and text, with LF if it ends there
    number = done = offset = 0  # `done` pieces are of finished paragraphs
    for block in blocks:
        for line in block.split("\n")[:-1]:
            number += 1
            if len(pieces) > done and (not line or line.startswith(_INDENTS)):
                pieces.append((number - 1, "\n"))
                done = len(pieces)
            ends = margin.measure(line) < margin.full
            pieces.append((number, line + "\n" * ends))
            if ends:
                done = len(pieces)
        cut = 0
        if sum(len(text) for _, text in pieces[done:]) > _MAX_PARAGRAPH:
            stops = (at for at in reversed(range(done, len(pieces))) if "。" in pieces[at][1])
            last = next(stops, len(pieces) - 1)
            cut_line, text = pieces[last]
            cut = text.rfind("。") + 1 or len(text)
            pieces[last : last + 1] = [(cut_line, text[:cut] + "\n"), (cut_line, text[cut:])]
            done = last + 1
        if done:
            yield _joined(pieces[:done], offset)
            pieces, done, offset = pieces[done:], 0, cut
    yield _joined([*pieces, (number, "\n")], offset)


def _joined(pieces: list[tuple[int, str]], offset: int) -> Passage:
    starts = [0, *accumulate(len(text) for _, text in pieces)][:-1]
    lines = [line for line, _ in pieces]
    return Passage("".join(text for _, text in pieces), starts, lines, offset=offset)
