"""A stored sentence: where it came from, its text as imported and as edited, and its nodes."""

import json
from typing import NamedTuple

from costbuilder.errors import InputError
from costbuilder.formats import jsonl
from costbuilder.formats.brackets import Tree
from costbuilder.formats.gold import READERS
from costbuilder.sentence import Sentence
from costbuilder.treebank.store.bank import BRACKETS, MAX_NODES, Bank, count_sentences, key_range
from costbuilder.treebank.store.phrases import silent_nodes
from costbuilder.treebank.store.trees import BUNSETSU_DEPTH

PIPED = "standard input"  # in place of a file's name


class Record(NamedTuple):
    """A sentence's origin, and its text as imported and as last edited."""

    id: int
    file: str
    line: int
    name: str
    format: str
    units: str
    before: str
    original: str
    edited: str | None  # brackets for a bracketed tree, else our JSON Lines


class Nodes(NamedTuple):
    """A sentence's tree as the bank stores it.

    Columns in preorder. `parents` and `lasts` index them; `units` and `heads` count from 1.
    """

    labels: list[str]
    parents: list[int]
    lasts: list[int]
    units: list[int]
    heads: list[int]
    pieces: list[str]  # what each node adds to the sentence's text

    @property
    def tree(self) -> Tree:
        """The labels and parents alone."""
        return Tree(self.labels, self.parents)

    def text_of(self, node: int) -> str:
        """The part of the sentence's text that lies under a node."""
        return "".join(self.pieces[node : self.lasts[node] + 1])

    def words_of(self, node: int) -> str:
        """The text to show for a node. An empty category has none, so its leaves stand for it."""
        span = range(node, self.lasts[node] + 1)
        return self.text_of(node).strip(" ") or " ".join(
            self.labels[word] for word in span if self.lasts[word] == word
        )


def load_record(bank: Bank, sentence: int) -> Record:
    """Read a sentence's record by its number."""
    if not 1 <= sentence <= count_sentences(bank):
        raise InputError(f"there is no sentence {sentence}")
    row = bank.execute(
        "SELECT s.id, file, line, name, format, units, before, original,"
        " (SELECT result FROM edit WHERE sentence = s.id AND NOT undone ORDER BY id DESC)"
        " FROM sentence s JOIN source ON source.id = s.source WHERE s.id = ?",
        (sentence,),
    )
    record = Record(*row.fetchone())
    return _cited(record) if (record.file, record.format) == (PIPED, "jsonl") else record


def _cited(record: Record) -> Record:
    """Nobody can look a line of standard input up, so cite the place that the record holds."""
    held = json.loads(record.original.rstrip().rpartition("\n")[2])
    if not held.get("file"):
        return record
    file = held["file"].encode(errors="backslashreplace").decode()
    return record._replace(file=file, line=int(held.get("line") or 1))


def load_nodes(bank: Bank, record: Record) -> Nodes:
    """Read a sentence's tree as it is now."""
    rows = bank.execute(
        f"SELECT text, coalesce(parent & {MAX_NODES}, 0) - 1, (last & {MAX_NODES}) - 1, unit, head"
        " FROM node JOIN string ON string.id = label WHERE key BETWEEN ? AND ? ORDER BY key",
        key_range(record.id),
    )
    labels, parents, lasts, units, heads = map(list, zip(*rows, strict=True))
    pieces = [label if node and lasts[node] == node else "" for node, label in enumerate(labels)]
    if record.format == BRACKETS:
        previous = ""
        for node, silent in enumerate(silent_nodes(Tree(labels, parents))):
            if word := "" if silent else pieces[node]:
                spaced = previous and previous[-1].isascii() and word[0].isascii()
                word = previous = f" {word}" if spaced else word
            pieces[node] = word
    return Nodes(labels, parents, lasts, units, heads, pieces)


def load_sentence(bank: Bank, record: Record) -> Sentence:
    """The bunsetsu as they are now, with the patterns that the import added."""
    if record.edited is not None:
        return next(jsonl.read_jsonl([record.edited], record.file))
    lines = record.original.split("\n")
    if record.format == "jsonl":
        sentence = next(jsonl.read_jsonl(lines, record.file))
    else:
        sentence = next(READERS[record.format](lines, record.file))
        sentence.line = record.line
    rows = bank.execute(
        "SELECT text FROM node JOIN string ON string.id = label"
        f" WHERE key BETWEEN ? AND ? AND depth = {BUNSETSU_DEPTH} ORDER BY key",
        key_range(record.id),
    ).fetchall()
    for bunsetsu, (pattern,) in zip(sentence.bunsetsu, rows, strict=True):
        bunsetsu.pattern = pattern
    return sentence
