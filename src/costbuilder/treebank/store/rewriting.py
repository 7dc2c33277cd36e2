"""An edited sentence in the format it came in, keeping every line that is still true."""

import re
from collections import defaultdict

from costbuilder.formats import cabocha, knp
from costbuilder.formats.gold import READERS
from costbuilder.formats.jsonl import read_jsonl
from costbuilder.sentence import Morpheme, Sentence
from costbuilder.treebank.store.bank import BRACKETS
from costbuilder.treebank.store.sentences import Record

_BASIC_PHRASE = re.compile(r"\+ (?:\d+ )?(-?\d+)(?=[DPIA](?: |$))")
_LEMMA, _UPOS, _XPOS, _HEAD, _RELATION, _MISC = 2, 3, 4, 6, 7, 9


def current_text(record: Record) -> str:
    """What stands in place of `record.original` in an exported file."""
    if record.edited is None or record.format == BRACKETS:
        return record.edited or record.original
    lines = record.original.split("\n")
    if record.format == "jsonl":
        comments = record.original.removesuffix("\n").rpartition("\n")
        return comments[0] + comments[1] + record.edited
    old = next(READERS[record.format](lines, record.file))
    new = next(read_jsonl([record.edited], record.file))
    rewrite = {"knp": _knp, "cabocha": _cabocha, "conllu": _conllu}[record.format]
    return "\n".join(rewrite(lines, old, new))


def _words(sentence: Sentence) -> list[Morpheme]:
    return [word for bunsetsu in sentence.bunsetsu for word in bunsetsu.morphemes]


def _heads(sentence: Sentence) -> list[int]:
    return [-1 if bunsetsu.head is None else bunsetsu.head for bunsetsu in sentence.bunsetsu]


def _body(lines: list[str], bunsetsu_line: re.Pattern[str]) -> slice:
    first = next(at for at, line in enumerate(lines) if bunsetsu_line.match(line))
    return slice(first, max(at for at, line in enumerate(lines) if line.strip() == "EOS"))


def _knp(lines: list[str], old: Sentence, new: Sentence) -> list[str]:
    body, words = _body(lines, knp.BUNSETSU_LINE), _words(old)
    marks, phrases, kept = [], {}, defaultdict(list)
    # The Kyoto Corpus 4.0 has shorter word lines, and numbers the others.
    short = any(
        knp.is_short_word(line.rstrip("\t ")) for line in lines[body] if line[:1] not in "*+"
    )
    numbered = not re.match(r"\* -?\d+[DPIA]", lines[body.start])
    seen = 0
    for line in filter(str.strip, lines[body]):
        if found := knp.BUNSETSU_LINE.match(line):
            marks.append(line[found.end(1) :])
        elif found := _BASIC_PHRASE.match(line):
            phrases[words[min(seen, len(words) - 1)].start] = int(found[1]), line[found.end() :]
        else:
            # A line for an alternative word has @ before its fields, so no number in the fifth.
            is_word = short or not line.startswith("@ ") or re.match(r"(\S+ ){4}\d+ ", line)
            seen += bool(is_word)
            kept[seen - 1].append(line)
    mark_of = {
        (bunsetsu.start, bunsetsu.end): mark
        for bunsetsu, mark in zip(old.bunsetsu, marks, strict=True)
    }
    lines_of = {repr(word): kept[at] for at, word in enumerate(words)}
    phrase_lines, out = _basic_phrases(phrases, new, numbered) if phrases else {}, []
    for at, (bunsetsu, head) in enumerate(zip(new.bunsetsu, _heads(new), strict=True)):
        mark = mark_of.get((bunsetsu.start, bunsetsu.end), "D")
        out.append(f"* {f'{at} ' * numbered}{head}{mark}")
        for word in bunsetsu.morphemes:
            out += phrase_lines.get(word.start, [])
            out += lines_of.get(repr(word)) or [_knp_word(word, short)]
    return lines[: body.start] + out + lines[body.stop :]


def _basic_phrases(
    old: dict[int, tuple[int, str]], new: Sentence, numbered: bool
) -> dict[int, list[str]]:
    """By where they start. Each keeps its head if that agrees with its bunsetsu's."""
    inside = [
        [
            word.start
            for word in bunsetsu.morphemes
            if word.start in old or word is bunsetsu.morphemes[0]
        ]
        for bunsetsu in new.bunsetsu
    ]
    old_starts, lines = dict(enumerate(old)), {}
    numbers = {start: at for at, start in enumerate(start for starts in inside for start in starts)}
    for starts, head in zip(inside, _heads(new), strict=True):
        for at, start in enumerate(starts):
            number, rest = old.get(start, (-1, "D"))
            # The default comes first: the next phrase, or the head bunsetsu's last.
            allowed = starts[at + 1 :] or (inside[head][::-1] if head >= 0 else [])
            target = old_starts.get(number)
            number = numbers[target if target in allowed else allowed[0]] if allowed else -1
            lines[start] = [f"+ {f'{numbers[start]} ' * numbered}{number}{rest}"]
    return lines


def _knp_word(word: Morpheme, short: bool) -> str:
    tags = (word.pos, word.subpos, word.inflection_type, word.inflection_form)
    rest = tags if short else [*(field for tag in tags for field in (tag, "0")), "NIL"]
    fields = [word.surface, word.reading, word.lemma, *rest]
    return " ".join(field.replace(" ", "\\␣").replace("\t", "\\t") for field in fields)


def _cabocha(lines: list[str], old: Sentence, new: Sentence) -> list[str]:
    body, words = _body(lines, cabocha.BUNSETSU_LINE), iter(_words(old))
    marks, notes, line_of = [], [], {}
    for line in filter(str.strip, lines[body]):
        if found := cabocha.BUNSETSU_LINE.match(line):
            marks.append(line[found.end(1) :])
        elif line.startswith(("#! ", "# ")) or "\t" not in line:
            notes.append(line)
        else:
            surface = line[: line.index("\t", 1)]
            line_of[repr(next(word for word in words if word.surface == surface))] = line
    # The extended format has its spaces in the notes.
    spaces = {word.start for word in _words(old) if repr(word) not in line_of}
    mark_of = {
        (bunsetsu.start, bunsetsu.end): mark
        for bunsetsu, mark in zip(old.bunsetsu, marks, strict=True)
    }
    out = []
    for number, (bunsetsu, head) in enumerate(zip(new.bunsetsu, _heads(new), strict=True)):
        out.append(
            f"* {number} {head}{mark_of.get((bunsetsu.start, bunsetsu.end), 'D 0/0 0.000000')}"
        )
        written = (word for word in bunsetsu.morphemes if word.start not in spaces)
        out += [line_of.get(repr(word)) or _cabocha_word(word) for word in written]
    return lines[: body.start] + out + notes + lines[body.stop :]


def _cabocha_word(word: Morpheme) -> str:
    tags = (word.pos, word.subpos, word.inflection_type, word.inflection_form)
    fields = [*tags, word.lemma, word.reading, "*"]
    quoted = ('"' + f.replace('"', '""') + '"' if set(f) & set(',"') else f for f in fields)
    return f"{word.surface}\t{','.join(quoted)}"


def _conllu(lines: list[str], old: Sentence, new: Sentence) -> list[str]:
    if [word.start for word in _words(old)] != [word.start for word in _words(new)]:
        from costbuilder.formats.conllu_writer import format_conllu

        fresh = [line for line in format_conllu(new).split("\n") if not line.startswith("#")]
        lines = lines[: _word_lines(lines)[0]] + fresh
        # That writer gives heads only for a whole tree, so the rest of this adds a partial one's.
        old = next(READERS["conllu"](lines, ""))
        if _arcs(old) == _arcs(new):
            return lines
    if _arcs(old) != _arcs(new) and any("|BunsetuHead=" in line for line in lines):
        # These notes would go stale, so the words' own heads must say it all.
        lines = [re.sub(r"\|BunsetuHead=-?\d+", "", line) for line in lines]
        old = next(READERS["conllu"](lines, ""))
    places = _word_lines(lines)
    rows = {number: lines[at].strip().split("\t") for number, at in enumerate(places, 1)}
    members: list[list[int]] = [[] for _ in new.bunsetsu]  # the numbers of their words
    words = ((at, word) for at, bunsetsu in enumerate(new.bunsetsu) for word in bunsetsu.morphemes)
    pairs = zip(_words(old), words, strict=True)
    for number, row in rows.items():
        former, (at, word) = next(pair for pair in pairs if pair[0].surface == row[1])
        label = "BunsetuBILabel=" + ("I" if members[at] else "B")
        row[_MISC] = re.sub("BunsetuBILabel=[BI]", label, row[_MISC])
        row[_LEMMA] = row[_LEMMA] if word.lemma == former.lemma else word.lemma
        row[_XPOS] = row[_XPOS] if word.pos == former.pos else word.pos
        members[at].append(number)
    _reattach(rows, members, new, _arcs(old))
    edited = {at: "\t".join(row) for at, row in zip(places, rows.values(), strict=True)}
    return [edited.get(at, line) for at, line in enumerate(lines)]


def _word_lines(lines: list[str]) -> list[int]:
    return [at for at, line in enumerate(lines) if re.match(r"\s*\d+\t", line)]


def _arcs(sentence: Sentence) -> list[tuple[object, object]]:
    spans: dict[int | None, object] = {
        at: (one.start, one.end) for at, one in enumerate(sentence.bunsetsu)
    }
    return [
        (spans[at], spans.get(bunsetsu.head, bunsetsu.head))
        for at, bunsetsu in enumerate(sentence.bunsetsu)
    ]


def _reattach(
    rows: dict[int, list[str]], members: list[list[int]], new: Sentence, old_arcs: list
) -> None:
    """In each changed bunsetsu, one word leads to the head, and the others that led out to it."""

    def rank(number: int) -> tuple[bool, bool, int]:
        return rows[number][_HEAD] == "0", rows[number][_UPOS] != "PUNCT", number

    exits = [[n for n in words if rows[n][_HEAD] not in map(str, words)] for words in members]
    tops = [max(numbers, key=rank, default=0) for numbers in exits]
    for at, (bunsetsu, arc) in enumerate(zip(new.bunsetsu, _arcs(new), strict=True)):
        if bunsetsu.head is None or arc in old_arcs:
            continue
        for number in exits[at]:
            row = rows[number]
            if number != tops[at]:
                row[_HEAD] = str(tops[at])
            elif bunsetsu.head == -1:
                row[_HEAD] = "0"
            elif row[_HEAD] not in map(str, members[bunsetsu.head]):
                row[_HEAD] = str(tops[bunsetsu.head])
            if row[_HEAD] == "0" or row[_RELATION] in ("root", "_"):
                row[_RELATION] = "root" if row[_HEAD] == "0" else "dep"
