"""A bank back to files."""

import logging
import os
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath

from costbuilder.atomic import atomic_path
from costbuilder.errors import InputError
from costbuilder.formats.brackets import format_tree
from costbuilder.formats.jsonl import format_jsonl
from costbuilder.treebank.store.bank import BRACKETS, Bank, count_sentences
from costbuilder.treebank.store.rewriting import current_text
from costbuilder.treebank.store.sentences import Record, load_nodes, load_record, load_sentence

_log = logging.getLogger("costbuilder")


def export_text(bank: Bank, form: str | None, corrected: bool) -> Iterator[str]:
    """The bank's text in the format `form`; with `corrected`, only its edited sentences.

    With no form, the files as they went in, or JSON Lines for corrected bunsetsu.
    """
    if not (form or corrected):
        sources = bank.execute("SELECT id, format FROM source").fetchall()
        if len({kind for _, kind in sources}) > 1:
            raise InputError("this treebank mixes formats; give --dir or --format")
        separator = "\n\n" if sources[0][1] == "conllu" else "\n"
        return _joined(bank, [source for source, _ in sources], separator)
    numbers: Iterable[int] = range(1, count_sentences(bank) + 1)
    if corrected:
        rows = bank.execute("SELECT DISTINCT sentence FROM edit WHERE NOT undone ORDER BY 1")
        numbers = [number for (number,) in rows]
        if not numbers:
            _log.warning("no sentence has been edited")
        if not form and any(load_record(bank, number).format != BRACKETS for number in numbers):
            form = "jsonl"
    return _converted(bank, (load_record(bank, number) for number in numbers), form)


def export_files(bank: Bank, folder: Path) -> None:
    """Write each imported file into a folder, with its edits. A repeated name gets a number."""
    targets: dict[str, tuple[Path, int]] = {}
    for source, file in bank.execute("SELECT id, file FROM source ORDER BY id").fetchall():
        path = PurePath(PurePath(file).name.removesuffix(".gz"))
        while path.name.casefold() in targets:
            path = path.with_stem(f"{path.stem}-{source}")
        _check_free(folder / path)
        targets[path.name.casefold()] = folder / path, source
    for target, source in targets.values():
        with atomic_path(target) as draft, draft.open("wb") as out:
            out.writelines(text.encode() for text in _file_text(bank, source))
            _check_free(target)


def _check_free(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError("exists already; export to a new folder", path)


def _file_text(bank: Bank, source: int) -> Iterator[str]:
    for (number,) in bank.execute(
        "SELECT id FROM sentence WHERE source = ? ORDER BY id", (source,)
    ):
        record = load_record(bank, number)
        yield record.before + current_text(record)
    yield bank.execute("SELECT tail FROM source WHERE id = ?", (source,)).fetchone()[0]


def _joined(bank: Bank, sources: list[int], separator: str) -> Iterator[str]:
    """A file that lacks the last `separator` must not run into the next."""
    ending = separator
    for source in sources:
        yield "" if ending.endswith(separator) else separator
        for text in _file_text(bank, source):
            ending = (ending + text)[-len(separator) :]
            yield text


def _converted(bank: Bank, records: Iterable[Record], form: str | None) -> Iterator[str]:
    left_out = 0
    for record in records:
        if form == BRACKETS:
            yield format_tree(load_nodes(bank, record).tree) + "\n"
        elif not form:
            yield f"{record.edited}\n\n"
        elif record.format == BRACKETS:
            left_out += 1
        else:
            yield format_jsonl(load_sentence(bank, record))
    if left_out:
        _log.warning("left out %d bracketed trees, which --format brackets writes", left_out)
