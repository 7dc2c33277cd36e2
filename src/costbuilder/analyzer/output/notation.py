"""The paper's notation, a sentence to a line: (雨/が)(降/っ/た/。)"""

import numpy as np

from costbuilder.analyzer.engine import Result
from costbuilder.formats.utf8 import MAX_CODE_BYTES, put_byte, put_codes
from costbuilder.kernels import inline, kernel
from costbuilder.lexicon.store import EntryDetails

_OPEN, _CLOSE, _CUT, _LINE_FEED = b"()/\n"


def format_text(details: EntryDetails, result: Result) -> bytes:
    """Write a result in the paper's notation, as UTF-8."""
    lengths = result.batch.ends - result.batch.starts
    out = np.empty((MAX_CODE_BYTES + 2) * int(lengths.sum()) + len(lengths), np.uint8)
    return out[: _write(details.structures, result, out)].tobytes()


@kernel
def _write(structures: np.ndarray, result: Result, out: np.ndarray) -> int:
    at, firsts = 0, result.analysis.first_bunsetsu
    for sentence in range(len(firsts) - 1):
        codes = result.batch.codes[result.batch.starts[sentence] :]
        for bunsetsu in range(firsts[sentence], firsts[sentence + 1]):
            if result.shown[bunsetsu]:
                at = _write_bunsetsu(structures, result, codes, bunsetsu, out, at)
        at = put_byte(out, at, _LINE_FEED)
    return at


@inline
def _write_bunsetsu(
    structures: np.ndarray,
    result: Result,
    codes: np.ndarray,
    bunsetsu: int,
    out: np.ndarray,
    at: int,
) -> int:
    analysis, lattice = result.analysis, result.lattice
    at = put_byte(out, at, _OPEN)
    written = analysis.bunsetsu[bunsetsu].start
    for index in range(analysis.first_token[bunsetsu], analysis.first_token[bunsetsu + 1]):
        token = analysis.tokens[index]
        structure, node = structures[token.entry], lattice.nodes[token.node]
        if structure.leans and written == token.start and out[at - 1] == _CUT:
            at -= 1
        at, written = _piece(out, at, codes, written, token.start)
        for length in (structure.ending, structure.tail):
            if length:
                cut = lattice.chars[node.end - length].start
                at, written = _piece(out, at, codes, written, cut)
        at, written = _piece(out, at, codes, written, token.end)
    at, _ = _piece(out, at, codes, written, analysis.bunsetsu[bunsetsu].end)
    return put_byte(out, at - 1, _CLOSE)


@inline
def _piece(out: np.ndarray, at: int, codes: np.ndarray, start: int, end: int) -> tuple[int, int]:
    if start < end:
        at = put_byte(out, put_codes(out, at, codes, start, end), _CUT)
    return at, end
