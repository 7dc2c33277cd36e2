"""Edits to a treebank. Each is a row of `edit`, and the imported text is never changed."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from costbuilder.errors import InputError
from costbuilder.formats.brackets import parse_tree, relabel
from costbuilder.formats.jsonl import format_jsonl, read_jsonl
from costbuilder.sentence import Bunsetsu, Sentence
from costbuilder.treebank.store import patterns
from costbuilder.treebank.store.bank import BRACKETS, Bank
from costbuilder.treebank.store.sentences import Record, load_record, load_sentence
from costbuilder.treebank.store.trees import from_brackets, from_bunsetsu
from costbuilder.treebank.store.writer import Writer

MAX_LABEL = 200
ROOT = -1


class Edit(NamedTuple):
    """One entry of a sentence's history."""

    time: str
    description: str
    undone: bool


def history(bank: Bank, sentence: int) -> list[Edit]:
    """A sentence's edits, oldest first, including those that were undone."""
    query = "SELECT time, description, undone FROM edit WHERE sentence = ? ORDER BY id"
    return [
        Edit(time, text, bool(undone)) for time, text, undone in bank.execute(query, (sentence,))
    ]


def revision(edits: list[Edit]) -> int:
    """A number for noticing changes made elsewhere: it grows with every edit and undo."""
    return sum(1 + edit.undone for edit in edits)


def set_label(bank: Bank, sentence: int, node: int, label: str) -> None:
    """Change a node's label.

    For a bunsetsu that is its pattern, and for a word in one its lemma.
    """
    if not (0 < len(label) <= MAX_LABEL and label.replace("\u3000", " ").isprintable()):
        raise InputError(f"a label must have 1 to {MAX_LABEL} printable characters")
    record = load_record(bank, sentence)
    if record.format != BRACKETS:
        _change(bank, sentence, lambda analyzed, _: _relabel(analyzed, node, label))
        return
    former = record.edited or record.original
    labels = parse_tree(former).labels
    if not 0 <= node < len(labels):
        raise InputError(f"there is no node {node}")
    _save(bank, record, f"label {labels[node]} → {label}", former, relabel(former, node, label))


def set_head(bank: Bank, sentence: int, dependent: int, head: int) -> None:
    """Give a bunsetsu another head, or ROOT. A cycle is refused."""

    def change(analyzed: Sentence, _: str) -> str:
        bunsetsu = _bunsetsu(analyzed, dependent)
        new = "the root" if head == ROOT else _text(analyzed, _bunsetsu(analyzed, head))
        if _leads_to(analyzed, head, dependent):
            raise InputError(f"{_text(analyzed, bunsetsu)} would depend on itself")
        former, bunsetsu.head = bunsetsu.head, head
        old = "none" if former in (None, ROOT) else _text(analyzed, analyzed.bunsetsu[former or 0])
        return f"head of {_text(analyzed, bunsetsu)}: {old} → {new}"

    _change(bank, sentence, change)


def split(bank: Bank, sentence: int, offset: int) -> None:
    """Split a bunsetsu at a character offset in its sentence.

    The first half depends on the second, which takes over the other arcs.
    """

    def change(analyzed: Sentence, convention: str) -> str:
        inside = [
            n
            for n, bunsetsu in enumerate(analyzed.bunsetsu)
            if bunsetsu.start < offset < bunsetsu.end
        ]
        if not inside:
            raise InputError(f"{offset} is not inside a bunsetsu")
        at = inside[0]
        whole = analyzed.bunsetsu[at]
        # White space belongs to the bunsetsu before it.
        cut = whole.end - len(analyzed.text[offset : whole.end].lstrip())
        if cut == whole.end or analyzed.text[whole.start : cut].isspace():
            raise InputError("cannot split there: one bunsetsu would be only white space")
        _renumber(analyzed, lambda head: head + (head >= at))
        first = Bunsetsu(whole.start, cut, head=None if whole.head is None else at + 1)
        second = Bunsetsu(cut, whole.end, head=whole.head)
        if any(word.start == cut for word in whole.morphemes):
            first.morphemes = [word for word in whole.morphemes if word.start < cut]
            second.morphemes = whole.morphemes[len(first.morphemes) :]
        analyzed.bunsetsu[at : at + 1] = first, second
        patterns.complete([analyzed], convention, words=bool(whole.morphemes))
        if whole.morphemes and not (first.morphemes and second.morphemes):
            raise InputError(
                "cannot split there: the analyzer finds no word that ends at that point"
            )
        return f"split {_text(analyzed, first)}｜{_text(analyzed, second)}"

    _change(bank, sentence, change)


def join(bank: Bank, sentence: int, at: int) -> None:
    """Join a bunsetsu to the next. The whole has the head of the half that was higher."""

    def change(analyzed: Sentence, convention: str) -> str:
        first, second = _bunsetsu(analyzed, at), _bunsetsu(analyzed, at + 1)
        if first.end != second.start:
            raise InputError("these two bunsetsu do not touch")
        higher = first if _leads_to(analyzed, at + 1, at) else second
        words = first.morphemes + second.morphemes if first.morphemes and second.morphemes else []
        whole = replace(higher, start=first.start, end=second.end, pattern="", morphemes=words)
        analyzed.bunsetsu[at : at + 2] = [whole]
        _renumber(analyzed, lambda head: head - (head > at))
        patterns.complete([analyzed], convention, words=bool(first.morphemes or second.morphemes))
        return f"join {_text(analyzed, first)}＋{_text(analyzed, second)}"

    _change(bank, sentence, change)


def undo(bank: Bank, sentence: int) -> None:
    """Undo a sentence's latest edit that is still in force."""
    record = load_record(bank, sentence)
    query = "SELECT id, former FROM edit WHERE sentence = ? AND NOT undone ORDER BY id DESC"
    if not (last := bank.execute(query, (sentence,)).fetchone()):
        raise InputError("this sentence has no edit to undo")
    bank.execute("UPDATE edit SET undone = 1 WHERE id = ?", (last[0],))
    _index(bank, record, last[1])


def _relabel(analyzed: Sentence, node: int, label: str) -> str:
    # The nodes in the order of `from_bunsetsu`.
    fields: list[tuple[object, str]] = [(None, "")]
    for bunsetsu in analyzed.bunsetsu:
        fields.append((bunsetsu, "pattern"))
        fields += [(word, field) for word in bunsetsu.morphemes for field in ("pos", "lemma")]
        fields += [(None, "")] * (not bunsetsu.morphemes)
    owner, field = fields[node] if 0 <= node < len(fields) else fields[0]
    if owner is None:
        raise InputError("only a pattern, a part of speech or a lemma can be changed here")
    former = getattr(owner, field)
    setattr(owner, field, label)
    if field == "pos" and label != former:
        owner.subpos = "*"  # type: ignore[attr-defined]  # it divided the former one
    return f"{field} {former} → {label}"


def _change(bank: Bank, sentence: int, change: Callable[[Sentence, str], str]) -> None:
    record = load_record(bank, sentence)
    if record.format == BRACKETS:
        raise InputError("a bracketed tree has no bunsetsu; only its labels can be edited")
    analyzed = load_sentence(bank, record)
    former = format_jsonl(analyzed)
    description = change(analyzed, record.units)
    _save(bank, record, description, former, format_jsonl(analyzed))


def _save(bank: Bank, record: Record, description: str, former: str, result: str) -> None:
    if result == former:
        return
    bank.execute(
        "INSERT INTO edit (sentence, time, description, former, result) VALUES (?, ?, ?, ?, ?)",
        (record.id, datetime.now(UTC).isoformat(timespec="seconds"), description, former, result),
    )
    _index(bank, record, result)


def _index(bank: Bank, record: Record, text: str) -> None:
    if record.format == BRACKETS:
        annotated = from_brackets(parse_tree(text))
    else:
        annotated = from_bunsetsu(next(read_jsonl([text], record.file)))
    writer = Writer(bank)
    writer.remove(record.id)
    writer.add(record.id, annotated, record.file, record.line)
    writer.flush()


def _bunsetsu(analyzed: Sentence, number: int) -> Bunsetsu:
    if not 0 <= number < len(analyzed.bunsetsu):
        raise InputError(f"there is no bunsetsu {number}")
    return analyzed.bunsetsu[number]


def _text(analyzed: Sentence, bunsetsu: Bunsetsu) -> str:
    return analyzed.text[bunsetsu.start : bunsetsu.end]


def _leads_to(analyzed: Sentence, start: int | None, goal: int) -> bool:
    for _ in analyzed.bunsetsu:  # an imported sentence may hold a cycle
        if start is None or start in (ROOT, goal):
            break
        start = analyzed.bunsetsu[start].head
    return start == goal


def _renumber(analyzed: Sentence, new_number: Callable[[int], int]) -> None:
    for bunsetsu in analyzed.bunsetsu:
        if bunsetsu.head is not None and bunsetsu.head != ROOT:
            bunsetsu.head = new_number(bunsetsu.head)
