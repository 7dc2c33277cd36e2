"""A cost table as a trie, which a search walks piece by piece as a bunsetsu grows."""

import json
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.cache import Arrays, cached_arrays
from costbuilder.costs.pattern_rewrites import PatternRewrite, sources_of
from costbuilder.digests import code_digest, digest
from costbuilder.errors import InputError
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lexicon.arrays import CONTENT, NO_VALUE, Trie
from costbuilder.lexicon.store import AddedWords, lexicon_digest, load_details
from costbuilder.lexicon.trie import NOWHERE, ROOT, build_trie, child
from costbuilder.text.strings import Strings, pack_strings, string_at, unpack_strings

if TYPE_CHECKING:
    from costbuilder.costs.pieces import Pieces
    from costbuilder.costs.table import CostTable

ROW = np.dtype([("frequency", "i8"), ("level", "i4"), ("cost", "i4")])
_MAX_FILE_BYTES = 4 << 30
_AFTER_STEM = NOWHERE - 1


class PatternIndex(NamedTuple):
    """Finds the table's row for a pattern, one entry of the bunsetsu at a time.

    A state is a node of `trie`, or NOWHERE once no pattern of the table can come of it. Right
    after the stem of a lemma of two words, it is `_AFTER_STEM` less that stem's piece.
    """

    trie: Trie
    rows: np.ndarray  # the last is `<unseen>`
    piece_of: np.ndarray  # by entry
    piece_codes: np.ndarray
    piece_offsets: np.ndarray
    opened: np.ndarray  # by piece: the state of a pattern that starts with it
    bare: int  # the piece of a bunsetsu with no content word
    pairs: np.ndarray  # as in `Pieces`
    first_stem: int


class Table(NamedTuple):
    """A cost table as the analyzer uses it. `pieces` spells each piece of a pattern."""

    units: str
    patterns: PatternIndex
    pieces: list[str]
    rewrites: Sequence[PatternRewrite] = ()


def load_table(path: str | PathLike[str], user: AddedWords = None) -> Table:
    """Compile either file of a table, or find it compiled in the cache folder."""
    content = _digest_of(path)
    code = digest(lexicon_digest(), code_digest(__name__, whole=True))
    name = f"table-{digest(code, content)}"
    table = cached_arrays(name, lambda: _compile_table(path, content), keep=16)
    rules = string_at(Strings(table["header_data"], table["header_offsets"]), 1)
    pieces = cached_arrays(
        f"pieces-{digest(code, rules, user.digest if user else '')}",
        lambda: _compile_pieces(rules, str(path), user),
        keep=16,
    )
    return _table_of(table, pieces)


def index_table(table: "CostTable", pieces: "Pieces") -> Table:
    """Compile a table that is in no file, given the pieces of its rules."""
    return _table_of(_table_arrays(table, pieces.rewrites), _piece_arrays(pieces))


def _table_of(table: Arrays, pieces: Arrays) -> Table:
    units, _, rewrites = unpack_strings(Strings(table["header_data"], table["header_offsets"]))
    index = PatternIndex(
        Trie(table["nodes"], table["alphabet"]),
        table["rows"],
        pieces["of_entry"],
        pieces["codes"],
        pieces["code_offsets"],
        np.empty(len(pieces["code_offsets"]) - 1, np.int32),
        int(pieces["bare"][0]),
        pieces["pairs"],
        int(pieces["pairs"]["stem"].min(initial=len(pieces["code_offsets"]))),
    )
    _open_pieces(index)
    strings = unpack_strings(Strings(pieces["data"], pieces["offsets"]))
    return Table(units, index, strings, [PatternRewrite(*one) for one in json.loads(rewrites)])


def _digest_of(path: str | PathLike[str]) -> str:
    """Digest a table's file, with the edits that SQLite still holds in a write-ahead log."""
    try:
        with open(path, "rb") as file:
            content = file.read(min(Path(path).stat().st_size, _MAX_FILE_BYTES))
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", path) from None
    try:
        return digest(content, Path(f"{Path(path).resolve()}-wal").read_bytes())
    except OSError:
        return digest(content, b"")


def _compile_table(path: str | PathLike[str], content: str) -> Arrays:
    from costbuilder.costs.rules import parse_rules
    from costbuilder.costs.table import read_table

    table = read_table(path)
    # Or the cache would answer for the former bytes, even if they were half a table.
    if _digest_of(path) != content:
        raise InputError("changed while it was being read; run again", path)
    rewrites = []
    if "pattern_rewrites" in table.rules:  # checking the rules is slow
        rewrites = parse_rules(table.rules, f"the pattern rules in {path}").pattern_rewrites
    return _table_arrays(table, rewrites)


def _table_arrays(table: "CostTable", rewrites: Sequence[PatternRewrite]) -> Arrays:
    rows = sources_of(rewrites, table.patterns[:-1])
    texts = sorted(rows)
    trie = build_trie(texts, [rows[text] for text in texts])
    header = pack_strings([table.units, table.rules, json.dumps(rewrites)])
    return {
        "nodes": trie.nodes,
        "alphabet": trie.alphabet,
        "rows": np.array(list(zip(table.frequencies, table.levels, table.costs, strict=True)), ROW),
        "header_data": header.data,
        "header_offsets": header.offsets,
    }


def _compile_pieces(rules: str, name: str, user: AddedWords) -> Arrays:
    from costbuilder.costs.pieces import compile_pieces
    from costbuilder.costs.rules import parse_rules

    parsed = parse_rules(rules, f"the pattern rules in {name}")
    return _piece_arrays(compile_pieces(parsed, load_details(user)))


def _piece_arrays(pieces: "Pieces") -> Arrays:
    packed = pack_strings(pieces.strings)
    return {
        "of_entry": pieces.of_entry.astype(np.int32),
        "codes": np.frombuffer("".join(pieces.strings).encode("utf-32-le"), np.uint32),
        "code_offsets": np.cumsum([0, *map(len, pieces.strings)], dtype=np.int64),
        "data": packed.data,
        "offsets": packed.offsets,
        "bare": np.array([pieces.bare]),
        "pairs": pieces.pairs,
    }


@inline
def _walk(index: PatternIndex, state: int, piece: int) -> int:
    for at in range(index.piece_offsets[piece], index.piece_offsets[piece + 1]):
        if state == NOWHERE:
            break
        state = child(index.trie, state, index.piece_codes[at])
    return state


@kernel
def _open_pieces(index: PatternIndex) -> None:
    for piece in range(len(index.opened)):
        index.opened[piece] = _walk(index, ROOT, piece)


@inline
def advance(index: PatternIndex, state: int, entry: int, role: int) -> int:
    """Give a pattern's state after one more entry. A content word starts the pattern anew."""
    piece = index.piece_of[entry]
    if state <= _AFTER_STEM:
        piece = _joined(index.pairs, _AFTER_STEM - state, piece)
        state = index.opened[_AFTER_STEM - state]
    if role != CONTENT:
        return _walk(index, state, piece)
    return _AFTER_STEM - piece if piece >= index.first_stem else index.opened[piece]


@inline
def _joined(pairs: np.ndarray, stem: int, piece: int) -> int:
    """What a piece becomes after a stem, by binary search."""
    low, high = 0, len(pairs)
    while low < high:
        middle = (low + high) // 2
        pair = pairs[middle]
        if pair.stem == stem and pair.last == piece:
            return pair.joined
        if pair.stem < stem or (pair.stem == stem and pair.last < piece):
            low = middle + 1
        else:
            high = middle
    return piece


@inline
def row_of(index: PatternIndex, state: int) -> int:
    """Give the row of the pattern that ends in this state, or that of `<unseen>`."""
    if state <= _AFTER_STEM:
        state = index.opened[_AFTER_STEM - state]
    row = NO_VALUE if state == NOWHERE else index.trie.nodes[state].value
    return len(index.rows) - 1 if row == NO_VALUE else row


def look_up(index: PatternIndex, entries: np.ndarray, analysis: Analysis) -> np.ndarray:
    """The table's row for each bunsetsu."""
    rows = np.empty(len(analysis.bunsetsu), ROW)
    _look_up(index, entries, analysis, rows)
    return rows


@kernel
def _look_up(
    index: PatternIndex, entries: np.ndarray, analysis: Analysis, rows: np.ndarray
) -> None:
    for bunsetsu in range(len(rows)):
        state = index.opened[index.bare]
        for token in range(analysis.first_token[bunsetsu], analysis.first_token[bunsetsu + 1]):
            entry = analysis.tokens[token].entry
            state = advance(index, state, entry, entries[entry].role)
        rows[bunsetsu] = index.rows[row_of(index, state)]
