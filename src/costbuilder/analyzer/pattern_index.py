"""A cost table as a trie, which a search walks piece by piece as a bunsetsu grows."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.cache import Arrays, cached_arrays
from costbuilder.digests import code_digest, digest
from costbuilder.errors import InputError
from costbuilder.kernels import inline, kernel
from costbuilder.lattice.analysis import Analysis
from costbuilder.lexicon.arrays import (
    CONTENT,
    NO_VALUE,
    Strings,
    Trie,
    pack_strings,
    string_at,
    unpack_strings,
)
from costbuilder.lexicon.store import lexicon_digest, load_details
from costbuilder.lexicon.trie import NOWHERE, ROOT, build_trie, child

if TYPE_CHECKING:
    from costbuilder.lexicon.user_words import UserDictionary

ROW = np.dtype([("frequency", "i8"), ("level", "i4"), ("cost", "i4")])
_MAX_FILE_BYTES = 4 << 30


class PatternIndex(NamedTuple):
    """Finds the table's row for a pattern, one entry of the bunsetsu at a time.

    A state is a node of `trie`, or NOWHERE once no pattern of the table can come of it.
    """

    trie: Trie
    rows: np.ndarray  # the last is `<unseen>`
    piece_of: np.ndarray  # by entry
    piece_codes: np.ndarray
    piece_offsets: np.ndarray
    opened: np.ndarray  # by piece: the state of a pattern that starts with it
    bare: int  # the piece of a bunsetsu with no content word


class Table(NamedTuple):
    """A cost table as the analyzer uses it. `pieces` spells each piece of a pattern."""

    units: str
    patterns: PatternIndex
    pieces: list[str]


def load_table(path: str | PathLike[str], user: "UserDictionary | None" = None) -> Table:
    """Compile either file of a table, or find it compiled in the cache folder."""
    content = _digest_of(path)
    code = digest(lexicon_digest(), code_digest(__name__, whole=True))
    name = f"table-{digest(code, content)}"
    table = cached_arrays(name, lambda: _compile_table(path, content), keep=16)
    header = Strings(table["header_data"], table["header_offsets"])
    units, rules = string_at(header, 0), string_at(header, 1)
    pieces = cached_arrays(
        f"pieces-{digest(code, rules, user.digest if user else '')}",
        lambda: _compile_pieces(rules, str(path), user),
        keep=16,
    )
    index = PatternIndex(
        Trie(table["nodes"], table["alphabet"]),
        table["rows"],
        pieces["of_entry"],
        pieces["codes"],
        pieces["code_offsets"],
        np.empty(len(pieces["code_offsets"]) - 1, np.int32),
        int(pieces["bare"][0]),
    )
    _open_pieces(index)
    return Table(units, index, unpack_strings(Strings(pieces["data"], pieces["offsets"])))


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
    from costbuilder.costs.table import read_table

    table = read_table(path)
    # Or the cache would answer for the former bytes, even if they were half a table.
    if _digest_of(path) != content:
        raise InputError("changed while it was being read; run again", path)
    order = sorted(range(len(table.patterns) - 1), key=table.patterns.__getitem__)
    trie = build_trie([table.patterns[row] for row in order], order)
    header = pack_strings([table.units, table.rules])
    return {
        "nodes": trie.nodes,
        "alphabet": trie.alphabet,
        "rows": np.array(list(zip(table.frequencies, table.levels, table.costs, strict=True)), ROW),
        "header_data": header.data,
        "header_offsets": header.offsets,
    }


def _compile_pieces(rules: str, name: str, user: "UserDictionary | None") -> Arrays:
    from costbuilder.costs.pieces import compile_pieces
    from costbuilder.costs.rules import parse_rules

    pieces = compile_pieces(parse_rules(rules, f"the pattern rules in {name}"), load_details(user))
    packed = pack_strings(pieces.strings)
    return {
        "of_entry": pieces.of_entry.astype(np.int32),
        "codes": np.frombuffer("".join(pieces.strings).encode("utf-32-le"), np.uint32),
        "code_offsets": np.cumsum([0, *map(len, pieces.strings)], dtype=np.int64),
        "data": packed.data,
        "offsets": packed.offsets,
        "bare": np.array([pieces.bare]),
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
    return index.opened[piece] if role == CONTENT else _walk(index, state, piece)


@inline
def row_of(index: PatternIndex, state: int) -> int:
    """Give the row of the pattern that ends in this state, or that of `<unseen>`."""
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
