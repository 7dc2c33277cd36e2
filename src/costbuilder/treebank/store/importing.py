"""Files into a bank, a sentence at a time, all or nothing."""

import hashlib
import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from costbuilder.corpus.containers import TEXT, Document, open_documents
from costbuilder.corpus.sources import Skip, find_files
from costbuilder.errors import InputError
from costbuilder.formats.brackets import COMMENT_MARKS, read_brackets
from costbuilder.formats.gold import READERS, detect_format
from costbuilder.sentence import Sentence
from costbuilder.text.decoding import read_blocks
from costbuilder.treebank.store import patterns, phrases
from costbuilder.treebank.store.bank import (
    BRACKETS,
    Bank,
    File,
    count_sentences,
    create_bank,
    open_for_writing,
)
from costbuilder.treebank.store.sentences import PIPED
from costbuilder.treebank.store.trees import Annotated, from_brackets, from_bunsetsu
from costbuilder.treebank.store.writer import Writer

STANDARD_INPUT = "-"
_BATCH_SENTENCES = 256
_LINES_AHEAD = 4
_PICTURES = {".pdf", ".png", ".jpg", ".jpeg", ".gif", ".svg"}
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_NAME = re.compile(r"^# *(?:S-ID:|sent_id *= *)(\S+)", re.MULTILINE)
_log = logging.getLogger("costbuilder")


class Imported(NamedTuple):
    """How much an import added."""

    files: int
    sentences: int


class _Entry(NamedTuple):
    annotated: Annotated
    line: int
    name: str
    before: str
    original: str


class _LineBuffer:
    """Passes lines on, and keeps the text that no sentence has claimed yet."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = lines
        self._held: list[str] = []
        self._claimed = 0  # of the first held line
        self.digest = hashlib.sha256()

    def __iter__(self) -> Iterator[str]:
        for line in self._lines:
            self.digest.update(line.encode())
            self._held.append(line)
            yield line

    def claim_all(self) -> str:
        text = "".join(self._held)[self._claimed :]
        self._held, self._claimed = [], 0
        return text

    def claim(self, length: int) -> None:
        """Let go of the text up to a place in the last line given."""
        self._claimed += length - sum(map(len, self._held[:-1]))
        del self._held[:-1]


def import_files(
    path: File, files: Sequence[str], convention: str | None = None, encoding: str | None = None
) -> Imported:
    """Add files, folders or archives to a bank, which is made if need be."""
    found = None if list(files) == [STANDARD_INPUT] else find_files(files, Path(path))
    with (open_for_writing if Path(path).exists() else create_bank)(path) as bank:
        known = {
            (Path(file).name, d) for file, d in bank.execute("SELECT file, digest FROM source")
        }
        writer, earlier, count = Writer(bank), count_sentences(bank), 0
        for document in _documents(found):
            name = document.name.encode(errors="backslashreplace").decode()
            if document.suffix in _PICTURES or not document.stream.peek(1):
                _log.warning("%s: skipped: holds no sentences", name)
                continue
            blocks = read_blocks(document.stream, name, encoding)
            lines = chain.from_iterable(map(_LINE.findall, blocks))
            digest = _import_document(bank, writer, name, lines, convention)
            if (Path(name).name, digest) in known:
                raise InputError("is in this treebank already", name)
            count += 1
        if not count:
            raise InputError("found no file to import")
        writer.flush()
        return Imported(count, count_sentences(bank) - earlier)


def _documents(files: list[Path | Skip] | None) -> Iterator[Document]:
    if files is None:
        with open(0, "rb", closefd=False) as stream:
            yield Document(PIPED, "", stream)
    for file in files or ():
        for document in [file] if isinstance(file, Skip) else open_documents(file):
            if isinstance(document, Skip):
                _log.log(document.level, "%s: skipped: %s", document.name, document.reason)
            elif document.form != TEXT:
                _log.warning("%s: skipped: %s is no treebank format", document.name, document.form)
            else:
                yield document


def _import_document(
    bank: Bank, writer: Writer, file: str, lines: Iterator[str], convention: str | None
) -> str:
    """Import one file's sentences, and return the digest of its text."""
    opening = []
    for line in lines:
        opening.append(line)
        if line.strip() not in ("", "EOS") and not line.lstrip().startswith(COMMENT_MARKS):
            break
    # The lines after the first tell the Kyoto Corpus 4.0 from CaboCha.
    following = list(islice(lines, _LINES_AHEAD))
    kind = _format_of(opening, following, file)
    buffer = _LineBuffer(chain(opening, following, lines))
    convention = convention or ("kyoto" if kind in ("knp", "cabocha") else "long")
    source = bank.execute(
        "INSERT INTO source (file, format, units) VALUES (?, ?, ?)", (file, kind, convention)
    ).lastrowid
    if kind == BRACKETS:
        entries = _bracketed(buffer, file)
    else:
        entries = _analyzed(READERS[kind](buffer, file), buffer, convention)
    for number, entry in enumerate(entries, count_sentences(bank) + 1):
        bank.execute("INSERT INTO sentence VALUES (?, ?, ?, ?, ?, ?)", (number, source, *entry[1:]))
        try:
            writer.add(number, entry.annotated, file, entry.line)
        except UnicodeEncodeError:
            raise InputError("holds half of a surrogate pair", file, entry.line) from None
    bank.execute(
        "UPDATE source SET digest = ?, tail = ? WHERE id = ?",
        (buffer.digest.hexdigest(), buffer.claim_all(), source),
    )
    return buffer.digest.hexdigest()


def _format_of(opening: list[str], following: list[str], file: str) -> str:
    first = opening[-1].strip() if opening else ""
    if first.startswith("("):
        return BRACKETS
    try:
        return detect_format([*opening, *following], file)
    except InputError as error:
        raise InputError(str(error).replace("not a KNP", "not a bracket, KNP")) from None


def _bracketed(buffer: _LineBuffer, file: str) -> Iterator[_Entry]:
    for tree, line, before, text in read_brackets(buffer, file):
        buffer.claim(len(before) + len(text))
        yield _Entry(from_brackets(tree), line, phrases.name_of(tree), before, text)


def _analyzed(
    sentences: Iterable[Sentence], buffer: _LineBuffer, convention: str
) -> Iterator[_Entry]:
    # A reader gives each sentence on reading its last line.
    pairs = ((sentence, buffer.claim_all()) for sentence in sentences)
    while batch := list(islice(pairs, _BATCH_SENTENCES)):
        patterns.complete([sentence for sentence, _ in batch], convention)
        for sentence, text in batch:
            name = found[1] if (found := _NAME.search(text)) else ""
            yield _Entry(from_bunsetsu(sentence), sentence.line, name, "", text)
